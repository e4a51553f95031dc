// The cursor moves. A cursor's position is just a stored key, so it stays valid if that entry is deleted.

import { ALL_KEYS, afterPrefix, type ByteString, invalid, justAfter, leadingTuple } from '@slicedb/encoding';
import type { StoredEntry } from '../backend/backend.ts';
import { readOne } from '../backend/pages.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import type { Task } from '../task.ts';
import type { Access } from './access.ts';
import { duplicatesOf, entryAt, firstEntry } from './lookup.ts';

export type Move = (access: Access, space: Keyspace, at: ByteString | undefined) => Task<StoredEntry | undefined>;

export function requirePosition(space: Keyspace, at: ByteString | undefined): ByteString {
  if (at === undefined) throw invalid(`The cursor on ${space.label} has no record yet. Move it to one first.`);
  return at;
}

const forward =
  (from: (at: ByteString) => ByteString): Move =>
  (access, space, at) =>
    readOne(access, space.tree, { gte: at === undefined ? ALL_KEYS.gte : from(at), lt: ALL_KEYS.lt });

const backward =
  (from: (at: ByteString) => ByteString): Move =>
  (access, space, at) =>
    readOne(access, space.tree, { gte: ALL_KEYS.gte, lt: at === undefined ? ALL_KEYS.lt : from(at) }, undefined, true);

export const first = forward(() => ALL_KEYS.gte);
export const last = backward(() => ALL_KEYS.lt);
export const next = forward(justAfter);
export const prev = backward((at) => at);
export const nextNoDup = forward((at) => afterPrefix(leadingTuple(at)));
export const prevNoDup = backward(leadingTuple);

export const current: Move = (access, space, at) =>
  entryAt(access, space, leadingTuple(requirePosition(space, at)), requirePosition(space, at));

export const nextDup: Move = (access, space, at) => {
  const key = leadingTuple(requirePosition(space, at));
  return readOne(
    access,
    space.tree,
    { gte: justAfter(requirePosition(space, at)), lt: afterPrefix(key) },
    space.bucketOf(key),
  );
};

export const prevDup: Move = (access, space, at) => {
  const key = leadingTuple(requirePosition(space, at));
  return readOne(access, space.tree, { gte: key, lt: requirePosition(space, at) }, space.bucketOf(key), true);
};

export const seek =
  (key: ByteString): Move =>
  (access, space) =>
    firstEntry(access, space, key);

export const seekRange =
  (key: ByteString): Move =>
  (access, space) =>
    readOne(access, space.tree, { gte: key, lt: ALL_KEYS.lt });

/** Finds the sorted duplicate with this suffix, or with `orNext` the first one whose suffix is not smaller. */
const seekSorted =
  (key: ByteString, suffix: ByteString, orNext: boolean): Move =>
  (access, space) =>
    orNext
      ? readOne(access, space.tree, { gte: key + suffix, lt: afterPrefix(key) }, space.bucketOf(key))
      : entryAt(access, space, key, key + suffix);

const seekValue = (key: ByteString, value: Buffer): Move =>
  function* (access, space) {
    for (const pages = duplicatesOf(access, space, key); pages.more; ) {
      const found = (yield* pages.next()).find((entry) => space.values.matches(entry.value, value));
      if (found) return found;
    }
    return undefined;
  };

export function seekBoth(space: Keyspace, key: unknown, duplicate: unknown, orNext: boolean): Move {
  const encoded = space.keys.encode(key);
  const suffix = space.sortedSuffix(duplicate);
  return suffix === undefined
    ? seekValue(encoded, space.values.encode(duplicate))
    : seekSorted(encoded, suffix, orNext);
}
