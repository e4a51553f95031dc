import {
  type Accepted,
  allFinished,
  type Change,
  type Findings,
  ignore,
  inspect,
  type Loader,
  type SerialQueue,
  type Sorters,
  type Stage,
  type TableLock,
  type TreeId,
  type View,
} from '@slicedb/core';
import { asBuffer, DbError } from '@slicedb/encoding';
import type { Committer } from '../commit/committer.ts';
import type { Views } from '../read/view.ts';
import type { Connection } from '../server/connection.ts';
import { CopyRows } from './copy-rows.ts';
import { LoadLocks } from './load-locks.ts';

export interface LoadSetup {
  views: Views;
  committer: Committer;
  /** Serializes the loads of one instance, so that only one of them uses connections at a time. */
  queue: SerialQueue;
  /** The sorters, one for each server. */
  sorters: Sorters;
  allocateTree(): Promise<TreeId>;
}

interface StageRun {
  stage: Stage;
  /** The tree that receives the rows, or undefined if the stage stores nothing. */
  target: TreeId | undefined;
  view: View;
  onStep(findings: Findings): Promise<void>;
  stopped: boolean;
}

/**
 * Runs a bulk load. Worker threads sort each server's entries, and the loader sends them with COPY in key order, so
 * that the server only appends to its index.
 */
export class CopyLoader implements Loader {
  readonly sliceCount: number;
  readonly threads: Sorters;
  readonly blocksReslice = false;
  readonly #setup: LoadSetup;
  /** The COPY connection to each server, in the order of the servers' URLs. */
  readonly #connections: Connection[] = [];
  readonly #freshTrees: TreeId[] = [];
  readonly #stagedTrees = new Map<TreeId, TreeId>();
  #locks: LoadLocks | undefined;
  #leaveQueue = ignore;
  #committed = false;

  constructor(setup: LoadSetup) {
    this.#setup = setup;
    this.sliceCount = setup.views.cluster.sliceCount;
    this.threads = setup.sorters;
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const { cluster } = this.#setup.views;
    const adding = parts.map(async (part, slice) => {
      if (part.length > 0) await this.threads.add(cluster.positionOfSlice(slice), part, lineOffset);
    });
    await allFinished(adding);
  }

  async #acquireLocks(): Promise<LoadLocks> {
    if (this.#locks) return this.#locks;
    this.#leaveQueue = await new Promise((entered) => {
      this.#setup.queue.enter(() => new Promise<void>((leave) => entered(leave)));
    });
    this.#locks = await LoadLocks.acquire(this.#setup.views.cluster);
    return this.#locks;
  }

  async lockTables(tableLock: TableLock): Promise<void> {
    await (await this.#acquireLocks()).set(tableLock);
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { tree, fresh } = stage;
    const target = tree === undefined || fresh ? tree : await this.#setup.allocateTree();
    if (target !== undefined) await (await this.#acquireLocks()).registerStaged(target);
    const run = { stage, target, view: await this.#setup.views.take(), onStep, stopped: false };
    try {
      await allFinished(this.#setup.views.cluster.populated.map(({ position }) => this.#stageOn(position, run)));
    } finally {
      run.view.release();
    }
    if (tree === undefined || target === undefined) return;
    if (fresh) this.#freshTrees.push(tree);
    else this.#stagedTrees.set(tree, target);
  }

  /**
   * Sends one server's entries in steps. It builds the next step's rows while the server receives the previous ones.
   */
  async #stageOn(position: number, run: StageRun): Promise<void> {
    const { stage, target } = run;
    let sending: Promise<void> | undefined;
    try {
      this.#connections[position] ??= await this.#setup.views.cluster.servers[position].connect(false);
      const inspection = inspect(run.view, stage);
      await this.threads.beginStage(position, stage);
      for (let isLast = false; !isLast && !run.stopped; ) {
        const step = await this.threads.stepStage(position);
        isLast = step.isLast;
        const rows = target === undefined ? undefined : new CopyRows(target).addBatch(asBuffer(step.entries));
        await sending;
        sending = rows?.send(this.#connections[position]);
        sending?.catch(ignore);
        await run.onStep(await inspection.step(asBuffer(step.candidates), step.read, isLast));
      }
      await sending;
    } catch (error) {
      run.stopped = true;
      await sending?.catch(ignore);
      throw error;
    }
  }

  preview(): Promise<View> {
    return this.#setup.views.take(new Map(this.#stagedTrees));
  }

  async commit(change: Change): Promise<Accepted> {
    const { session } = await this.#acquireLocks();
    if (session.broken)
      throw new DbError(
        'DB_UNAVAILABLE',
        'The load lost its connection to PostgreSQL, and stored nothing. Load it again.',
      );
    await this.#setup.committer.commitLoad(
      change,
      { freshTrees: this.#freshTrees, stagedTrees: this.#stagedTrees },
      session,
    );
    this.#committed = true;
    return { durable: Promise.resolve() };
  }

  async close(): Promise<void> {
    await Promise.all([
      this.threads.close(),
      ...this.#connections.map((connection) => connection.close()),
      this.#locks?.release(this.#committed),
    ]);
    this.#leaveQueue();
  }
}
