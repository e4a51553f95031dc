import { performance } from 'node:perf_hooks';
import { CATALOG_TREE, type Cancel, type Mutation, timers, type ViewKind } from '@slicedb/core';
import { DbError, hasCode, invalid } from '@slicedb/encoding';
import type { SliceFiles, SliceSource, SliceView } from '@slicedb/slice-router';
import {
  checkUsable,
  combineLogged,
  type Directory,
  IDLE_LEASE_FACTOR,
  isPlainBatch,
  type Manifest,
  MvccState,
  REOPEN_MS,
  scrubberHere,
  scrubStore,
  slicesAhead,
  type Tuning,
  type Watermark,
} from '@slicedb/slice-router';
import { ThreadCache } from '@slicedb/storage';
import { LogReader } from './log-reader.ts';
import { PinnedFileSet, type Reading } from './pinned-file-set.ts';
import { type Observation, WatermarkReader } from './watermark-reader.ts';

/** An opening that takes over counts from 0, and no catalog version may mean two things to it. */
const FIRST_SEQ = 2 ** 40;
/** What a change under the reader looks like varies. Damage looks the same each time. */
const SAME_FINDINGS = 8;
const MOST_ATTEMPTS = 1000;

/** What lets a follower go on from where it is. */
interface LogPosition {
  watermark: Watermark;
  logs: LogReader;
  /** Whether its trees are as the lists have them, without runs that only the logs name. */
  matchesManifests: boolean;
}

/** Reads a store from its files while another opening writes it, and catches up before it gives a view. */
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
  #cancelLook: Cancel | undefined;

  static async open(directory: Directory, manifest: Manifest, tuning: Tuning): Promise<Replica> {
    const replica = new Replica(directory, manifest, tuning);
    try {
      await replica.#watermarks.ignoreIfDead();
      replica.catchUp();
    } catch (error) {
      replica.close();
      throw error;
    }
    replica.#lookWhenIdle();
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
    if (this.#cancelLook) this.catchUp();
    return this.manifest.slices;
  }

  /** The owner validates what is planned on these, so none needs history here. */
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
    const observation = this.#watermarks.look();
    const { watermark } = observation === this.#seen ? observation : this.#follow(observation);
    this.#freshUntil = now + (watermark ? watermark.readLease : this.tuning.readLease * IDLE_LEASE_FACTOR);
  }

  #lookWhenIdle(): void {
    const look = (): void => {
      this.#lookWhenIdle();
      try {
        this.catchUp();
      } catch {
        // The next read meets the error too, and reports it.
      }
    };
    this.#cancelLook = timers.after(REOPEN_MS, look, true);
  }

  /** Gives the sighting that it has reached, which is this one or a later one. */
  #follow(first: Observation): Observation {
    const findings: string[] = [];
    this.#seen = undefined;
    for (
      let observation = first, attempt = 0;
      attempt < MOST_ATTEMPTS;
      observation = this.#watermarks.look(), attempt++
    ) {
      try {
        this.#seen = this.#advance(observation) ?? this.#reload(observation);
        if (this.#seen) return this.#seen;
      } catch (error) {
        this.#dropPosition();
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        findings.push(error.message);
        if (findings.filter((finding) => finding === error.message).length >= SAME_FINDINGS) throw error;
      } finally {
        this.#fileSet?.unpin();
      }
    }
    throw new DbError(
      'EBUSY',
      `The store ${this.#directory.name} changes faster than this process can open it. Try again.`,
    );
  }

  #show(writes: Mutation[], group: number): void {
    this.#mvcc.publish({ ...this.#mvcc.append(writes, []), group });
  }

  /** Adds the new rounds to the overlay, unless more than that has changed. */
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
    this.#takeCompacted(fileSet, position.logs.flushedGroups);
    return observation;
  }

  /** Says whether it could, which it cannot if they change whole trees. */
  #addGroups(fileSet: PinnedFileSet, logs: LogReader, watermark: Watermark): boolean {
    const mvcc = this.#mvcc;
    const { group } = watermark;
    const groups = logs.readTo(watermark);
    const batches: Buffer[] = [];
    for (const ofSlice of groups) for (const { writes } of ofSlice) batches.push(writes);
    // While reslicing, a log also has the writes of other slices.
    if (fileSet.manifest.state === 'ready' && batches.every((batch) => isPlainBatch(batch, mvcc.skipCaches))) {
      const { seq, catalogVersion } = mvcc.appendBatches(batches);
      mvcc.publish({ seq, catalogVersion, group });
      return true;
    }
    const replayed = logs.replay(groups, fileSet.files);
    if (replayed.some(({ changesTrees }) => changesTrees)) return false;
    const logged = replayed.map(({ writes }) => writes);
    // Only a change of the catalog can move a key to another slice, and so make the order of the logs matter.
    const mayMoveKeys = logged[0].some(({ tree }) => tree === CATALOG_TREE);
    this.#show(mayMoveKeys ? combineLogged(mvcc.version, logged, []) : logged.flat(), group);
    return true;
  }

  /** Compaction changes no tree's content, so the overlay stays. If this comes too late, another change follows. */
  #takeCompacted(fileSet: PinnedFileSet, flushedGroups: number[]): void {
    try {
      const manifests = fileSet.readSliceManifests();
      if (!manifests.every(({ state }, slice) => state.group === flushedGroups[slice])) return;
      if (!fileSet.includes(this.#watermarks.look().watermark)) return;
      fileSet.use(manifests);
      this.#mvcc.renewVersion();
    } catch (error) {
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    }
  }

  /** Reads the store afresh, unless its owner or manifest changes meanwhile. */
  #reload(observation: Observation): Observation | undefined {
    this.#dropPosition();
    const { watermark } = observation;
    const fileSet = this.#fileSet?.includes(watermark)
      ? this.#fileSet
      : new PinnedFileSet(this.#directory, this.#readManifest(), watermark);
    try {
      if (watermark) return this.#reloadRunning(fileSet, watermark);
      const reading = fileSet.readAtRest();
      if (this.#watermarks.look() !== observation) return undefined;
      this.#install(fileSet, reading);
      return observation;
    } finally {
      fileSet.unpin();
    }
  }

  #reloadRunning(fileSet: PinnedFileSet, before: Watermark): Observation | undefined {
    const manifests = fileSet.readSliceManifests();
    // No list is ahead of a note that is read after it.
    const observation = this.#watermarks.look();
    const { watermark } = observation;
    if (!fileSet.includes(watermark)) return undefined;
    const logs = new LogReader(fileSet, manifests);
    this.#position = {
      watermark: { ...watermark, flushes: before.flushes, compactions: before.compactions },
      logs,
      matchesManifests: false,
    };
    const slices = logs.replay(logs.readTo(watermark), manifests);
    if (!fileSet.includes(this.#watermarks.look().watermark)) {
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
    this.#enter(fileSet);
    const logged = slices.map(({ writes }) => writes);
    this.#show(combineLogged(this.#mvcc.version, logged, ahead), group);
  }

  /** Begins with an empty overlay. Open views keep theirs, and their files. */
  #enter(fileSet: PinnedFileSet | undefined): void {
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
      const scrubbed = scrubStore(view, this.manifest.id, (_, folder) => scrubberHere(folder, this.tuning));
      const problems = await scrubbed.finally(() => view.release());
      // A reslice may have removed a list.
      if (problems.length > 0 && this.#cancelLook) this.catchUp();
      if (problems.length === 0 || fileSet === this.#fileSet || !this.#fileSet) return problems;
    }
  }

  /** It gives no more views. */
  stop(): void {
    this.#cancelLook?.();
    this.#cancelLook = undefined;
    this.#watermarks.close();
    this.#dropPosition();
    this.#enter(undefined);
  }

  close(): void {
    if (this.#mvcc.version.isClosed) return;
    this.stop();
    this.#freshUntil = 0;
    this.#mvcc.close();
  }
}
