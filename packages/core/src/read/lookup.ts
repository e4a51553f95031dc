import { type ByteString, onlyKey, withPrefix } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import { Pages, readOne } from '../backend/pages.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import { all, andThen, type MaybePromise, run, type Task, wait } from '../task.ts';
import type { Access } from './access.ts';

/**
 * Returns the entry whose stored key is exactly `at`. `key` is the user's key, which is a prefix of `at` and determines
 * the bucket.
 */
export function* entryAt(
  access: Access,
  space: Keyspace,
  key: ByteString,
  at: ByteString,
): Task<StoredEntry | undefined> {
  const bucket = space.bucketOf(key);
  if (bucket === undefined) return yield* readOne(access, space.tree, onlyKey(at));
  const value = yield* wait(access.get(space.tree, at, bucket));
  return value && { key: at, value, bucket };
}

export const firstEntry = (access: Access, space: Keyspace, key: ByteString): Task<StoredEntry | undefined> =>
  space.repeats ? readOne(access, space.tree, withPrefix(key), space.bucketOf(key)) : entryAt(access, space, key, key);

export interface Order {
  limit: number;
  reverse: boolean;
}

export const duplicatesOf = (access: Access, space: Keyspace, key: ByteString, order?: Order): Pages =>
  new Pages(access, space.tree, withPrefix(key), {
    limit: order?.limit,
    reverse: order?.reverse,
    bucket: space.bucketOf(key),
  });

function* firstDuplicate(access: Access, space: Keyspace, key: ByteString): Task<Buffer | undefined> {
  const entry = yield* firstEntry(access, space, key);
  return entry && (yield* wait(space.valueOf(entry, access)));
}

export function firstValue(access: Access, space: Keyspace, key: ByteString): MaybePromise<Buffer | undefined> {
  return space.repeats
    ? run(firstDuplicate(access, space, key))
    : access.get(space.tree, key, space.bucketOf(key) ?? 0);
}

export function* allValues(access: Access, space: Keyspace, key: ByteString, order?: Order): Task<unknown[]> {
  const decode = (bytes: Buffer): unknown => space.values.decode(bytes);
  if (!space.repeats) {
    const bytes = yield* wait(firstValue(access, space, key));
    return bytes && order?.limit !== 0 ? [decode(bytes)] : [];
  }
  const values: unknown[] = [];
  const decoded = (entry: StoredEntry): MaybePromise<unknown> =>
    entry.record ? space.values.decodeEntry(entry.record) : andThen(space.valueOf(entry, access), decode);
  for (const pages = duplicatesOf(access, space, key, order).withRecordsFrom(space.recordTree); pages.more; ) {
    const entries = yield* pages.next();
    values.push(...(yield* wait(all(entries.map(decoded)))));
  }
  return values;
}
