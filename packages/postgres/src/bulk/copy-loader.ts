import { tmpdir } from 'node:os';
import {
  type Accepted,
  allFinished,
  breathe,
  type Change,
  type Findings,
  type Hold,
  type Lane,
  type Loader,
  type Stage,
  type TreeId,
  type View,
} from '@slicedb/core';
import { SortedCursor, Sorter, tempFile } from '@slicedb/worker';
import type { Committer } from '../commit/committer.ts';
import type { Views } from '../read/view.ts';
import type { Connection } from '../server/connection.ts';
import { ignore } from '../server/failures.ts';
import { CopyRows } from './copy-rows.ts';
import { LoadHold } from './hold.ts';
import { type Inspection, inspect } from './inspection.ts';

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

function readStep(entries: SortedCursor, inspection: Inspection | undefined, rows: CopyRows | undefined) {
  const lists = { superseded: [], repeats: [], clashes: [], orphans: [] };
  const findings: Findings = { done: 0, replacedCount: 0, replaced: undefined, ...lists };
  const start = entries.read;
  let last = false;
  while (entries.read - start < STEP_ENTRIES && (rows?.length ?? 0) < STEP_BYTES) {
    last = !entries.next();
    if (last) break;
    inspection?.see(entries, findings);
    if (!entries.repeated) rows?.add(entries);
  }
  findings.done = entries.read - start;
  return { findings, last };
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
    this.#sorters = populated.map(() => new Sorter(memory, () => tempFile(tmpdir())));
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const { cluster } = this.#setup.views;
    for (const [slice, part] of parts.entries()) {
      if (part.length > 0) this.#sorters[cluster.positionOfSlice(slice)].add(part, lineOffset);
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
      const entries = new SortedCursor(this.#sorters[position].take(stage.stream), stage.skip);
      const inspection = inspect(run.view, stage);
      for (let done = false; !done && !run.stopped; await breathe()) {
        const rows = target === undefined ? undefined : new CopyRows(target);
        const { findings, last } = readStep(entries, inspection, rows);
        await sending;
        sending = rows?.send(this.#connections[position]);
        sending?.catch(ignore);
        await inspection?.endStep(findings, last);
        await run.onStep(findings);
        done = last;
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
    for (const sorter of this.#sorters) sorter.close();
    await Promise.all([
      ...this.#connections.map((connection) => connection.close()),
      this.#hold?.release(this.#committed),
    ]);
    this.#leaveQueue();
  }
}
