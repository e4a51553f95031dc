import type { StoredEntry } from '../backend.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { all, type MaybePromise, type Task, wait } from '../task.ts';
import type { Access } from '../transaction/access.ts';

/** What a scan gives, a batch at a time. */
export interface Batches<T> {
  readonly more: boolean;
  next(): Task<T[]>;
}

export class Keys implements Batches<unknown> {
  readonly #source: Batches<StoredEntry>;
  readonly #space: Keyspace;

  constructor(source: Batches<StoredEntry>, space: Keyspace) {
    this.#source = source;
    this.#space = space;
  }

  get more(): boolean {
    return this.#source.more;
  }

  *next(): Task<unknown[]> {
    return (yield* this.#source.next()).map((entry) => this.#space.keys.decode(entry.key));
  }
}

const BATCH_BYTES = 8 * 2 ** 20;

type Present<T> = (entry: StoredEntry, value: Buffer) => T;

/** Adds each entry's value. An index's small entries can stand for large records, so a page may make several batches. */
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
    this.#waiting = entries.slice(values.length);
    return (yield* wait(all(values))).map((value, i) => this.#present(entries[i], value));
  }

  #valuesOf(entries: StoredEntry[]): MaybePromise<Buffer>[] {
    const values: MaybePromise<Buffer>[] = [];
    for (let bytes = 0; values.length < entries.length && bytes < BATCH_BYTES; ) {
      const value = this.#space.valueOf(entries[values.length], this.#access);
      values.push(value);
      if (!(value instanceof Promise)) bytes += value.length;
    }
    return values;
  }
}
