import { afterPrefix, type ByteString, justAfter } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import type { Index } from '../catalog/secondary-index.ts';
import { type Task, wait } from '../task.ts';
import type { Access } from './access.ts';
import type { Batches } from './batches.ts';

const PAGE = 32;
const BATCH = 64;

/** Iterates over the entries of one secondary key, which are in primary key order. */
class Condition {
  readonly #access: Access;
  readonly #index: Index;
  readonly key: ByteString;
  #page: StoredEntry[] = [];
  #at = 0;
  #exhausted = false;

  constructor(access: Access, index: Index, key: ByteString) {
    this.#access = access;
    this.#index = index;
    this.key = key;
  }

  /** Returns the first entry whose primary key is at least `primaryKey`. */
  *seek(primaryKey: ByteString): Task<StoredEntry | undefined> {
    const gte = this.key + primaryKey;
    while (this.#at < this.#page.length && this.#page[this.#at].key < gte) this.#at++;
    if (this.#at === this.#page.length && !this.#exhausted) {
      const options = { limit: PAGE, bucket: this.#index.bucketOf(this.key) };
      const page = yield* wait(this.#access.scan(this.#index.tree, { gte, lt: afterPrefix(this.key) }, options));
      this.#page = page.entries;
      this.#at = 0;
      this.#exhausted = page.last;
    }
    return this.#page[this.#at];
  }
}

/** A leapfrog join. Each index in turn seeks to the highest primary key seen so far, so none has to be read in full. */
export class Join implements Batches<StoredEntry> {
  more = true;
  readonly #conditions: Condition[];
  #candidate: ByteString;
  #left: number;

  /** The join returns at most `limit` records, starting at the primary key `from`. */
  constructor(access: Access, conditions: { index: Index; key: ByteString }[], from: ByteString, limit: number) {
    this.#candidate = from;
    this.#left = limit;
    this.#conditions = conditions.map(({ index, key }) => new Condition(access, index, key));
  }

  /** Returns the next matches, each as an entry from one of the indexes. */
  *next(): Task<StoredEntry[]> {
    const conditions = this.#conditions;
    const matches: StoredEntry[] = [];
    for (let i = 0, agreeing = 0; matches.length < BATCH; i = (i + 1) % conditions.length) {
      const entry = this.#left > 0 ? yield* conditions[i].seek(this.#candidate) : undefined;
      if (!entry) {
        this.more = false;
        break;
      }
      const primaryKey = entry.key.slice(conditions[i].key.length);
      agreeing = primaryKey === this.#candidate ? agreeing + 1 : 1;
      this.#candidate = primaryKey;
      if (agreeing < conditions.length) continue;
      matches.push(entry);
      this.#left--;
      this.#candidate = justAfter(primaryKey);
    }
    return matches;
  }
}
