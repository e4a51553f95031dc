// Encodes a change as a commit request, the form in which the change waits in the table `slicedb.inbox` on the
// coordinator server. This file does no I/O.
import type { Change, Mutation, ReadSet, TreeId } from '@slicedb/core';
import { type ByteString, justAfter } from '@slicedb/encoding';
import type { Cluster } from '../cluster.ts';
import type { StagedTrees } from '../read/view.ts';
import { byteaArray, INDEXED_KEY_BYTES, keyStart, numberArray } from '../server/columns.ts';

/** A request's writes are split into inbox rows of about this size. */
const PART_BYTES = 8 * 2 ** 20;
/** The overhead that each write is assumed to add to the size of a request. */
const ROW_BYTES = 64;
/**
 * A larger request is private, which means that only its sender may commit it. A process that commits the requests of
 * others therefore never has to fetch much data from the inbox.
 */
const MAX_PUBLIC_BYTES = 2 ** 20;
/**
 * If the keys that a change writes to one tree exceed this size, conflict detection treats the whole tree as written.
 */
const MAX_KEY_BYTES = 2 ** 20;

/** The trees that a load has filled, which no reader can see until the load commits. */
export interface StagedLoad {
  /** New trees, which become live as they are. */
  freshTrees: TreeId[];
  stagedTrees: StagedTrees;
}

/** Some of a request's writes to one server, as the arrays that `slicedb.write` takes. */
export interface Part {
  server: number;
  arrays: unknown[];
}

export interface CommitRequest {
  /** The version that the change was planned against. */
  since: number;
  /** The positions of the servers that the request writes to, other than the coordinator server. */
  servers: number[];
  stagedTrees: StagedTrees;
  /** Whether only the sender may commit the request. */
  isPrivate: boolean;
  /** The values of the inbox columns `terms`, `read_from`, `read_to` and `written`. */
  header: unknown[];
  /**
   * The writes, one part for each inbox row. The first part is always for the coordinator server, even if it has no
   * writes, because its row also carries `header`.
   */
  parts: Part[];
}

const sizeOf = ({ key, value }: Mutation): number => ROW_BYTES + key.length + (value?.length ?? 0);
const treesIn = (items: { tree: TreeId }[]): TreeId[] => [...new Set(items.map(({ tree }) => tree))];

/**
 * Returns the form of a key that conflict detection compares, which sorts by tree and then by key. Long keys are
 * truncated, which can cause a false conflict but never hides a real one.
 */
export const conflictKey = (tree: TreeId, key: ByteString): ByteString =>
  String.fromCharCode(tree >>> 24, (tree >>> 16) & 255, (tree >>> 8) & 255, tree & 255) + keyStart(key);

/** Returns the starts and the ends of all ranges that were read, as two arrays. A point read is a range of one key. */
export function readBounds({ points, ranges }: ReadSet): Buffer[] {
  const from = [...new Set(points.map(({ tree, key }) => conflictKey(tree, key)))];
  const to = from.map(justAfter);
  for (const { tree, range } of ranges.filter(({ range }) => range.gte < range.lt)) {
    from.push(conflictKey(tree, range.gte));
    to.push(range.lt.length > INDEXED_KEY_BYTES ? justAfter(conflictKey(tree, range.lt)) : conflictKey(tree, range.lt));
  }
  return [byteaArray(from), byteaArray(to)];
}

function treesWrittenWhole(writes: Mutation[]): TreeId[] {
  const keyBytes = new Map<TreeId, number>();
  for (const { tree, key } of writes) keyBytes.set(tree, (keyBytes.get(tree) ?? 0) + keyStart(key).length);
  return [...keyBytes].flatMap(([tree, bytes]) => (bytes > MAX_KEY_BYTES ? tree : []));
}

function* partsOf(server: number, writes: Mutation[]): Generator<Part> {
  for (let start = 0, end = 0; start < writes.length || (server === 0 && end === 0); start = end) {
    for (let bytes = 0; end < writes.length && bytes < PART_BYTES; end++) bytes += sizeOf(writes[end]);
    const partWrites = writes.slice(start, end);
    const numbers = [partWrites.map(({ tree }) => tree), partWrites.map(({ bucket }) => bucket)].map(numberArray);
    const bytes = [partWrites.map(({ key }) => key), partWrites.map(({ value }) => value)].map(byteaArray);
    yield { server, arrays: [...numbers, ...bytes] };
    if (end === 0) return;
  }
}

/** Returns the text form of the composite type `slicedb.terms`. schema/tables.ts explains its fields. */
const termsOf = (fields: (number | boolean | number[] | undefined)[]): string =>
  `(${fields.map((field) => (Array.isArray(field) ? `"${numberArray(field)}"` : (field ?? ''))).join()})`;

export function encodeRequest(
  cluster: Cluster,
  change: Change,
  since: number,
  staged: StagedLoad | undefined,
): CommitRequest {
  const { reads, writes, droppedTrees } = change;
  const stagedTrees: StagedTrees = staged?.stagedTrees ?? new Map();
  const writesByServer = cluster.populated.map((): Mutation[] => []);
  for (const write of writes) writesByServer[cluster.positionOf(write.bucket)].push(write);
  const servers = [...writesByServer.keys()].filter(
    (server) => server > 0 && writesByServer[server].length + stagedTrees.size > 0,
  );
  const isPrivate = staged !== undefined || writes.reduce((sum, write) => sum + sizeOf(write), 0) > MAX_PUBLIC_BYTES;
  const whole = [...droppedTrees, ...stagedTrees.keys(), ...treesWrittenWhole(writes)];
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
    [...stagedTrees.keys()],
    [...stagedTrees.values()],
    staged?.freshTrees,
  ]);
  const written = writes.filter(({ tree }) => !whole.includes(tree)).map(({ tree, key }) => conflictKey(tree, key));
  const parts = writesByServer.flatMap((serverWrites, server) => [...partsOf(server, serverWrites)]);
  return { since, servers, stagedTrees, isPrivate, header: [terms, ...readBounds(reads), byteaArray(written)], parts };
}
