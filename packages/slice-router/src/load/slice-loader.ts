import {
  type Accepted,
  type Findings,
  ignore,
  type Loader,
  type OnlineLoader,
  type ReadSet,
  type Stage,
  type TableLock,
  type TreeId,
} from '@slicedb/core';
import { EMPTY_TREE, type Run, type StoredTree, withAdded } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Committer, Proposal, ViewRef } from '../commit/committer.ts';
import type { RouterParts } from '../commit/router-parts.ts';
import type { SliceView } from '../read/slice-view.ts';
import { hasRuns, type IngestedRuns } from '../read/version.ts';
import type { LayoutUse } from '../reslice/layout-lock.ts';
import { LoadLock } from './load-lock.ts';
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
  /** The runs that the slices read and check entries against. It is unset while they may lack a write to a locked key. */
  #flushedView: SliceView | undefined;
  #heldLock: LoadLock | undefined;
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

  get #lock(): LoadLock {
    if (!this.#heldLock) throw new Error('The load has not locked its tables yet');
    return this.#heldLock;
  }

  async #takeLock(tableLock: TableLock, blocksWrites: boolean): Promise<void> {
    this.#setup.layout.isFeeding = false;
    this.#heldLock?.release();
    this.#forgetRuns();
    this.#heldLock = await LoadLock.take(this.#setup, this.#setup.committer, tableLock, blocksWrites);
  }

  /** Flushes, because the slices check entries against runs and cannot see the memtables. */
  async #flush(): Promise<void> {
    await this.#setup.flusher.flush();
    this.#forgetRuns();
    this.#flushedView = this.#setup.mvcc.flushedView();
  }

  #forgetRuns(): void {
    this.#flushedView?.release();
    this.#flushedView = undefined;
  }

  async lockTables(tableLock: TableLock): Promise<void> {
    await this.#takeLock(tableLock, true);
    await this.#flush();
  }

  /** The loader's `OnlineLoader`, except that a view may also be another instance's. */
  readonly reservation = {
    reserve: async (tableLock: TableLock): Promise<void> => {
      await this.#takeLock(tableLock, false);
      await this.#lock.published();
    },
    isReserved: async (tableLock: TableLock): Promise<boolean> => this.#setup.barriers.isReserved(tableLock),
    watch: async (): Promise<SliceView | undefined> => {
      this.#lock.watch();
      await this.#flush();
      return this.#flushedView?.retain();
    },
    takeLogged: async (seen: ViewRef, kind: 'writes' | 'deletes'): Promise<Buffer> => this.#lock.takeLogged(seen, kind),
    syncStages: async (): Promise<void> => {
      await this.#each((slice) => this.#setup.slices.call(slice, 'syncLoad', this.#id));
    },
    blockWrites: (): Promise<void> => this.#lock.blockWrites(),
    lockKeys: (seen: ViewRef, locks: ReadSet): Promise<boolean> => {
      this.#forgetRuns();
      return this.#lock.lockKeys(seen, locks);
    },
  };

  readonly online: OnlineLoader = {
    ...this.reservation,
    takeLogged: (view, kind) => this.reservation.takeLogged({ view }, kind),
    lockKeys: (view, locks) => this.reservation.lockKeys({ view }, locks),
  };

  #runsAt(tree: TreeId): RunsAt[] {
    if (!this.#flushedView) throw new Error('The load has not locked its tables yet');
    return this.#flushedView.version.runsAt(tree, this.#ingests.get(tree));
  }

  async stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { slices } = this.#setup;
    const { tree, parent, fresh } = stage;
    // The new runs will lie beneath the logged writes, so no write to one of their keys may be left in a log.
    if (!this.#flushedView && this.#heldLock) await this.#flush();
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
    if (tree === undefined) return;
    const earlier = this.#ingests.get(tree)?.added;
    this.#ingests.set(tree, { tree, added: earlier?.map((runs, slice) => withAdded(runs, added[slice])) ?? added });
  }

  preview(): SliceView {
    return this.#setup.mvcc.view('brief', new Map(this.#ingests));
  }

  async commit(change: Proposal): Promise<Accepted> {
    const { slices, committer } = this.#setup;
    await this.reservation.syncStages();
    // In a shared store, a tree counts as written even if the load added no run to it. A record that was appended and
    // deleted again leaves no run, but must still conflict with another instance's append of the same record number.
    const ingests = [...this.#ingests.values()].filter((ingest) => slices.host.isShared || hasRuns(ingest));
    const withKeys = ingests.map((ingest) => ({ ...ingest, keys: this.#lock.keysOf(ingest) }));
    const accepted = await committer.accept(change, withKeys);
    this.#committed = accepted.durable.catch(ignore);
    return accepted;
  }

  async close(): Promise<void> {
    const { slices, mvcc } = this.#setup;
    await this.#committed;
    await this.threads.close();
    this.#heldLock?.release();
    this.#forgetRuns();
    // If the commit failed after it was accepted, the current version still retains the load's runs. Release them.
    mvcc.renewVersion();
    for (const [slice, runs] of this.#written) slices.files[slice].release(runs);
    const ended = slices.isStarted ? this.#each((slice) => slices.call(slice, 'endLoad', this.#id)) : undefined;
    await ended?.catch((error: unknown) => slices.warn('Cleaning up after a load', error));
    this.#setup.layout.release();
  }
}
