import { type Findings, type Inspection, inspect, prefilterFor, type Stage, type StoredReader } from '@slicedb/core';
import type { Kernel, Merge, Stack } from '@slicedb/kernels';
import { type RunWriter, readRuns, STEP_BYTES, type StoredTree, type ThreadCache } from '@slicedb/storage';
import { type RunsAt, stackOf } from '../runs-at.ts';

/** A stage of a load, together with the stored runs that this slice checks it against. */
export interface StageRequest extends Stage {
  /** The tree's runs on this slice, or undefined if the tree is new. */
  stored: RunsAt | undefined;
  /** The runs of the foreign key's parent tree, on every slice. */
  parents: RunsAt[];
}

export interface StageStep {
  findings: Findings;
  /** Set by the last step only: the run that was written, if any, and the change in the tree's size. */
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

/**
 * Runs one stage of a load on one slice: checks the sorted entries, and writes them as a run if the stage names a tree.
 */
export class StageWriter {
  readonly #merge: Merge;
  readonly #writer: RunWriter;
  readonly #isWritten: boolean;
  readonly #stacks: Stack[];
  readonly #inspection: Inspection;

  constructor(request: StageRequest, merge: Merge, writer: RunWriter, kernel: Kernel, cache: ThreadCache) {
    const stored = request.stored && stackOf(kernel, cache, request.stored);
    const parents = request.parents.map((parent) => stackOf(kernel, cache, parent));
    const prefilter = prefilterFor(request, true);
    this.#merge = merge;
    this.#writer = writer;
    this.#isWritten = request.tree !== undefined;
    this.#stacks = stored ? [stored, ...parents] : parents;
    this.#inspection = inspect(readerOf(kernel, stored), request);
    merge.skip(request.skip);
    merge.setBaseRuns(stored);
    if (prefilter) merge.setPrefilter({ ...prefilter, parents });
  }

  async step(): Promise<StageStep> {
    const merge = this.#merge;
    const before = merge.read;
    const { stepEntries } = this.#writer.tuning;
    const last = (this.#isWritten ? this.#writer.step(merge) : merge.step(stepEntries, STEP_BYTES)) === 'ended';
    const { records, bytes, read } = merge;
    const added = last ? { records, bytes, runs: this.#writer.finish(0) } : undefined;
    return { findings: await this.#inspection.step(merge.takeCandidates(), read - before, last), added };
  }

  close(): void {
    for (const stack of this.#stacks.splice(0)) stack.free();
  }
}
