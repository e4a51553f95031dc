// The logical part of `verify`. It checks that each entry is in the right bucket, that values can be decoded, that
// indexes match their records, and that unique and foreign keys hold. The backend checks its files first.

import {
  ALL_KEYS,
  type ByteString,
  hasCode,
  hash32,
  leadingTuple,
  messageOf,
  showKey,
  toBytes,
  withPrefix,
} from '@slicedb/encoding';
import type { VerifyReport } from '../api/reports.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { Pages, readOne } from '../backend/pages.ts';
import { readCatalog } from '../catalog/catalog.ts';
import { type Index, primaryBucketOf, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { TreeId } from '../format/trees.ts';
import type { Access } from '../read/access.ts';
import { entryAt } from '../read/lookup.ts';
import { type Task, wait, yieldToEventLoop } from '../task.ts';
import type { Store } from '../transaction/store.ts';
import { hasKey } from '../write/indexing.ts';

const MAX_PROBLEMS = 100;

/**
 * An order-independent checksum of index entries. If the digest computed from the records equals the digest of the
 * stored index, no entry needs to be looked up.
 */
class EntryDigest {
  #count = 0;
  #low = 0;
  #high = 0;

  add(entryKey: ByteString, recordBucket: number): void {
    const bytes = toBytes(entryKey);
    this.#count++;
    this.#low = (this.#low + hash32(bytes, recordBucket)) >>> 0;
    this.#high = (this.#high + hash32(bytes, ~recordBucket >>> 0)) >>> 0;
  }

  equals(other: EntryDigest): boolean {
    return this.#count === other.#count && this.#low === other.#low && this.#high === other.#high;
  }
}

class Verifier {
  readonly problems: string[] = [];
  readonly #access: Access;

  constructor(access: Access) {
    this.#access = access;
  }

  #report(problem: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
    else this.problems[MAX_PROBLEMS] = 'There are more problems than these.';
  }

  /** Runs `check` on each entry of a tree. An error that it throws is reported as a problem, and the scan goes on. */
  *#each(label: string, tree: TreeId, check: (entry: StoredEntry) => Task<void>): Task<void> {
    for (const pages = new Pages(this.#access, tree, ALL_KEYS); pages.more; yield* wait(yieldToEventLoop())) {
      for (const entry of yield* pages.next()) {
        try {
          yield* check(entry);
        } catch (error) {
          if (hasCode(error, 'DB_RUNRECOVERY')) throw error;
          this.#report(`In ${label}, at ${showKey(entry.key)}: ${messageOf(error)}`);
        }
      }
    }
  }

  *table(table: Table): Task<void> {
    // Without its key creator, an index can only be checked for entries whose record is missing.
    const derived = new Map<Index, EntryDigest>();
    for (const index of table.indexes) if (index.derivable && table.decodable) derived.set(index, new EntryDigest());

    yield* this.#each(table.label, table.tree, (entry) => wait(this.#record(table, entry, derived)));
    for (const index of table.indexes) {
      const expected = derived.get(index);
      const found = yield* this.#index(index);
      if (expected?.equals(found)) continue;
      const before = this.problems.length;
      yield* this.#each(index.label, index.tree, (entry) => this.#entryHasRecord(index, entry, !!expected));
      if (!expected) continue;
      yield* this.#each(table.label, table.tree, (entry) => this.#recordHasEntries(index, entry));
      if (this.problems.length === before) this.#report(`The ${index.label} differs from a rebuild.`);
    }
  }

  #record(table: Table, entry: StoredEntry, derived: Map<Index, EntryDigest>): void {
    if (table.placeable && table.bucketOf(leadingTuple(entry.key)) !== entry.bucket) {
      this.#report(`In ${table.label}, the slice callback does not place ${showKey(entry.key)} where it is stored.`);
    }
    if (!table.decodable) return;
    const stored = table.stored(table.valueOf(entry));
    // Decoding throws if the value is corrupt, which is reported as a problem.
    void stored.value;
    for (const [index, digest] of derived) {
      for (const key of index.keysOf(stored, entry.key)) digest.add(key + entry.key, entry.bucket);
    }
  }

  *#index(index: Index): Task<EntryDigest> {
    const { unique, foreign } = index.record;
    const parent = foreign && (yield* this.#access.table(foreign.parent));
    const digest = new EntryDigest();
    let previous: ByteString | undefined;
    const check = function* (this: Verifier, entry: StoredEntry): Task<void> {
      const key = leadingTuple(entry.key);
      const repeated = key === previous;
      previous = key;
      digest.add(entry.key, primaryBucketOf(entry));
      if (entry.bucket !== (index.bucketOf(key) ?? primaryBucketOf(entry))) {
        this.#report(`The ${index.label} has an entry for ${showKey(key)} in the wrong bucket.`);
      }
      if (repeated && unique) this.#report(`The ${index.label} is unique, but has ${showKey(key)} more than once.`);
      if (!repeated && parent && !(yield* this.#exists(parent, key))) {
        this.#report(`The ${index.label} refers to ${showKey(key)}, which ${parent.label} does not have.`);
      }
    };
    yield* this.#each(index.label, index.tree, check.bind(this));
    return digest;
  }

  *#exists(table: Table, key: ByteString): Task<boolean> {
    if (table.placeable) return yield* hasKey(this.#access, table, key);
    return (yield* readOne(this.#access, table.tree, withPrefix(key))) !== undefined;
  }

  *#entryHasRecord(index: Index, entry: StoredEntry, derivable: boolean): Task<void> {
    const bytes = yield* wait(index.valueOf(entry, this.#access));
    const primaryKey = primaryKeyOf(entry);
    if (!derivable || index.keysOf(index.table.stored(bytes), primaryKey).includes(leadingTuple(entry.key))) return;
    const why = index.record.immutable ? ', though the key was declared immutable' : '';
    this.#report(
      `The ${index.label} lists ${showKey(primaryKey)} under ${showKey(entry.key)}, which is not its key${why}.`,
    );
  }

  *#recordHasEntries(index: Index, record: StoredEntry): Task<void> {
    for (const key of index.keysOf(index.table.stored(record.value), record.key)) {
      if (yield* entryAt(this.#access, index, key, key + record.key)) continue;
      this.#report(`The ${index.label} lacks the entry ${showKey(key)} for ${showKey(record.key)}.`);
    }
  }
}

function* verifyContents(access: Access): Task<string[]> {
  const verifier = new Verifier(access);
  try {
    for (const record of yield* readCatalog(access)) yield* verifier.table(access.catalog.table(record));
  } catch (error) {
    if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    verifier.problems.push(error.message);
  }
  return verifier.problems;
}

export async function verify(store: Store): Promise<VerifyReport> {
  let problems = await store.backend.verify().catch((error: unknown) => {
    // The backend may throw if the catalog is damaged, because it needs the catalog to list the trees to check.
    if (hasCode(error, 'DB_VERIFY_BAD')) return [error.message];
    throw error;
  });
  // Damaged files would be reported again as many logical problems, so the contents are checked only if the files are
  // intact.
  if (problems.length === 0) problems = await store.read(undefined, verifyContents);
  return { ok: problems.length === 0, problems };
}
