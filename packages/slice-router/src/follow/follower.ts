import { performance } from 'node:perf_hooks';
import { CATALOG_TREE, type Cancel, type Mutation, timers, type ViewKind } from '@slicedb/core';
import { DbError, hasCode, invalid } from '@slicedb/encoding';
import { ThreadCache } from '@slicedb/storage';
import { audit, surveyorHere } from '../audit.ts';
import { slicesAhead } from '../commit/recovery.ts';
import { checkUsable, type Manifest, type Site, type Tuning } from '../host/host.ts';
import type { Ground } from '../read/base.ts';
import { combineLogged } from '../read/logged-writes.ts';
import { isPlainBatch } from '../read/replay.ts';
import type { SliceView } from '../read/slice-view.ts';
import { Timeline } from '../read/timeline.ts';
import type { SliceFiles } from '../slice-files.ts';
import { Era } from './era.ts';
import { type Note, QUIET_LEASES, REOPEN_MS } from './note.ts';
import { NoteReader, type Sighting } from './note-reader.ts';
import { LogReader, type Reading, readAtRest } from './readings.ts';

/** An opening that takes over counts from 0, and no catalog version may mean two things to it. */
const FIRST_SEQ = 2 ** 40;
/** What a change under the reader looks like varies. Damage looks the same each time. */
const SAME_FINDINGS = 8;
const MOST_ATTEMPTS = 1000;

/** What lets a follower go on from where it is. */
interface Footing {
  note: Note;
  logs: LogReader;
  /** Whether its trees are as the lists have them, without runs that only the logs name. */
  isListed: boolean;
}

/** Reads a store from its files while another opening writes it, and catches up before it gives a view. */
export class Follower implements Ground {
  readonly tuning: Tuning;
  readonly cache: ThreadCache;
  readonly failed = false;
  manifest: Manifest;
  files: readonly SliceFiles[] = [];
  readonly #site: Site;
  readonly #notes: NoteReader;
  readonly #timeline: Timeline;
  #era: Era | undefined;
  #footing: Footing | undefined;
  #seen: Sighting | undefined;
  #freshUntil = 0;
  #reopenAt = 0;
  #cancelLook: Cancel | undefined;

  static async open(site: Site, manifest: Manifest, tuning: Tuning): Promise<Follower> {
    const follower = new Follower(site, manifest, tuning);
    try {
      await follower.#notes.ignoreIfDead();
      follower.catchUp();
    } catch (error) {
      follower.close();
      throw error;
    }
    follower.#lookWhenIdle();
    return follower;
  }

  private constructor(site: Site, manifest: Manifest, tuning: Tuning) {
    this.manifest = manifest;
    this.tuning = tuning;
    this.cache = ThreadCache.of(site.disk);
    this.#site = site;
    this.#notes = new NoteReader(site);
    this.#timeline = new Timeline(this);
    this.#timeline.head = { seq: FIRST_SEQ, catalogVersion: FIRST_SEQ };
  }

  check(): void {
    if (this.#timeline.base.isClosed) throw invalid('The store is closed.');
  }

  get sliceCount(): number {
    if (this.#cancelLook) this.catchUp();
    return this.manifest.slices;
  }

  /** The owner validates what is planned on these, so none needs history here. */
  view(kind: ViewKind): SliceView {
    this.catchUp();
    return this.#timeline.view(kind === 'brief' || kind === 'head' ? 'brief' : 'lasting');
  }

  catchUp(): void {
    const now = performance.now();
    if (now < this.#freshUntil) return;
    this.check();
    if (now >= this.#reopenAt && this.tuning.lease > 0) {
      this.#notes.close();
      this.#reopenAt = now + REOPEN_MS;
    }
    const sighting = this.#notes.look();
    const { note } = sighting === this.#seen ? sighting : this.#follow(sighting);
    this.#freshUntil = now + (note ? note.lease : this.tuning.lease * QUIET_LEASES);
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
  #follow(first: Sighting): Sighting {
    const findings: string[] = [];
    this.#seen = undefined;
    for (let sighting = first, attempt = 0; attempt < MOST_ATTEMPTS; sighting = this.#notes.look(), attempt++) {
      try {
        this.#seen = this.#advance(sighting) ?? this.#reload(sighting);
        if (this.#seen) return this.#seen;
      } catch (error) {
        this.#loseFooting();
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        findings.push(error.message);
        if (findings.filter((finding) => finding === error.message).length >= SAME_FINDINGS) throw error;
      } finally {
        this.#era?.unpin();
      }
    }
    throw new DbError('EBUSY', `The store ${this.#site.name} changes faster than this process can open it. Try again.`);
  }

  #show(writes: Mutation[], round: number): void {
    this.#timeline.publish({ ...this.#timeline.append(writes, []), round });
  }

  /** Adds the new rounds to the overlay, unless more than that has changed. */
  #advance(sighting: Sighting): Sighting | undefined {
    const [era, footing, { note }] = [this.#era, this.#footing, sighting];
    if (!footing || !era?.includes(note) || note.checkpoints !== footing.note.checkpoints) return undefined;
    if (note.round > footing.note.round && !this.#addRounds(era, footing.logs, note)) return undefined;
    const wasCompacted = note.lists !== footing.note.lists;
    footing.note = note;
    if (!wasCompacted) return sighting;
    if (!footing.isListed) return undefined;
    this.#takeCompacted(era, footing.logs.checkpoints);
    return sighting;
  }

  /** Says whether it could, which it cannot if they change whole trees. */
  #addRounds(era: Era, logs: LogReader, note: Note): boolean {
    const timeline = this.#timeline;
    const { round } = note;
    const rounds = logs.readTo(note);
    const batches: Buffer[] = [];
    for (const ofSlice of rounds) for (const { writes } of ofSlice) batches.push(writes);
    // While reslicing, a log also has the writes of other slices.
    if (era.manifest.state === 'ready' && batches.every((batch) => isPlainBatch(batch, timeline.gaps))) {
      const { seq, catalogVersion } = timeline.appendBatches(batches);
      timeline.publish({ seq, catalogVersion, round });
      return true;
    }
    const replayed = logs.replay(rounds, era.files);
    if (replayed.some(({ changesTrees }) => changesTrees)) return false;
    const logged = replayed.map(({ writes }) => writes);
    // Only a change of the catalog can move a key to another slice, and so make the order of the logs matter.
    const mayMoveKeys = logged[0].some(({ tree }) => tree === CATALOG_TREE);
    this.#show(mayMoveKeys ? combineLogged(timeline.base, logged, []) : logged.flat(), round);
    return true;
  }

  /** Compaction changes no tree's content, so the overlay stays. If this comes too late, another change follows. */
  #takeCompacted(era: Era, checkpoints: number[]): void {
    try {
      const lists = era.readLists();
      if (!lists.every(({ state }, slice) => state.round === checkpoints[slice])) return;
      if (!era.includes(this.#notes.look().note)) return;
      era.use(lists);
      this.#timeline.renewBase();
    } catch (error) {
      if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    }
  }

  /** Reads the store afresh, unless its owner or manifest changes meanwhile. */
  #reload(sighting: Sighting): Sighting | undefined {
    this.#loseFooting();
    const { note } = sighting;
    const era = this.#era?.includes(note) ? this.#era : new Era(this.#site, this.#readManifest(), note);
    try {
      if (note) return this.#reloadRunning(era, note);
      const reading = readAtRest(era);
      if (this.#notes.look() !== sighting) return undefined;
      this.#install(era, reading);
      return sighting;
    } finally {
      era.unpin();
    }
  }

  #reloadRunning(era: Era, before: Note): Sighting | undefined {
    const lists = era.readLists();
    // No list is ahead of a note that is read after it.
    const sighting = this.#notes.look();
    const { note } = sighting;
    if (!era.includes(note)) return undefined;
    const logs = new LogReader(era, lists);
    this.#footing = { note: { ...note, checkpoints: before.checkpoints, lists: before.lists }, logs, isListed: false };
    const slices = logs.replay(logs.readTo(note), lists);
    if (!era.includes(this.#notes.look().note)) {
      this.#loseFooting();
      return undefined;
    }
    this.#footing.isListed = !slices.some(({ changesTrees }) => changesTrees);
    const ahead = slicesAhead(lists.map(({ state }) => ({ checkpoint: state })));
    this.#install(era, { round: note.round, slices, ahead });
    return sighting;
  }

  #readManifest(): Manifest {
    const manifest = this.#site.readManifest();
    if (manifest?.id !== this.manifest.id)
      throw new DbError('ENOENT', `The store ${this.#site.name} has been removed or replaced. Open it again.`);
    checkUsable(this.#site, manifest, undefined);
    return manifest;
  }

  #install(era: Era, { round, slices, ahead }: Reading): void {
    era.use(slices);
    this.#enter(era);
    const logged = slices.map(({ writes }) => writes);
    this.#show(combineLogged(this.#timeline.base, logged, ahead), round);
  }

  /** Begins with an empty overlay. Open views keep theirs, and their files. */
  #enter(era: Era | undefined): void {
    if (era !== this.#era) this.#era?.end();
    this.#era = era;
    this.manifest = era?.manifest ?? this.manifest;
    this.files = era?.files ?? [];
    this.#timeline.restart();
  }

  #loseFooting(): void {
    this.#footing?.logs.close();
    this.#footing = undefined;
  }

  async verify(): Promise<string[]> {
    for (;;) {
      const view = this.view('brief');
      const era = this.#era;
      const audited = audit(view, this.manifest.id, (_, folder) => surveyorHere(folder, this.tuning));
      const problems = await audited.finally(() => view.release());
      // A reslice may have removed a list.
      if (problems.length > 0 && this.#cancelLook) this.catchUp();
      if (problems.length === 0 || era === this.#era || !this.#era) return problems;
    }
  }

  /** It gives no more views. */
  stop(): void {
    this.#cancelLook?.();
    this.#cancelLook = undefined;
    this.#notes.close();
    this.#loseFooting();
    this.#enter(undefined);
  }

  close(): void {
    if (this.#timeline.base.isClosed) return;
    this.stop();
    this.#freshUntil = 0;
    this.#timeline.close();
  }
}
