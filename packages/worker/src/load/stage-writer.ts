import { type Findings, type Inspection, inspect, type Stage, type StoredReader, siftingOf } from '@slicedb/core';
import type { Kernel, Stack, Transfer } from '@slicedb/kernels';
import { type RunWriter, readRuns, STEP_BYTES, type StoredTree, type ThreadCache } from '@slicedb/storage';
import { type RunsAt, stackOf } from '../runs-at.ts';

/** A stage, with the runs that this slice checks it against. */
export interface StageOrder extends Stage {
  /** What the tree has on this slice, unless it is new. */
  stored: RunsAt | undefined;
  /** The parent's runs on every slice. */
  parents: RunsAt[];
}

export interface StageStep {
  findings: Findings;
  /** From the last step: the run that was written, if any, and by how much it changes the tree's size. */
  added: StoredTree | undefined;
}

function readerOf(kernel: Kernel, stack: Stack | undefined): StoredReader {
  return {
    get: (_tree, key) => stack?.get(key),
    scan(_tree, range, { limit }) {
      const entries = readRuns(kernel, stack ? [stack] : [], range, limit);
      return { entries, last: entries.length === 0 };
    },
  };
}

/** Checks one sorted stream of a load, and writes it as a run. */
export class StageWriter {
  readonly #transfer: Transfer;
  readonly #writer: RunWriter;
  readonly #isWritten: boolean;
  readonly #stacks: Stack[];
  readonly #inspection: Inspection;

  constructor(order: StageOrder, transfer: Transfer, writer: RunWriter, kernel: Kernel, cache: ThreadCache) {
    const stored = order.stored && stackOf(kernel, cache, order.stored);
    const parents = order.parents.map((parent) => stackOf(kernel, cache, parent));
    const sifting = siftingOf(order, true);
    this.#transfer = transfer;
    this.#writer = writer;
    this.#isWritten = order.tree !== undefined;
    this.#stacks = stored ? [stored, ...parents] : parents;
    this.#inspection = inspect(readerOf(kernel, stored), order);
    transfer.skip(order.skip);
    transfer.layOver(stored);
    if (sifting) transfer.sift({ ...sifting, parents });
  }

  async step(): Promise<StageStep> {
    const transfer = this.#transfer;
    const before = transfer.read;
    const { stepEntries } = this.#writer.tuning;
    const last = (this.#isWritten ? this.#writer.step(transfer) : transfer.step(stepEntries, STEP_BYTES)) === 'ended';
    const { records, bytes, read } = transfer;
    const added = last ? { records, bytes, runs: this.#writer.finish(0) } : undefined;
    return { findings: await this.#inspection.step(transfer.takeSuspects(), read - before, last), added };
  }

  close(): void {
    for (const stack of this.#stacks.splice(0)) stack.free();
  }
}
