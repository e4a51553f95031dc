import {
  type Accepted,
  type Backend,
  type Change,
  type EnvironmentStat,
  FIRST_USER_TREE,
  Lane,
  type Loader,
  type MaybePromise,
  type Progress,
  type TreeId,
  type Turn,
  type View,
  type ViewKind,
} from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import type { Checkpoint } from '@slicedb/worker';
import { Reslicer, surveyTrees } from './bulk/reslice.ts';
import { SliceLoader } from './bulk/slice-loader.ts';
import { Checkpointer } from './commit/checkpointer.ts';
import { Committer, type Machinery } from './commit/committer.ts';
import { Gate, Signal } from './commit/gate.ts';
import { Rounds } from './commit/rounds.ts';
import type { Tuning } from './host/host.ts';
import { Timeline } from './read/timeline.ts';
import type { Slices } from './slices.ts';

export interface RouterOptions {
  readOnly: boolean;
  /** Whether each round is synced before it is acknowledged. */
  sync: boolean;
  tuning: Tuning;
}

const ignore = (): void => {};

/** The coordinator of an embedded store. */
export class Router implements Backend {
  readonly embedded = true;
  readonly readOnly: boolean;
  readonly parts: Machinery;
  readonly #tuning: Tuning;
  readonly #committer: Committer;
  /** Reslices and verifications, one at a time. */
  readonly #upkeep = new Lane();
  /** Loads and reslices exclude each other, since a load's entries are sorted by slice. */
  readonly #bulkWork = { loads: 0, reslicing: false, changed: new Signal() };
  #nextTree = FIRST_USER_TREE;
  #nextLoad = 0;

  /** Every slice's table is at `start`, unless the store is read-only. */
  constructor(slices: Slices, start: Checkpoint, { readOnly, sync, tuning }: RouterOptions) {
    const timeline = new Timeline(slices, tuning.historyBytes);
    const rounds = new Rounds(slices, timeline, start, sync);
    const gate = new Gate();
    this.parts = {
      slices,
      timeline,
      rounds,
      gate,
      checkpointer: new Checkpointer(slices, timeline, rounds, start, tuning),
    };
    this.readOnly = readOnly;
    this.#tuning = tuning;
    this.#committer = new Committer(this.parts);
    slices.onFailure = (failure) => {
      rounds.failAll(failure);
      gate.changed.notify();
    };
  }

  /** Clears away what a crash has left: trees that the catalog does not name, and the rest of a reslice. */
  async tidy(): Promise<void> {
    const { slices } = this.parts;
    // Asked only now, since recovery also writes trees that were made and dropped after the last checkpoint.
    const storedTrees = (await slices.each((slice) => slices.call(slice, 'storedTrees'))).flat();
    const { trees } = await surveyTrees(this.parts);
    const highest = [...trees, ...storedTrees].reduce((a, b) => Math.max(a, b), this.#nextTree);
    this.#nextTree = highest - (highest % 2) + 2;
    const live = new Set(trees);
    this.parts.checkpointer.discard([...new Set(storedTrees)].filter((tree) => !live.has(tree)));
    await new Reslicer(this.parts, this.#tuning.moveStep).tidyIfRoom();
  }

  get sliceCount(): number {
    return this.parts.slices.count;
  }

  get smallBuild(): number | undefined {
    return this.#tuning.smallBuild;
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

  allocateTree(): TreeId {
    if (this.#nextTree >= 2 ** 31 - 2) throw new DbError('EINVAL', 'The store has used up its tree ids.');
    this.#nextTree += 2;
    return this.#nextTree - 2;
  }

  commit(change: Change): MaybePromise<Accepted> {
    return this.#committer.commit(change);
  }

  takeTurn(milliseconds: number): Promise<Turn> {
    const { gate, rounds } = this.parts;
    return gate.takeTurn(milliseconds, () => rounds.settled.catch(ignore));
  }

  async startLoad(): Promise<Loader> {
    const bulk = this.#bulkWork;
    while (bulk.reslicing || this.parts.slices.manifest.state === 'reslicing') {
      // A slice checks a load against its own table, and would take the strays of a failed reslice for records.
      await (bulk.reslicing ? bulk.changed.next() : this.reslice(undefined));
    }
    bulk.loads++;
    const onClose = (): void => {
      bulk.loads--;
      bulk.changed.notify();
    };
    const setup = {
      committer: this.#committer,
      tuning: this.#tuning,
      allocateTree: () => this.allocateTree(),
      onClose,
    };
    const loader = new SliceLoader({ ...this.parts, ...setup }, this.#nextLoad++);
    try {
      await loader.begin();
    } catch (error) {
      await loader.close();
      throw error;
    }
    return loader;
  }

  /** Without a count, it only finishes the reslice before. */
  async reslice(count: number | undefined, onProgress?: Progress): Promise<void> {
    const bulk = this.#bulkWork;
    await this.#upkeep.enter(async () => {
      if (count !== undefined && count !== this.sliceCount) await this.#checkPages();
      while (bulk.loads > 0) await bulk.changed.next();
      bulk.reslicing = true;
      try {
        await new Reslicer(this.parts, this.#tuning.moveStep, onProgress).run(count ?? this.sliceCount);
      } finally {
        bulk.reslicing = false;
        bulk.changed.notify();
      }
    });
  }

  async verify(): Promise<string[]> {
    return this.#upkeep.enter(async () => this.#audit((await surveyTrees(this.parts)).trees));
  }

  async checkPages(): Promise<void> {
    await this.#upkeep.enter(() => this.#checkPages());
  }

  /** A bad page can cut a scan short without an error, and a copy or a reslice would make that loss for good. */
  async #checkPages(): Promise<void> {
    const [problem] = await this.#audit([]);
    if (problem) throw new DbError('DB_VERIFY_BAD', problem);
  }

  async #audit(trees: TreeId[]): Promise<string[]> {
    const { slices } = this.parts;
    const sliceCount = slices.manifest.state === 'reslicing' ? undefined : slices.count;
    const problems = await slices.each(async (slice) => {
      for (;;) {
        const found = await slices.call(slice, 'stepAudit', trees, sliceCount);
        if (found) return found;
      }
    }, slices.count);
    return problems.flat();
  }

  async close(): Promise<void> {
    const { slices, timeline, checkpointer } = this.parts;
    // If the last checkpoint fails, the logs have what it lacks.
    const checkpointed =
      !this.readOnly &&
      (await checkpointer.flush().then(
        () => true,
        () => false,
      ));
    await checkpointer.swept();
    timeline.close();
    await slices.stop(0, checkpointed && !slices.failed);
    slices.host.release();
  }
}
