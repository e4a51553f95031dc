import { allFinished, forgetFailures, ignore, PendingWork, type TreeId, warnOfFailure } from '@slicedb/core';
import { DbError, hasCode, messageOf } from '@slicedb/encoding';
import type { FlushPoint } from '@slicedb/storage';
import { Damage, isTransient, RunFolder, type StoredTree, ThreadCache } from '@slicedb/storage';
import type { Answer, Changed, Method, SliceEngine } from '@slicedb/worker';
import { CannotStart, fromFailure, type SliceLink } from '@slicedb/worker';
import { type Host, type Manifest, sliceFolder } from '../host/host.ts';
import type { Tuning } from '../host/tuning.ts';
import { type Counted, WatermarkPublisher } from '../watermark/watermark-publisher.ts';
import { SliceFiles } from './slice-files.ts';

type ChangingMethod = { [M in Method]: Answer<M> extends Changed ? M : never }[Method];

function remedyFor(cause: unknown): string {
  if (hasCode(cause, 'DB_VERIFY_BAD')) return 'Open it with readOnly to read what the damage has spared.';
  if (cause instanceof CannotStart) return 'Its data is unharmed, but writing needs threads: remove what stops them.';
  return 'Close it and open it again.';
}

/** The coordinator's handle on all slices. It sends them requests, owns the manifest, and records a fatal failure. */
export class Slices {
  readonly host: Host;
  readonly tuning: Tuning;
  readonly cache: ThreadCache;
  readonly watermarkPublisher: WatermarkPublisher;
  /** The run files of each member, which is a slice that takes part in commits. */
  readonly files: SliceFiles[] = [];
  /** The link to each member's thread. It is empty until the slices have been started. */
  readonly links: SliceLink[] = [];
  manifest: Manifest;
  onFailure: (failure: DbError) => void = ignore;
  #namer: ((error: unknown) => unknown) | undefined;
  /** The damage that recovery has met. It is reported once the catalog can be read, so that the warning has names. */
  readonly #unnamed: Damage[] = [];
  /** The files of slices that a reslice has removed, which old views may still be reading. */
  #retired: SliceFiles[] = [];
  readonly #pending = new PendingWork();
  #start: (() => Promise<void>) | undefined;
  #starting: Promise<void> | undefined;
  #failure: DbError | undefined;

  constructor(host: Host, manifest: Manifest, tuning: Tuning) {
    this.host = host;
    this.manifest = manifest;
    this.tuning = tuning;
    this.cache = ThreadCache.of(host.disk);
    this.watermarkPublisher = new WatermarkPublisher(host, tuning.readLease);
  }

  get count(): number {
    return this.manifest.slices;
  }

  get failed(): boolean {
    return this.#failure !== undefined;
  }

  check(): void {
    if (this.#failure) throw this.#failure;
  }

  /** Fails the store. Nothing more is written, because only recovery can tell what is on the disk. */
  fail(cause: unknown): DbError {
    if (!this.#failure) {
      const message = `The store ${this.host.name} has failed (${messageOf(cause)}). ${remedyFor(cause)}`;
      this.#failure = new DbError('DB_RUNRECOVERY', message, { cause });
      warnOfFailure(`The store ${this.host.name}`, cause);
      this.onFailure(this.#failure);
    }
    return this.#failure;
  }

  /** Reports a failure that no caller is told of. Once the store has failed, that one warning explains the rest. */
  warn(task: string, cause: unknown): void {
    if (!this.failed) warnOfFailure(this.#titleOf(task), cause);
  }

  /** Lets a task that has succeeded warn again. */
  recovered(task: string): void {
    forgetFailures(this.#titleOf(task));
  }

  #titleOf(task: string): string {
    return `${task} in the store ${this.host.name}`;
  }

  /** Reports damage that background work has met and worked around. */
  warnOfDamage(error: unknown): void {
    if (error instanceof Damage && !this.#namer) this.#unnamed.push(error);
    else this.warn('Reading a file for a flush or compaction', this.nameDamage(error));
  }

  /** Sets the function that adds the database and index to an error about a damaged run file. */
  nameDamageWith(namer: (error: unknown) => unknown): void {
    this.#namer = namer;
    for (const damage of this.#unnamed.splice(0)) this.warnOfDamage(damage);
  }

  nameDamage(error: unknown): unknown {
    return this.#namer ? this.#namer(error) : error;
  }

  /**
   * A DbError means that the slice refused the request and is still consistent. Any other error leaves the slice's
   * state unknown, and fails the store.
   */
  readonly #rethrow = (error: unknown): never => {
    throw error instanceof DbError && !this.#failure ? this.nameDamage(error) : this.fail(error);
  };

  call<M extends Method>(slice: number, method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    if (this.#failure) return Promise.reject(this.#failure);
    try {
      return this.#pending.add(this.links[slice].call(method, ...args).catch(this.#rethrow));
    } catch (error) {
      // Callers send requests to several slices before they wait for any, so this must reject and not throw.
      return Promise.reject(error).catch(this.#rethrow);
    }
  }

  /**
   * Makes a call that may change the slice's runs, and applies the reported changes to `files`. It warns of the
   * failures that the slice has worked around.
   */
  async change<M extends ChangingMethod>(
    slice: number,
    method: M,
    ...args: Parameters<SliceEngine[M]>
  ): Promise<Answer<M>> {
    const files = this.files[slice];
    const answer = await this.call(slice, method, ...args);
    const { changes, failures } = answer as Changed;
    files.apply(changes);
    for (const error of failures.map(fromFailure)) {
      if (error instanceof Damage) this.warnOfDamage(error);
      else this.warn('Writing a spare copy', error);
    }
    return answer;
  }

  /** Runs `work` for the first `count` slices in parallel, and waits for all of them even if one fails. */
  each<T>(work: (slice: number) => Promise<T>, count = this.files.length): Promise<T[]> {
    return allFinished(Array.from({ length: count }, (_, slice) => work(slice)));
  }

  save(changes: Partial<Manifest>): void {
    this.check();
    const manifest = { ...this.manifest, ...changes };
    try {
      this.host.writeManifest(manifest);
    } catch (error) {
      throw isTransient(error) ? error : this.fail(error);
    }
    this.manifest = manifest;
    this.announce('manifests');
    this.check();
  }

  /** Updates the commit watermark, which other instances read. If that write fails, the store fails. */
  announce(news: Counted | Pick<FlushPoint, 'group' | 'groupCounts'>): void {
    try {
      if (this.failed) return;
      if (typeof news === 'string') this.watermarkPublisher.count(news);
      else this.watermarkPublisher.published(news.group, news.groupCounts);
    } catch (error) {
      this.fail(error);
    }
  }

  syncManifest(): void {
    try {
      this.host.syncManifest();
    } catch (error) {
      throw isTransient(error) ? error : this.fail(error);
    }
  }

  folderOf(slice: number): RunFolder {
    return new RunFolder(this.cache, sliceFolder(this.host, slice));
  }

  /** Adds a slice with the next number. */
  addMember(trees: ReadonlyMap<TreeId, StoredTree>): void {
    const slice = this.files.length;
    const files: SliceFiles = new SliceFiles(this.folderOf(slice), trees, (numbers) => {
      const isMember = this.files[slice] === files;
      const deleted = isMember ? this.call(slice, 'deleteFiles', numbers) : this.#deleteRetired(files, numbers);
      // A file that cannot be deleted only takes up space until the store is next opened.
      deleted.catch((error: unknown) => this.warn('Deleting unused files', error));
    });
    this.files.push(files);
  }

  async #deleteRetired({ folder }: SliceFiles, numbers: number[]): Promise<void> {
    this.check();
    for (const number of numbers) folder.remove(number);
  }

  /** Starts a thread link for every member that has none. */
  link(): void {
    for (let slice = this.links.length; slice < this.files.length; slice++) {
      const setup = { directory: this.files[slice].folder.path, tuning: this.tuning };
      this.links.push(this.host.startSlice(slice, setup, (cause) => this.fail(cause)));
    }
  }

  /** Registers how to start the slices. Reads need no threads, so `start` runs only when `ensureStarted` is called. */
  deferStart(start: () => Promise<void>): void {
    this.#start = start;
  }

  get isStarted(): boolean {
    return this.#start === undefined && this.links.length > 0;
  }

  /** Starts the slices if their start was deferred. After a DbError, such as a full disk, the next call tries again. */
  async ensureStarted(): Promise<void> {
    this.#starting ??= this.#start?.().then(
      () => {
        this.#start = undefined;
      },
      (error: unknown) => {
        this.#starting = undefined;
        this.#rethrow(error);
      },
    );
    await this.#starting;
  }

  /** Creates empty slices until there are `count`, at the same flush point as the others. They have no logs yet. */
  async create(count: number, flushed: FlushPoint): Promise<void> {
    const first = this.files.length;
    const { epoch, group, groupCounts } = flushed;
    while (this.files.length < count) this.addMember(new Map());
    this.link();
    await this.each(async (slice) => {
      if (slice >= first)
        await this.call(slice, 'create', { store: this.manifest.id, slice, epoch, group, groupCounts });
    });
  }

  async createLogs(first = 0): Promise<void> {
    await this.each(async (slice) => {
      if (slice >= first) await this.call(slice, 'openLog', 'create');
    });
  }

  /** Resolves once the slices have answered every request sent so far. */
  async settled(): Promise<void> {
    await Promise.allSettled([this.#starting, this.#pending.ended()]);
  }

  /** Closes the slices from `first` on. An error is only a warning, because the logs have whatever was not flushed. */
  async #stopFrom(first: number, isFlushed: boolean): Promise<SliceFiles[]> {
    const [links, files] = [this.links.splice(first), this.files.splice(first)];
    await this.#closeLinks(links, isFlushed);
    return files;
  }

  async #closeLinks(links: SliceLink[], isFlushed: boolean): Promise<void> {
    // A step that is waiting for a sync must finish first, or it would continue after its slice had closed.
    await this.settled();
    await Promise.all(links.map((link) => link.close(isFlushed).catch((error) => this.warn('Closing a slice', error))));
  }

  /** Closes a failed store's slices and releases its lock, so that another instance can recover it at once. */
  async abandon(): Promise<void> {
    await this.#closeLinks(this.links.splice(0), false);
    this.host.release();
  }

  /** Closes and removes the slices from `first` on, which must no longer be in the manifest. */
  async removeFrom(first: number): Promise<void> {
    const leaving = await this.#stopFrom(first, false);
    for (const files of leaving) files.replace(new Map());
    this.#retired.push(...leaving);
    this.removeFormerSlices();
  }

  /** Deletes the folders of removed slices, unless a view still reads them. */
  removeFormerSlices(): void {
    this.#retired = this.#retired.filter(({ isRetained }) => isRetained);
    if (this.#retired.length === 0 && !this.failed) this.host.removeSlicesFrom(this.manifest.members);
  }

  async stop(isFlushed: boolean): Promise<void> {
    await this.#stopFrom(0, isFlushed);
    try {
      this.watermarkPublisher.end(!this.failed);
    } catch (error) {
      // A watermark that cannot be removed is still correct, and the next writer replaces it.
      this.warn('Removing the commit watermark', error);
    }
    this.cache.closeFiles(this.host.name);
  }
}
