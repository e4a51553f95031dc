import { allFinished } from '@slicedb/core';
import { DbError, hasCode, messageOf } from '@slicedb/encoding';
import type { Answer, Checkpoint, Method, SliceEngine, SliceReport } from '@slicedb/worker';
import type { Host, Manifest, SliceLink } from './host/host.ts';

const ignore = (): void => {};

/** The store's running slices, its manifest, and whether it has failed. */
export class Slices {
  readonly host: Host;
  /** One for each member. */
  readonly links: SliceLink[] = [];
  manifest: Manifest;
  onFailure: (failure: DbError) => void = ignore;
  #failure: DbError | undefined;

  constructor(host: Host, manifest: Manifest) {
    this.host = host;
    this.manifest = manifest;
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

  /** From now on nothing is written, since only recovery can tell what the disk holds. */
  fail(cause: unknown): DbError {
    if (!this.#failure) {
      const message = `The store ${this.host.name} has failed (${messageOf(cause)}). Close it and open it again.`;
      this.#failure = new DbError('DB_RUNRECOVERY', message, { cause });
      this.onFailure(this.#failure);
    }
    return this.#failure;
  }

  /** A DbError is a slice's clean refusal. Anything else fails the store. */
  readonly #judge = (error: unknown): never => {
    throw error instanceof DbError && !this.#failure ? error : this.fail(error);
  };

  call<M extends Method>(slice: number, method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    return this.#failure ? Promise.reject(this.#failure) : this.links[slice].call(method, ...args).catch(this.#judge);
  }

  /** Runs `work` for the first `count` slices at once, and ends when all have. */
  each<T>(work: (slice: number) => Promise<T>, count = this.links.length): Promise<T[]> {
    return allFinished(Array.from({ length: count }, (_, slice) => work(slice)));
  }

  save(changes: Partial<Manifest>): void {
    this.check();
    const manifest = { ...this.manifest, ...changes };
    try {
      this.host.writeManifest(manifest);
    } catch (error) {
      throw hasCode(error, 'ENOSPC') || hasCode(error, 'EACCES') ? error : this.fail(error);
    }
    this.manifest = manifest;
  }

  #start(count: number): void {
    while (this.links.length < count)
      this.links.push(this.host.startSlice(this.links.length, (cause) => this.fail(cause)));
  }

  open(readOnly: boolean): Promise<SliceReport[]> {
    this.#start(this.manifest.members);
    return this.each((slice) => this.call(slice, 'open', { store: this.manifest.id, slice }, readOnly));
  }

  /** Makes empty slices, up to `count`, that are at the same point in history as the others. */
  async create(count: number, checkpoint: Checkpoint): Promise<void> {
    const first = this.links.length;
    this.#start(count);
    await this.each(async (slice) => {
      if (slice >= first) await this.call(slice, 'create', { ...checkpoint, store: this.manifest.id, slice });
    });
  }

  /** Stops the slices from `first` on. Their logs hold whatever their tables lack, so a failure here loses nothing. */
  async stop(first: number, checkpointed: boolean): Promise<void> {
    await Promise.allSettled(this.links.splice(first).map((link) => link.close(checkpointed)));
  }
}
