import {
  type Accepted,
  type Backend,
  type Contention,
  EMBEDDED_CAPABILITIES,
  type EnvironmentStat,
  FIRST_USER_TREE,
  highestRetiredId,
  ignore,
  liveTrees,
  type MaybePromise,
  type PriorityLease,
  type Progress,
  run,
  type TreeId,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { DbError, hasCode } from '@slicedb/encoding';
import { Damage, type FlushPoint } from '@slicedb/storage';
import { Committer, type Proposal } from './commit/committer.ts';
import { GroupCommitter } from './commit/group-committer.ts';
import type { RouterParts } from './commit/router-parts.ts';
import { WriteBarriers } from './commit/write-barriers.ts';
import { Compaction } from './flush/compaction.ts';
import { Flusher } from './flush/flusher.ts';
import { Reclaimer } from './flush/reclaimer.ts';
import { recount } from './flush/recount.ts';
import { SliceLoader } from './load/slice-loader.ts';
import { MvccState } from './read/mvcc-state.ts';
import { nameDamage } from './read/name-damage.ts';
import { scrubberOf, scrubStore } from './read/scrub.ts';
import type { SliceView } from './read/slice-view.ts';
import { LayoutLock, type LayoutUse } from './reslice/layout-lock.ts';
import { Reslicer } from './reslice/reslice.ts';
import type { Slices } from './slices/slices.ts';

export interface RouterOptions {
  readOnly: boolean;
  /** Whether each commit group is synced before it is acknowledged. */
  sync: boolean;
}

/** The coordinator of an embedded store. It implements core's `Backend` by connecting the parts of this package. */
export class Router implements Backend {
  readonly capabilities = EMBEDDED_CAPABILITIES;
  readonly shared = false;
  readonly readOnly: boolean;
  readonly parts: RouterParts;
  readonly committer: Committer;
  readonly #layout = new LayoutLock();
  #nextTree = FIRST_USER_TREE;
  #nextLoad = 0;

  /** Every slice must have flushed up to `start`, unless the store is read-only. */
  constructor(slices: Slices, start: FlushPoint, { readOnly, sync }: RouterOptions) {
    const mvcc = new MvccState(slices, slices.host.isShared);
    const groupCommitter = new GroupCommitter(slices, mvcc, start, sync);
    const compaction = new Compaction(slices, mvcc);
    const flusher = new Flusher(slices, mvcc, groupCommitter, compaction, start);
    const barriers = new WriteBarriers();
    const reclaimer = new Reclaimer(slices, mvcc, flusher, compaction);
    this.parts = { slices, mvcc, groupCommitter, barriers, flusher, compaction, reclaimer };
    this.readOnly = readOnly;
    this.committer = new Committer(this.parts);
    if (!readOnly) mvcc.onWastefulReads = (tree) => compaction.request(tree);
    slices.nameDamageWith((error) => {
      if (!(error instanceof Damage) || mvcc.version.isClosed) return error;
      const view = mvcc.view('brief');
      try {
        return nameDamage(error, view);
      } finally {
        view.release();
      }
    });
    slices.onFailure = (failure) => {
      groupCommitter.failAll(failure);
      barriers.wakeAll();
    };
  }

  /** Prepares an existing store for writing: finds the next free tree id, and finishes an interrupted reslice. */
  async resume(): Promise<void> {
    const trees = await this.#withView(async (view) => run(liveTrees(view)));
    this.skipTreesTo(trees.reduce((a, b) => Math.max(a, b), this.#nextTree));
    try {
      this.skipTreesTo(await this.#withView(async (view) => run(highestRetiredId(view))));
    } catch (error) {
      // Damage to the counters must not stop the databases that do not number their records.
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
      this.parts.slices.warn('Reading the counters', error);
    }
    await new Reslicer(this.parts).tryToCleanUp();
  }

  async #withView<T>(work: (view: SliceView) => Promise<T>): Promise<T> {
    const view = this.parts.mvcc.view('brief');
    return work(view).finally(() => view.release());
  }

  get sliceCount(): number {
    return this.parts.slices.count;
  }

  get smallBuild(): number | undefined {
    return this.parts.slices.tuning.smallBuild;
  }

  get largeCommit(): number | undefined {
    const { manifest, tuning } = this.parts.slices;
    return this.#layout.isWanted || manifest.state === 'reslicing' ? undefined : tuning.largeCommit;
  }

  get commits(): EnvironmentStat['commits'] {
    return this.parts.groupCommitter.counts;
  }

  get scratchDirectory(): string | undefined {
    return this.parts.slices.host.scratchDirectory;
  }

  check(): void {
    this.parts.slices.check();
  }

  view(kind: ViewKind): View {
    this.check();
    return this.parts.mvcc.view(kind);
  }

  skipTreesTo(used: TreeId): void {
    this.#nextTree = Math.max(this.#nextTree, used - (used % 2) + 2);
  }

  allocateTree(): TreeId {
    if (this.#nextTree >= 2 ** 31 - 2) throw new DbError('EINVAL', 'The store has used up its tree ids.');
    this.#nextTree += 2;
    return this.#nextTree - 2;
  }

  commit(change: Proposal): MaybePromise<Accepted> {
    return this.committer.commit(change);
  }

  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease> {
    const { barriers, groupCommitter } = this.parts;
    return barriers.acquireLease(milliseconds, contention, () => groupCommitter.settled.catch(ignore));
  }

  /**
   * Takes the layout lock in shared mode, after removing any foreign entries of an unfinished reslice. Otherwise a
   * slice would treat those entries as its own.
   */
  async #useCleanLayout(): Promise<LayoutUse> {
    for (;;) {
      const layout = await this.#layout.use();
      if (this.parts.slices.manifest.state !== 'reslicing') return layout;
      layout.release();
      await this.reslice(undefined);
    }
  }

  async startLoad(): Promise<SliceLoader> {
    const layout = await this.#useCleanLayout();
    const loader = new SliceLoader({ ...this.parts, committer: this.committer, layout }, this.#nextLoad++);
    try {
      await loader.begin();
    } catch (error) {
      await loader.close();
      throw error;
    }
    return loader;
  }

  /** Without a count, this only cleans up after an earlier reslice. */
  reslice(count: number | undefined, onProgress?: Progress): Promise<void> {
    return this.#layout.change(() => new Reslicer(this.parts, onProgress).run(count ?? this.sliceCount));
  }

  async verify(): Promise<string[]> {
    const layout = await this.#layout.use();
    const { slices } = this.parts;
    const scrubbed = this.#withView((view) =>
      scrubStore(view, slices.manifest.id, (slice) => scrubberOf(slices, slice)),
    );
    return scrubbed.finally(layout.release);
  }

  async compact(): Promise<void> {
    const { slices, flusher, compaction } = this.parts;
    const layout = await this.#useCleanLayout();
    try {
      await flusher.flushAndShrinkLogs();
      // The other trees are recounted even if one is still damaged.
      await compaction.compactFully().finally(() => flusher.exclusively(() => this.#recountEstimates()));
      // A running flush keeps the replaced files in use. Wait for it, and then for the slices to delete those files.
      await flusher.exclusively(() => slices.settled());
    } finally {
      layout.release();
    }
  }

  /** Makes sizes exact again that damage had made estimates. That is possible once a file has been restored. */
  async #recountEstimates(): Promise<void> {
    const { slices, mvcc } = this.parts;
    await this.#withView(async (view) => {
      const estimated = view.storedTrees.filter((tree) => view.isEstimated(tree));
      if (estimated.length === 0) return;
      try {
        await recount(slices, view, estimated);
      } finally {
        mvcc.renewVersion();
        slices.announce('compactions');
      }
    });
  }

  async close(): Promise<void> {
    const { slices, mvcc, flusher, compaction, reclaimer } = this.parts;
    compaction.stopBackground();
    flusher.retry.stop();
    await reclaimer.stop();
    const isFlushed = !this.readOnly && (await flusher.close());
    await slices.settled();
    if (isFlushed && slices.isStarted)
      await compaction.finish().catch((error: unknown) => slices.warn('A compaction', error));
    mvcc.close();
    const wasStarted = slices.isStarted;
    await slices.stop(isFlushed && wasStarted && !slices.failed);
    try {
      if (wasStarted) slices.removeFormerSlices();
    } catch (error) {
      slices.warn('Deleting the folders of former slices', error);
    } finally {
      slices.host.release();
    }
  }
}
