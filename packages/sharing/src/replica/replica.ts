import { performance } from 'node:perf_hooks';
import { CATALOG_TREE, type Cancel, type Mutation, timers, type ViewKind, warnOfFailure } from '@slicedb/core';
import { DbError, hasCode, invalid } from '@slicedb/encoding';
import type { SliceFiles, SliceSource, SliceView } from '@slicedb/slice-router';
import {
  checkUsable,
  combineLogged,
  type Directory,
  IDLE_LEASE_FACTOR,
  inThreadScrubber,
  isPlainBatch,
  type Manifest,
  MvccState,
  REOPEN_MS,
  scrubStore,
  slicesAhead,
  type Tuning,
  type Watermark,
} from '@slicedb/slice-router';
import { ThreadCache } from '@slicedb/storage';
import { LogReader } from './log-reader.ts';
import { PinnedFileSet, type Reading } from './pinned-file-set.ts';
import { type Observation, WatermarkReader } from './watermark-reader.ts';

/**
 * A replica's sequence numbers start high. Core caches database definitions under the sequence number of the last
 * catalog write (`View.catalogVersion`). If this instance becomes the store's owner, its views come from a new
 * coordinator, which counts from 0. The two ranges must not overlap, or core could use an outdated definition.
 */
const FIRST_SEQ = 2 ** 40;
/**
 * Reading a file while it is being written can look like damage, but with a different error each time. An error that
 * occurs this many times is reported as real damage.
 */
const MAX_SAME_ERRORS = 8;
const MAX_ATTEMPTS = 1000;

/** How far the replica has read, so that it can continue from there without reloading. */
interface LogPosition {
  watermark: Watermark;
  logs: LogReader;
  /** False if the replica's trees include runs that only the logs refer to, and the slice manifests do not list yet. */
  matchesManifests: boolean;
}

/**
 * Reads a store from its files while another instance writes it. It catches up with the commit watermark before it
 * opens a view.
 */
export class Replica implements SliceSource {
  readonly tuning: Tuning;
  readonly cache: ThreadCache;
  readonly failed = false;
  manifest: Manifest;
  files: readonly SliceFiles[] = [];
  readonly #directory: Directory;
  readonly #watermarks: WatermarkReader;
  readonly #mvcc: MvccState;
  #fileSet: PinnedFileSet | undefined;
  #position: LogPosition | undefined;
  #seen: Observation | undefined;
  #freshUntil = 0;
  #reopenAt = 0;
  #cancelPoll: Cancel | undefined;

  static async open(directory: Directory, manifest: Manifest, tuning: Tuning): Promise<Replica> {
    const replica = new Replica(directory, manifest, tuning);
    try {
      await replica.#watermarks.ignoreIfDead();
      replica.catchUp();
    } catch (error) {
      replica.close();
      throw error;
    }
    replica.#schedulePoll();
    return replica;
  }

  private constructor(directory: Directory, manifest: Manifest, tuning: Tuning) {
    this.manifest = manifest;
    this.tuning = tuning;
    this.cache = ThreadCache.of(directory.disk);
    this.#directory = directory;
    this.#watermarks = new WatermarkReader(directory);
    this.#mvcc = new MvccState(this);
    this.#mvcc.head = { seq: FIRST_SEQ, catalogVersion: FIRST_SEQ };
  }

  check(): void {
    if (this.#mvcc.version.isClosed) throw invalid('The store is closed.');
  }

  get sliceCount(): number {
    if (this.#cancelPoll) this.catchUp();
    return this.manifest.slices;
  }

  /**
   * A `transaction` or `head` view would make `MvccState` keep later writes, to check that view's reads for conflicts.
   * The store's owner does that check and a replica never does, so those kinds are opened as `lasting` and `brief`.
   */
  view(kind: ViewKind): SliceView {
    this.catchUp();
    return this.#mvcc.view(kind === 'brief' || kind === 'head' ? 'brief' : 'lasting');
  }

  catchUp(): void {
    const now = performance.now();
    if (now < this.#freshUntil) return;
    this.check();
    if (now >= this.#reopenAt && this.tuning.readLease > 0) {
      this.#watermarks.close();
      this.#reopenAt = now + REOPEN_MS;
    }
    const observation = this.#watermarks.read();
    const { watermark } = observation === this.#seen ? observation : this.#follow(observation);
    this.#freshUntil = now + (watermark ? watermark.readLease : this.tuning.readLease * IDLE_LEASE_FACTOR);
  }

  #schedulePoll(): void {
    const poll = (): void => {
      this.#schedulePoll();
      try {
        this.catchUp();
      } catch (error) {
        warnOfFailure(`Following the commits to the store ${this.#directory.name}`, error);
      }
    };
    this.#cancelPoll = timers.after(REOPEN_MS, poll, true);
  }

  /** Catches up, and retries if the writer changes the files meanwhile. Returns the observation that was reached. */
  #follow(first: Observation): Observation {
    const messages: string[] = [];
    this.#seen = undefined;
    for (
      let observation = first, attempt = 0;
      attempt < MAX_ATTEMPTS;
      observation = this.#watermarks.read(), attempt++
    ) {
      try {
        this.#seen = this.#advance(observation) ?? this.#reload(observation);
        if (this.#seen) return this.#seen;
      } catch (error) {
        this.#dropPosition();
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        messages.push(error.message);
        if (messages.filter((message) => message === error.message).length >= MAX_SAME_ERRORS) throw error;
      } finally {
        this.#fileSet?.unpin();
      }
    }
    throw new DbError(
      'EBUSY',
      `The store ${this.#directory.name} changes faster than this process can open it. Try again.`,
    );
  }

  #publish(writes: Mutation[], group: number): void {
    this.#mvcc.publish({ ...this.#mvcc.append(writes, []), group });
  }

  /** Catches up by tailing the logs. Returns undefined if that is not enough, and the store must be reloaded. */
  #advance(observation: Observation): Observation | undefined {
    const [fileSet, position, { watermark }] = [this.#fileSet, this.#position, observation];
    if (!position || !fileSet?.includes(watermark) || watermark.flushes !== position.watermark.flushes)
      return undefined;
    if (watermark.group > position.watermark.group && !this.#addGroups(fileSet, position.logs, watermark))
      return undefined;
    const wasCompacted = watermark.compactions !== position.watermark.compactions;
    position.watermark = watermark;
    if (!wasCompacted) return observation;
    if (!position.matchesManifests) return undefined;
    this.#installCompacted(fileSet, position.logs.flushedGroups);
    return observation;
  }

  /** Adds new commit groups to the memtables. Returns false if they contain version edits, which need a reload. */
  #addGroups(fileSet: PinnedFileSet, logs: LogReader, watermark: Watermark): boolean {
    const mvcc = this.#mvcc;
    const { group } = watermark;
    const groups = logs.readTo(watermark);
    const batches: Buffer[] = [];
    for (const ofSlice of groups) for (const { writes } of ofSlice) batches.push(writes);
    // `appendBatches` cannot be used during a reslice, because a log then also has writes that belong to other slices.
    if (fileSet.manifest.state === 'ready' && batches.every((batch) => isPlainBatch(batch, mvcc.skipCaches))) {
      const { seq, catalogVersion } = mvcc.appendBatches(batches);
      mvcc.publish({ seq, catalogVersion, group });
      return true;
    }
    const replayed = logs.replay(groups, fileSet.files);
    if (replayed.some(({ changesTrees }) => changesTrees)) return false;
    const logged = replayed.map(({ writes }) => writes);
    // The order between logs matters only if a key moved to another slice. Only a new slice callback moves keys, and
    // that is a write to the catalog, which is on slice 0.
    const mayMoveKeys = logged[0].some(({ tree }) => tree === CATALOG_TREE);
    this.#publish(mayMoveKeys ? combineLogged(mvcc.version, logged, []) : logged.flat(), group);
    return true;
  }

  /**
   * Switches to the runs that a compaction wrote. They hold the same data as the old runs, so the memtables stay. This
   * does nothing if the files have changed again meanwhile, because a later watermark will report that change.
   */
  #installCompacted(fileSet: PinnedFileSet, flushedGroups: number[]): void {
    try {
      const manifests = fileSet.readSliceManifests();
      if (!manifests.every(({ state }, slice) => state.group === flushedGroups[slice])) return;
      if (!fileSet.includes(this.#watermarks.read().watermark)) return;
      fileSet.use(manifests);
      this.#mvcc.renewVersion();
    } catch (error) {
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    }
  }

  /** Reads the whole store again. Returns undefined if its writer or its manifest changed during the read. */
  #reload(observation: Observation): Observation | undefined {
    this.#dropPosition();
    const { watermark } = observation;
    const fileSet = this.#fileSet?.includes(watermark)
      ? this.#fileSet
      : new PinnedFileSet(this.#directory, this.#readManifest(), watermark);
    try {
      if (watermark) return this.#reloadRunning(fileSet, watermark);
      const reading = fileSet.readAtRest();
      if (this.#watermarks.read() !== observation) return undefined;
      this.#install(fileSet, reading);
      return observation;
    } finally {
      fileSet.unpin();
    }
  }

  #reloadRunning(fileSet: PinnedFileSet, before: Watermark): Observation | undefined {
    const manifests = fileSet.readSliceManifests();
    // The watermark is read after the slice manifests, so that it covers every commit group that they have flushed.
    const observation = this.#watermarks.read();
    const { watermark } = observation;
    if (!fileSet.includes(watermark)) return undefined;
    const logs = new LogReader(fileSet, manifests);
    this.#position = {
      watermark: { ...watermark, flushes: before.flushes, compactions: before.compactions },
      logs,
      matchesManifests: false,
    };
    const slices = logs.replay(logs.readTo(watermark), manifests);
    if (!fileSet.includes(this.#watermarks.read().watermark)) {
      this.#dropPosition();
      return undefined;
    }
    this.#position.matchesManifests = !slices.some(({ changesTrees }) => changesTrees);
    const ahead = slicesAhead(manifests.map(({ state }) => ({ flushed: state })));
    this.#install(fileSet, { group: watermark.group, slices, ahead });
    return observation;
  }

  #readManifest(): Manifest {
    const manifest = this.#directory.readManifest();
    if (manifest?.id !== this.manifest.id)
      throw new DbError('ENOENT', `The store ${this.#directory.name} has been removed or replaced. Open it again.`);
    checkUsable(this.#directory, manifest, undefined);
    return manifest;
  }

  #install(fileSet: PinnedFileSet, { group, slices, ahead }: Reading): void {
    fileSet.use(slices);
    this.#switchTo(fileSet);
    const logged = slices.map(({ writes }) => writes);
    this.#publish(combineLogged(this.#mvcc.version, logged, ahead), group);
  }

  /** Switches to a file set, with empty memtables. Open views keep their own memtables and files. */
  #switchTo(fileSet: PinnedFileSet | undefined): void {
    if (fileSet !== this.#fileSet) this.#fileSet?.end();
    this.#fileSet = fileSet;
    this.manifest = fileSet?.manifest ?? this.manifest;
    this.files = fileSet?.files ?? [];
    this.#mvcc.restart();
  }

  #dropPosition(): void {
    this.#position?.logs.close();
    this.#position = undefined;
  }

  async verify(): Promise<string[]> {
    for (;;) {
      const view = this.view('brief');
      const fileSet = this.#fileSet;
      const scrubbed = scrubStore(view, this.manifest.id, (_, folder) => inThreadScrubber(folder, this.tuning));
      const problems = await scrubbed.finally(() => view.release());
      // A reslice may have removed a slice during the scrub, so check whether the file set has changed.
      if (problems.length > 0 && this.#cancelPoll) this.catchUp();
      if (problems.length === 0 || fileSet === this.#fileSet || !this.#fileSet) return problems;
    }
  }

  /** Stops following the store, when this instance becomes the owner. Views that are already open stay valid. */
  stop(): void {
    this.#cancelPoll?.();
    this.#cancelPoll = undefined;
    this.#watermarks.close();
    this.#dropPosition();
    this.#switchTo(undefined);
  }

  close(): void {
    if (this.#mvcc.version.isClosed) return;
    this.stop();
    this.#freshUntil = 0;
    this.#mvcc.close();
  }
}
