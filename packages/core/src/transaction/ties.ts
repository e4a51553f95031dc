// Works out what ties an autocommit write to others: the keys that it writes, their unique keys, and their ancestors by
// foreign keys. A delete need not claim the records that it cascades to, since each write to one claims its ancestors.
import { type ByteString, withPrefix } from '@slicedb/encoding';
import { readOne } from '../backend/pages.ts';
import { type Index, primaryBucketOf, primaryKeyOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { Access } from '../read/access.ts';
import { type Task, wait } from '../task.ts';
import type { WriteTarget } from './autocommit-write.ts';
import { Claims } from './claim-table.ts';
import { MAX_TOUCHES, type Touch } from './transaction-buffer.ts';

/** Stands for the record numbers that are not in use yet. It sorts after every key, but within `ALL_KEYS`. */
export const NEW_NUMBERS: ByteString = '\xfe';

const WHOLE_STORE = '';

const wholeDatabase = (database: string): string => `${database}\0`;
const resourceOf = (database: string, index: string | undefined, key: ByteString): string =>
  `${database}\0${index ?? ''}\0${key}`;

function claimKey(claims: Claims, { database, index }: WriteTarget, key: ByteString, isExclusive: boolean): void {
  if (database === undefined) return;
  claims.add(wholeDatabase(database), false);
  claims.add(resourceOf(database, index, key), isExclusive);
}

/** Follows foreign keys from a database to its descendants, and with `followsParents` in the other direction too. */
export function* linkedDatabases(access: Access, database: string, followsParents: boolean): Task<string[]> {
  const names = new Set([database]);
  for (const name of names) {
    const record = (yield* wait(access.findTable(name)))?.record;
    for (const child of record?.children ?? []) names.add(child.database);
    if (followsParents) for (const { foreign } of record?.indexes ?? []) if (foreign) names.add(foreign.parent);
  }
  return [...names];
}

/** Returns the claims that follow from a call's arguments alone. */
export function claimsOfTarget(target: WriteTarget): Claims {
  const { database, key, range } = target;
  const claims = new Claims();
  claims.add(WHOLE_STORE, database === undefined);
  if (database === undefined) return claims;
  claims.add(wholeDatabase(database), key === undefined && !range);
  if (key !== undefined) claimKey(claims, target, key, true);
  if (range)
    claims.range = { gte: resourceOf(database, undefined, range.gte), lt: resourceOf(database, undefined, range.lt) };
  return claims;
}

/** Returns claims that conflict with only those writes that change the target's record. */
export function claimsToRead(target: WriteTarget, key: ByteString): Claims {
  const claims = new Claims();
  claimKey(claims, target, key, false);
  return claims;
}

class TieSearch {
  readonly #access: Access;
  readonly #claims: Claims;
  readonly #records: Touch[];
  readonly #seen = new Set<string>();

  constructor(access: Access, claims: Claims, records: Touch[]) {
    this.#access = access;
    this.#claims = claims;
    this.#records = records;
  }

  *run(): Task<void> {
    // Claiming a record may append more records, which this loop then visits too.
    for (const record of this.#records) yield* this.#claimRecord(record);
  }

  #dependOn(table: Table, key: ByteString, bucket: number): void {
    const resource = resourceOf(table.record.name, undefined, key);
    if (this.#seen.has(resource) || this.#records.length >= MAX_TOUCHES) return;
    this.#seen.add(resource);
    this.#records.push({ table, key, bucket, isOnlyRead: true });
  }

  *#claimRecord({ table, key, bucket, bytes, isOnlyRead }: Touch): Task<void> {
    const target = { database: table.record.name };
    claimKey(this.#claims, target, key, !isOnlyRead);
    if (table.indexes.length === 0 && !table.numbered) return;
    const stored = yield* wait(this.#access.get(table.tree, key, bucket));
    if (!stored && table.numbered) claimKey(this.#claims, target, NEW_NUMBERS, !isOnlyRead);
    for (const value of [stored, bytes]) {
      if (!value) continue;
      for (const index of table.indexes.filter(({ derivable }) => derivable)) {
        for (const indexKey of index.keysOf(table.stored(value), key))
          yield* this.#claimIndexKey(index, indexKey, !isOnlyRead, value === bytes);
      }
    }
  }

  *#claimIndexKey(index: Index, key: ByteString, isWritten: boolean, isNew: boolean): Task<void> {
    const { name, unique, foreign } = index.record;
    claimKey(this.#claims, { database: index.table.record.name, index: name }, key, unique && isWritten);
    if (unique && isNew) {
      const holder = yield* readOne(this.#access, index.tree, withPrefix(key), index.bucketOf(key));
      if (holder) this.#dependOn(index.table, primaryKeyOf(holder), primaryBucketOf(holder));
    }
    if (!foreign) return;
    claimKey(this.#claims, { database: foreign.parent }, key, false);
    const parent = yield* this.#access.table(foreign.parent);
    if (parent.placeable && parent.keys.couldHold(key)) this.#dependOn(parent, key, parent.bucketOf(key));
  }
}

/** Returns false if `addTies` would add nothing to the claims of the target. */
export const mayHaveTies = ({ database, key, index }: WriteTarget, touched: Touch[]): boolean =>
  index !== undefined ||
  touched.length === 0 ||
  touched.some(
    ({ table, key: met }) =>
      met !== key || table.record.name !== database || table.indexes.length > 0 || table.numbered,
  );

/** Adds the claims that follow from the stored records, and from those that planning the write has `touched`. */
export function* addTies(access: Access, claims: Claims, target: WriteTarget, touched: Touch[]): Task<void> {
  const { database, key, range, index, isPassive, changesOthers } = target;
  if (database === undefined) return;
  try {
    if (key === undefined && !range) {
      const linked = yield* linkedDatabases(access, database, isPassive === true || changesOthers === true);
      for (const name of linked) claims.add(wholeDatabase(name), true);
    }
    const records = [...touched];
    // A write that fails or changes nothing touches no record, but its outcome still depends on the one that it names.
    if (records.length === 0 && key !== undefined && key !== NEW_NUMBERS && index === undefined) {
      const table = yield* wait(access.findTable(database));
      if (table) records.push({ table, key, bucket: table.bucketOf(key) });
    }
    yield* new TieSearch(access, claims, records).run();
    // The write has met more records than were looked at, and any of those may tie it to an earlier write.
    if (records.length >= MAX_TOUCHES)
      claims.awaited = (yield* linkedDatabases(access, database, true)).map(wholeDatabase);
  } catch {
    // If the error matters, the write itself meets it and reports it.
  }
}
