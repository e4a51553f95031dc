import { AbstractIterator } from 'abstract-level';
import type { Entry, Snapshot } from '../index.ts';
import { type Bounds, boundsFrom, boundsOf, type LevelRange } from './level-range.ts';
import { LevelSnapshot } from './level-snapshot.ts';
import { asBuffer, type LevelStore } from './level-store.ts';

export interface LevelIteratorOptions extends LevelRange {
  values: boolean;
  signal?: AbortSignal;
}

type LevelEntry = [key: Buffer, value: Buffer | undefined];
type StoreScan = AsyncIterator<Uint8Array | Entry<Uint8Array, Uint8Array>>;

export class LevelIterator<Owner> extends AbstractIterator<Owner, Buffer, Buffer> {
  readonly #store: LevelStore;
  readonly #options: LevelIteratorOptions;
  readonly #snapshot: Snapshot;
  readonly #bounds: Bounds;
  /** The range of the next scan. It is undefined after a seek outside the iterator's bounds. */
  #nextRange: Bounds | undefined;
  #scan: StoreScan | undefined;
  #needsRestart = true;

  constructor(owner: Owner, store: LevelStore, options: LevelIteratorOptions) {
    // A slicedb scan takes its snapshot at the first read, but a Level iterator must see the data as of its creation.
    const snapshot = LevelSnapshot.unwrap(store.env, options) ?? store.env.snapshot();
    super(owner, options);
    this.#store = store;
    this.#options = { ...options };
    this.#snapshot = snapshot;
    this.#bounds = boundsOf(options);
    this.#nextRange = this.#bounds;
  }

  protected async _next(): Promise<LevelEntry | undefined> {
    if (this.#needsRestart) await this.#restart();
    const step = await this.#scan?.next();
    if (this.#options.signal?.aborted) {
      throw Object.assign(new Error('The read was aborted.'), { name: 'AbortError', code: 'LEVEL_ABORTED' });
    }
    if (!step || step.done) return undefined;
    const found = step.value;
    return 'key' in found ? [asBuffer(found.key), asBuffer(found.value)] : [asBuffer(found), undefined];
  }

  protected _seek(target: Buffer): void {
    this.#nextRange = boundsFrom(this.#bounds, target);
    this.#needsRestart = true;
  }

  protected async _close(): Promise<void> {
    await this.#scan?.return?.();
    if (!this.#options.snapshot) await this.#snapshot.close();
  }

  async #restart(): Promise<void> {
    await this.#scan?.return?.();
    const { db } = this.#store;
    const range = this.#nextRange && { ...this.#nextRange, snapshot: this.#snapshot };
    this.#scan = range && (this.#options.values ? db.entries(range) : db.keys(range))[Symbol.asyncIterator]();
    this.#needsRestart = false;
  }
}
