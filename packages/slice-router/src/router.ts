import {
  type Accepted,
  type Backend,
  type Contention,
  type EnvironmentStat,
  FIRST_USER_TREE,
  ignore,
  liveTrees,
  type MaybePromise,
  type Progress,
  run,
  type TreeId,
  type Turn,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { DbError, hasCode } from '@slicedb/encoding';
import type { Checkpoint } from '@slicedb/worker';
import { audit, surveyorOf } from './audit.ts';
import { LayoutLock, type LayoutUse } from './bulk/layout-lock.ts';
import { Reslicer } from './bulk/reslice.ts';
import { SliceLoader } from './bulk/slice-loader.ts';
import { Checkpointer } from './commit/checkpointer.ts';
import { Committer, type Machinery, type Proposal } from './commit/committer.ts';
import { Compaction } from './commit/compaction.ts';
import { Gate } from './commit/gate.ts';
import { Rounds } from './commit/rounds.ts';
import type { SliceView } from './read/slice-view.ts';
import { Timeline } from './read/timeline.ts';
import type { Slices } from './slices.ts';

export interface RouterOptions {
  readOnly: boolean;
  /** Whether each round is synced before it is acknowledged. */
  sync: boolean;
}

/** The coordinator of an embedded store. */
export class Router implements Backend {
  readonly embedded = true;
  readonly shared = false;
  readonly readOnly: boolean;
  readonly parts: Machinery;
  readonly committer: Committer;
  readonly #layout = new LayoutLock();
  #nextTree = FIRST_USER_TREE;
  #nextLoad = 0;

  /** Every slice's runs are at `start`, unless the store is read-only. */
  constructor(slices: Slices, start: Checkpoint, { readOnly, sync }: RouterOptions) {
    const timeline = new Timeline(slices, slices.host.isShared);
    const rounds = new Rounds(slices, timeline, start, sync);
    const compaction = new Compaction(slices, timeline);
    const checkpointer = new Checkpointer(slices, timeline, rounds, compaction, start);
    const gate = new Gate();
    this.parts = { slices, timeline, rounds, gate, checkpointer, compaction };
    this.readOnly = readOnly;
    this.committer = new Committer(this.parts);
    if (!readOnly) timeline.onWastefulReads = (tree) => void compaction.request(tree).catch(ignore);
    slices.onFailure = (failure) => {
      rounds.failAll(failure);
      gate.wakeAll();
    };
  }

  /** Takes up a store that was there before: its tree ids, and the rest of a reslice. */
  async resume(): Promise<void> {
    const trees = await this.#withView(async (view) => run(liveTrees(view)));
    this.skipTreesTo(trees.reduce((a, b) => Math.max(a, b), this.#nextTree));
    // Damage in one tree must not keep writers from the others.
    await new Reslicer(this.parts).tidyIfRoom().catch((error: unknown) => {
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    });
  }

  async #withView<T>(work: (view: SliceView) => Promise<T>): Promise<T> {
    const view = this.parts.timeline.view('brief');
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
    return this.parts.rounds.counts;
  }

  get scratchDirectory(): string | undefined {
    return this.parts.slices.host.scratchDirectory;
  }

  check(): void {
    this.parts.slices.check();
  }

  view(kind: ViewKind): View {
    this.check();
    return this.parts.timeline.view(kind);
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

  takeTurn(milliseconds: number, contention: Contention): Promise<Turn> {
    const { gate, rounds } = this.parts;
    return gate.takeTurn(milliseconds, contention, () => rounds.settled.catch(ignore));
  }

  /** A slice would take the strays of a failed reslice for its own records, so those go first. */
  async #useTidyLayout(): Promise<LayoutUse> {
    for (;;) {
      const layout = await this.#layout.use();
      if (this.parts.slices.manifest.state !== 'reslicing') return layout;
      layout.release();
      await this.reslice(undefined);
    }
  }

  async startLoad(): Promise<SliceLoader> {
    const layout = await this.#useTidyLayout();
    const loader = new SliceLoader({ ...this.parts, committer: this.committer, layout }, this.#nextLoad++);
    try {
      await loader.begin();
    } catch (error) {
      await loader.close();
      throw error;
    }
    return loader;
  }

  /** Without a count, it only finishes the reslice before. */
  reslice(count: number | undefined, onProgress?: Progress): Promise<void> {
    return this.#layout.change(() => new Reslicer(this.parts, onProgress).run(count ?? this.sliceCount));
  }

  async verify(): Promise<string[]> {
    const layout = await this.#layout.use();
    const { slices } = this.parts;
    const audited = this.#withView((view) => audit(view, slices.manifest.id, (slice) => surveyorOf(slices, slice)));
    return audited.finally(layout.release);
  }

  async compact(): Promise<void> {
    const { slices, checkpointer, compaction } = this.parts;
    const layout = await this.#useTidyLayout();
    try {
      await checkpointer.flushAndShrinkLogs();
      await compaction.mergeWhole();
      // The replaced files go once no checkpoint is under way.
      await checkpointer.exclusively(() => slices.settled());
    } finally {
      layout.release();
    }
  }

  async close(): Promise<void> {
    const { slices, timeline, checkpointer, compaction } = this.parts;
    compaction.stopBackground();
    // If the last checkpoint fails, the logs have what it lacks.
    const checkpointed =
      !this.readOnly &&
      (await checkpointer.flush().then(
        () => true,
        () => false,
      ));
    await slices.settled();
    if (checkpointed && slices.isAwake) await compaction.finish().catch(ignore);
    timeline.close();
    const wasAwake = slices.isAwake;
    await slices.stop(checkpointed && wasAwake && !slices.failed);
    try {
      if (wasAwake) slices.removeLeftFolders();
    } finally {
      slices.host.release();
    }
  }
}
