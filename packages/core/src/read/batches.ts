import type { StoredEntry } from '../backend/backend.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { all, type MaybePromise, type Task, wait } from '../task.ts';
import type { Access } from './access.ts';

/** The results of a scan, produced one batch at a time. */
export interface Batches<T> {
  readonly more: boolean;
  next(): Task<T[]>;
}

/** Converts each entry with a function that needs no further reads. */
export class Mapped<T> implements Batches<T> {
  readonly #source: Batches<StoredEntry>;
  readonly #map: (entry: StoredEntry) => T;

  constructor(source: Batches<StoredEntry>, map: (entry: StoredEntry) => T) {
    this.#source = source;
    this.#map = map;
  }

  get more(): boolean {
    return this.#source.more;
  }

  *next(): Task<T[]> {
    return (yield* this.#source.next()).map(this.#map);
  }
}

const BATCH_BYTES = 8 * 2 ** 20;

type Present<T> = (entry: StoredEntry, value: unknown) => T;

/**
 * Looks up each entry's record. Small index entries can refer to large records, so one page may become several batches.
 */
export class WithValues<T> implements Batches<T> {
  readonly #source: Batches<StoredEntry>;
  readonly #access: Access;
  readonly #space: Keyspace;
  readonly #present: Present<T>;
  #waiting: StoredEntry[] = [];

  constructor(source: Batches<StoredEntry>, access: Access, space: Keyspace, present: Present<T>) {
    this.#source = source;
    this.#access = access;
    this.#space = space;
    this.#present = present;
  }

  get more(): boolean {
    return this.#waiting.length > 0 || this.#source.more;
  }

  *next(): Task<T[]> {
    const entries = this.#waiting.length > 0 ? this.#waiting : yield* this.#source.next();
    const values = this.#valuesOf(entries);
    const codec = this.#space.values;
    this.#waiting = entries.slice(values.length);
    return (yield* wait(all(values))).map((value, i) =>
      this.#present(entries[i], Buffer.isBuffer(value) ? codec.decode(value) : codec.decodeEntry(value)),
    );
  }

  #valuesOf(entries: StoredEntry[]): MaybePromise<Buffer | StoredEntry>[] {
    const values: MaybePromise<Buffer | StoredEntry>[] = [];
    for (let bytes = 0; values.length < entries.length && bytes < BATCH_BYTES; ) {
      const entry = entries[values.length];
      const value = entry.record ?? this.#space.valueOf(entry, this.#access);
      values.push(value);
      if (Buffer.isBuffer(value)) bytes += value.length;
    }
    return values;
  }
}
