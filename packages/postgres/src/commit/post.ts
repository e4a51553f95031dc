// A change in the form in which it waits in the home's inbox. This does no I/O.
import type { Change, Mutation, ReadSet, TreeId } from '@slicedb/core';
import { type ByteString, justAfter } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { Layers } from '../read/view.ts';
import { byteaArray, INDEXED_KEY_BYTES, keyStart, numberArray } from '../server/columns.ts';

const PART_BYTES = 8 * 2 ** 20;
const ROW_BYTES = 64;
/** Only its sender commits a larger change, so that no round has to fetch much from the inbox. */
const LARGEST_PUBLIC = 2 ** 20;
/** A change that writes more than this many bytes of keys to a tree counts as writing all of it. */
const MOST_KEY_BYTES = 2 ** 20;

/** What a load has written out of sight. */
export interface Staged {
  freshTrees: TreeId[];
  layers: Layers;
}

/** Some of the writes to one server, as the arrays that `slicedb.write` takes. */
export interface Part {
  server: number;
  arrays: unknown[];
}

export interface Post {
  /** The version that it was planned against. */
  since: number;
  /** The servers that it writes to, other than the home. */
  servers: number[];
  layers: Layers;
  isPrivate: boolean;
  /** The columns `terms`, `read_from`, `read_to` and `written`. */
  header: unknown[];
  /** The first is for the home, even if that makes it empty. */
  parts: Part[];
}

const sizeOf = ({ key, value }: Mutation): number => ROW_BYTES + key.length + (value?.length ?? 0);
const treesIn = (items: { tree: TreeId }[]): TreeId[] => [...new Set(items.map(({ tree }) => tree))];

/** It sorts by tree and then by key. Cutting keys short can add conflicts, but hides none. */
const placeOf = (tree: TreeId, key: ByteString): ByteString =>
  String.fromCharCode(tree >>> 24, (tree >>> 16) & 255, (tree >>> 8) & 255, tree & 255) + keyStart(key);

function readBounds({ points, ranges }: ReadSet): Buffer[] {
  const from = [...new Set(points.map(({ tree, key }) => placeOf(tree, key)))];
  const to = from.map(justAfter);
  for (const { tree, range } of ranges.filter(({ range }) => range.gte < range.lt)) {
    from.push(placeOf(tree, range.gte));
    to.push(range.lt.length > INDEXED_KEY_BYTES ? justAfter(placeOf(tree, range.lt)) : placeOf(tree, range.lt));
  }
  return [byteaArray(from), byteaArray(to)];
}

function treesWrittenWhole(writes: Mutation[]): TreeId[] {
  const keyBytes = new Map<TreeId, number>();
  for (const { tree, key } of writes) keyBytes.set(tree, (keyBytes.get(tree) ?? 0) + keyStart(key).length);
  return [...keyBytes].flatMap(([tree, bytes]) => (bytes > MOST_KEY_BYTES ? tree : []));
}

function* partsOf(server: number, writes: Mutation[]): Generator<Part> {
  for (let start = 0, end = 0; start < writes.length || (server === 0 && end === 0); start = end) {
    for (let bytes = 0; end < writes.length && bytes < PART_BYTES; end++) bytes += sizeOf(writes[end]);
    const some = writes.slice(start, end);
    const numbers = [some.map(({ tree }) => tree), some.map(({ bucket }) => bucket)].map(numberArray);
    const bytes = [some.map(({ key }) => key), some.map(({ value }) => value)].map(byteaArray);
    yield { server, arrays: [...numbers, ...bytes] };
    if (end === 0) return;
  }
}

/** The text form of a `slicedb.terms`. */
const termsOf = (fields: (number | boolean | number[] | undefined)[]): string =>
  `(${fields.map((field) => (Array.isArray(field) ? `"${numberArray(field)}"` : (field ?? ''))).join()})`;

export function postOf(cluster: Cluster, change: Change, since: number, staged: Staged | undefined): Post {
  const { reads, writes, droppedTrees } = change;
  const layers: Layers = staged?.layers ?? new Map();
  const shares = cluster.populated.map((): Mutation[] => []);
  for (const write of writes) shares[cluster.positionOf(write.bucket)].push(write);
  const servers = [...shares.keys()].filter((server) => server > 0 && shares[server].length + layers.size > 0);
  const isPrivate = staged !== undefined || writes.reduce((sum, write) => sum + sizeOf(write), 0) > LARGEST_PUBLIC;
  const whole = [...droppedTrees, ...layers.keys(), ...treesWrittenWhole(writes)];
  const terms = termsOf([
    since,
    change.lease !== undefined || staged !== undefined,
    isPrivate,
    servers,
    treesIn([...reads.points, ...reads.ranges]),
    treesIn(writes),
    treesIn(writes.filter(({ value }) => !value)),
    whole,
    droppedTrees,
    [...layers.keys()],
    [...layers.values()],
    staged?.freshTrees,
  ]);
  const written = writes.filter(({ tree }) => !whole.includes(tree)).map(({ tree, key }) => placeOf(tree, key));
  const parts = shares.flatMap((share, server) => [...partsOf(server, share)]);
  return { since, servers, layers, isPrivate, header: [terms, ...readBounds(reads), byteaArray(written)], parts };
}
