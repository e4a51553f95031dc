import { tmpdir } from 'node:os';
import {
  type Accepted,
  allFinished,
  breathe,
  type Change,
  type Findings,
  type Hold,
  inspect,
  type Lane,
  type Loader,
  type Stage,
  siftingOf,
  type TreeId,
  type View,
} from '@slicedb/core';
import { finishedWith } from '@slicedb/encoding';
import { Keep, Kernel, type Transfer } from '@slicedb/kernels';
import { DEFAULT_STORAGE_TUNING, nodeDisk, Sorter } from '@slicedb/storage';
import type { Committer } from '../commit/committer.ts';
import type { Views } from '../read/view.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';
import { CopyRows } from './copy-rows.ts';
import { LoadHold } from './hold.ts';

const STEP_ENTRIES = 2 ** 15;
const STEP_BYTES = 8 * 2 ** 20;

export interface LoadSetup {
  views: Views;
  committer: Committer;
  /** The loads of one opening wait here, so that only one of them uses connections. */
  queue: Lane;
  memory: number;
  allocateTree(): Promise<TreeId>;
}

interface StageRun {
  stage: Stage;
  /** Where the rows go. */
  target: TreeId | undefined;
  view: View;
  onStep(findings: Findings): Promise<void>;
  stopped: boolean;
}

function rowsOf(entries: Transfer, target: TreeId): CopyRows {
  const rows = new CopyRows(target);
  for (const entry of entries.takeEntries()) rows.add(entry);
  return rows;
}

/** Sorts each server's share here and sends it by COPY in key order, so that the server only appends to its index. */
export class CopyLoader implements Loader {
  readonly sliceCount: number;
  readonly threads = undefined;
  readonly #setup: LoadSetup;
  /** By server. */
  readonly #sorters: Sorter[];
  readonly #connections: Connection[] = [];
  readonly #freshTrees: TreeId[] = [];
  readonly #layers = new Map<TreeId, TreeId>();
  #hold: LoadHold | undefined;
  #leaveQueue = ignore;
  #committed = false;

  constructor(setup: LoadSetup) {
    const { sliceCount, populated } = setup.views.cluster;
    this.#setup = setup;
    this.sliceCount = sliceCount;
    const memory = Math.ceil(setup.memory / populated.length);
    this.#sorters = populated.map(
      () => new Sorter(new Kernel(), memory, DEFAULT_STORAGE_TUNING, () => nodeDisk.openTemporary(tmpdir())),
    );
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const { cluster } = this.#setup.views;
    for (const [slice, part] of parts.entries()) {
      if (part.length > 0) this.#sorters[cluster.positionOfSlice(slice)].add(part, lineOffset);
      finishedWith(part);
    }
  }

  async #held(): Promise<LoadHold> {
    if (this.#hold) return this.#hold;
    this.#leaveQueue = await new Promise((entered) => {
      this.#setup.queue.enter(() => new Promise<void>((leave) => entered(leave)));
    });
    this.#hold = await LoadHold.acquire(this.#setup.views.cluster);
    return this.#hold;
  }

  async hold(hold: Hold): Promise<void> {
    await (await this.#held()).set(hold);
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { tree, fresh } = stage;
    const target = tree === undefined || fresh ? tree : await this.#setup.allocateTree();
    if (target !== undefined) await (await this.#held()).noteStaged(target);
    const run = { stage, target, view: await this.#setup.views.take(), onStep, stopped: false };
    try {
      await allFinished(this.#sorters.map((_, position) => this.#stageOn(position, run)));
    } finally {
      run.view.release();
    }
    if (tree === undefined || target === undefined) return;
    if (fresh) this.#freshTrees.push(tree);
    else this.#layers.set(tree, target);
  }

  /** Each step is made while the server takes in the one before. */
  async #stageOn(position: number, run: StageRun): Promise<void> {
    const { stage, target } = run;
    let sending: Promise<void> | undefined;
    try {
      this.#connections[position] ??= await this.#setup.views.cluster.servers[position].connect(false);
      const entries = this.#sorters[position].take(stage.stream);
      const sifting = siftingOf(stage, false);
      const inspection = inspect(run.view, stage);
      entries.skip(stage.skip);
      entries.keep(Keep.deletions);
      if (sifting) entries.sift({ ...sifting, parents: [] });
      if (target !== undefined) entries.collect();
      for (let last = false; !last && !run.stopped; await breathe()) {
        const before = entries.read;
        last = entries.step(STEP_ENTRIES, STEP_BYTES) === 'ended';
        const rows = target === undefined ? undefined : rowsOf(entries, target);
        await sending;
        sending = rows?.send(this.#connections[position]);
        sending?.catch(ignore);
        await run.onStep(await inspection.step(entries.takeSuspects(), entries.read - before, last));
      }
      await sending;
    } catch (error) {
      run.stopped = true;
      await sending?.catch(ignore);
      throw error;
    }
  }

  preview(): Promise<View> {
    return this.#setup.views.take(new Map(this.#layers));
  }

  async commit(change: Change): Promise<Accepted> {
    const { token } = await this.#held();
    await this.#setup.committer.commit(change, { token, freshTrees: this.#freshTrees, layers: this.#layers });
    this.#committed = true;
    return { durable: Promise.resolve() };
  }

  async close(): Promise<void> {
    for (const sorter of this.#sorters) sorter.clear();
    await Promise.all([
      ...this.#connections.map((connection) => connection.close()),
      this.#hold?.release(this.#committed),
    ]);
    this.#leaveQueue();
  }
}
