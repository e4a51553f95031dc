import {
  type Accepted,
  type Findings,
  ignore,
  type Loader,
  type Release,
  type Stage,
  type TableLock,
  type TreeId,
} from '@slicedb/core';
import { EMPTY_TREE, type Run, type StoredTree } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Committer, Proposal } from '../commit/committer.ts';
import type { RouterParts } from '../commit/router-parts.ts';
import type { SliceView } from '../read/slice-view.ts';
import { hasRuns, type IngestedRuns } from '../read/version.ts';
import type { LayoutUse } from '../reslice/layout-lock.ts';
import { SliceEncoders } from './slice-encoders.ts';

export interface LoadSetup extends RouterParts {
  committer: Committer;
  layout: LayoutUse;
}

/** The embedded store's side of a load. It sends entries to their slices, which sort and write them in parallel. */
export class SliceLoader implements Loader {
  readonly sliceCount: number;
  readonly threads: SliceEncoders;
  readonly blocksReslice = true;
  readonly #setup: LoadSetup;
  readonly #id: number;
  /** Every run that the load has written. Their files are retained until the load closes. */
  readonly #written: [slice: number, runs: Run[]][] = [];
  readonly #ingests = new Map<TreeId, IngestedRuns>();
  /** The view that the slices check entries against. It is taken when the tables are locked. */
  #lockedView: SliceView | undefined;
  #releaseLock: Release | undefined;
  #committed: Promise<unknown> | undefined;

  constructor(setup: LoadSetup, id: number) {
    this.#setup = setup;
    this.#id = id;
    this.sliceCount = setup.slices.count;
    this.threads = new SliceEncoders(setup.slices, id, (tree) => this.#runsAt(tree));
  }

  #each<T>(work: (slice: number) => Promise<T>): Promise<T[]> {
    return this.#setup.slices.each(work, this.sliceCount);
  }

  async begin(): Promise<void> {
    const { slices } = this.#setup;
    await slices.ensureStarted();
    const memory = Math.ceil(slices.tuning.loadMemory / this.sliceCount);
    await this.#each((slice) => slices.call(slice, 'beginLoad', this.#id, memory));
    this.#setup.layout.isFeeding = true;
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const { slices, layout } = this.#setup;
    layout.onWork();
    const meanLength = parts.reduce((sum, { length }) => sum + length, 0) / parts.length;
    await this.#each(async (slice) => {
      if (parts[slice].length > 0)
        await slices.call(slice, 'addToLoad', this.#id, parts[slice], lineOffset, meanLength);
    });
  }

  /**
   * Takes the table lock and then flushes, because the slices check entries against runs and cannot see the memtables.
   */
  async lockTables(tableLock: TableLock): Promise<void> {
    const { barriers, flusher, mvcc } = this.#setup;
    this.#setup.layout.isFeeding = false;
    this.#releaseLock?.();
    this.#releaseLock = await barriers.lockTables(tableLock);
    await flusher.flush();
    this.#lockedView?.release();
    this.#lockedView = mvcc.view('brief');
  }

  #runsAt(tree: TreeId): RunsAt[] {
    if (!this.#lockedView) throw new Error('The load has not locked its tables yet');
    return this.#lockedView.version.runsAt(tree, this.#ingests.get(tree));
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { slices } = this.#setup;
    const { tree, parent, fresh } = stage;
    const stored = tree === undefined || fresh ? [] : this.#runsAt(tree);
    const parents = parent === undefined ? [] : this.#runsAt(parent);
    const added = new Array<StoredTree>(this.sliceCount).fill(EMPTY_TREE);

    let stopped = false;
    await this.#each(async (slice) => {
      try {
        // A parent record is most likely on the same slice as its index entry, so that slice is searched first.
        const ownFirst = [...parents.slice(slice), ...parents.slice(0, slice)];
        await slices.call(slice, 'beginStage', this.#id, { ...stage, stored: stored[slice], parents: ownFirst });
        for (let last = false; !last && !stopped; ) {
          const step = await slices.call(slice, 'stepStage', this.#id);
          last = step.added !== undefined;
          added[slice] = step.added ?? EMPTY_TREE;
          slices.files[slice].retain(added[slice].runs);
          this.#written.push([slice, added[slice].runs]);
          await onStep(step.findings);
        }
      } catch (error) {
        stopped = true;
        throw error;
      }
    });
    if (tree !== undefined) this.#ingests.set(tree, { tree, added });
  }

  preview(): SliceView {
    return this.#setup.mvcc.view('brief', new Map(this.#ingests));
  }

  async commit(change: Proposal): Promise<Accepted> {
    const { slices, committer } = this.#setup;
    await this.#each((slice) => slices.call(slice, 'syncLoad', this.#id));
    // In a shared store, a tree counts as written even if the load added no run to it. A record that was appended and
    // deleted again leaves no run, but must still conflict with another instance's append of the same record number.
    const ingests = [...this.#ingests.values()].filter((ingest) => slices.host.isShared || hasRuns(ingest));
    const withKeys = ingests.map((ingest) => ({ ...ingest, keys: change.loadedKeys?.get(ingest.tree) }));
    const accepted = await committer.accept(change, withKeys);
    this.#committed = accepted.durable.catch(ignore);
    return accepted;
  }

  async close(): Promise<void> {
    const { slices, mvcc } = this.#setup;
    await this.#committed;
    await this.threads.close();
    this.#releaseLock?.();
    this.#lockedView?.release();
    // If the commit failed after it was accepted, the current version still retains the load's runs. Release them.
    mvcc.renewVersion();
    for (const [slice, runs] of this.#written) slices.files[slice].release(runs);
    const ended = slices.isStarted ? this.#each((slice) => slices.call(slice, 'endLoad', this.#id)) : undefined;
    await ended?.catch((error: unknown) => slices.warn('Cleaning up after a load', error));
    this.#setup.layout.release();
  }
}
