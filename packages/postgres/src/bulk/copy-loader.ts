import {
  type Accepted,
  allFinished,
  type Change,
  type Findings,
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
import { ignore } from '../server/failures.ts';
import { CopyRows } from './copy-rows.ts';
import { LoadHold } from './hold.ts';

export interface LoadSetup {
  views: Views;
  committer: Committer;
  /** The loads of one opening wait here, so that only one of them uses connections. */
  queue: SerialQueue;
  /** One for each server. */
  sorters: Sorters;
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

/** Has threads sort each server's share, and sends it by COPY in key order, so that the server only appends to its index. */
export class CopyLoader implements Loader {
  readonly sliceCount: number;
  readonly threads: Sorters;
  readonly #setup: LoadSetup;
  /** By server. */
  readonly #connections: Connection[] = [];
  readonly #freshTrees: TreeId[] = [];
  readonly #layers = new Map<TreeId, TreeId>();
  #lockTables: LoadHold | undefined;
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

  async #held(): Promise<LoadHold> {
    if (this.#lockTables) return this.#lockTables;
    this.#leaveQueue = await new Promise((entered) => {
      this.#setup.queue.enter(() => new Promise<void>((leave) => entered(leave)));
    });
    this.#lockTables = await LoadHold.acquire(this.#setup.views.cluster);
    return this.#lockTables;
  }

  async lockTables(tableLock: TableLock): Promise<void> {
    await (await this.#held()).set(tableLock);
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { tree, fresh } = stage;
    const target = tree === undefined || fresh ? tree : await this.#setup.allocateTree();
    if (target !== undefined) await (await this.#held()).noteStaged(target);
    const run = { stage, target, view: await this.#setup.views.take(), onStep, stopped: false };
    try {
      await allFinished(this.#setup.views.cluster.populated.map(({ position }) => this.#stageOn(position, run)));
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
    return this.#setup.views.take(new Map(this.#layers));
  }

  async commit(change: Change): Promise<Accepted> {
    const { session } = await this.#held();
    if (session.broken)
      throw new DbError(
        'DB_UNAVAILABLE',
        'The load lost its connection to PostgreSQL, and stored nothing. Load it again.',
      );
    await this.#setup.committer.commitLoad(change, { freshTrees: this.#freshTrees, layers: this.#layers }, session);
    this.#committed = true;
    return { durable: Promise.resolve() };
  }

  async close(): Promise<void> {
    await Promise.all([
      this.threads.close(),
      ...this.#connections.map((connection) => connection.close()),
      this.#lockTables?.release(this.#committed),
    ]);
    this.#leaveQueue();
  }
}
