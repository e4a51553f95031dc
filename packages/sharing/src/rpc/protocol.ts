// The requests that a client sends to the owner, and the owner's callbacks. The names of requests and fields are part
// of the wire format, and some differ from the usual terms: `round` is a commit group, `turn` is a priority lease,
// `hold` is a table lock, and `receipt` is an idempotency token.
import {
  FIRST_USER_TREE,
  type Findings,
  isWellFormed,
  type Mutation,
  mutationOf,
  type ProgressState,
  type ReadSet,
  type SliceStat,
  SortedKeys,
  type StoredEntry,
  SYSTEM_TREES,
  type TableLock,
  type TreeId,
} from '@slicedb/core';
import { BatchWriter, MAX_LOAD_LINES, MAX_SLICES, readBatch } from '@slicedb/encoding';
import {
  bucket,
  bytes,
  type Check,
  type Checked,
  checkBatch,
  fields,
  flag,
  listOf,
  malformed,
  oneOf,
  optional,
  text,
  whole,
} from './checks.ts';

/**
 * Raise this with any change to the requests, the frames or the watermark. The `hello` request carries this version, so
 * that request must never change.
 */
export const PROTOCOL_VERSION = 2;

const LAST_TREE = 2 ** 31 - 1;
const isOpenTree = (tree: TreeId): boolean =>
  (tree >= FIRST_USER_TREE && tree <= LAST_TREE) || SYSTEM_TREES.includes(tree);

const count = whole(0);
const milliseconds = whole(0, 2 ** 31 - 1);
const userTree = whole(FIRST_USER_TREE, LAST_TREE);
const anyTree = whole(0, LAST_TREE);
const key: Check<string> = (value) =>
  /[\u0100-\uffff]/.test(text(value)) ? malformed('a string of bytes') : text(value);
const range = fields({ gte: key, lt: key });
const entries: Check<Buffer> = (value) => checkBatch(bytes(value), isOpenTree);
const reads = fields({ points: entries, ranges: listOf(fields({ tree: anyTree, range, bucket: optional(bucket) })) });
const token = fields({ slot: count, number: count });
const change = fields({
  round: count,
  reads,
  writes: entries,
  droppedTrees: listOf(userTree),
  turn: optional(count),
  patience: optional(milliseconds),
  sync: flag,
  receipt: token,
});
const stage = fields({
  stream: whole(FIRST_USER_TREE, 2 ** 32 - 1),
  tree: optional(userTree),
  fresh: flag,
  skip: fields({ bits: bytes }),
  records: optional(
    fields({ onDuplicate: oneOf('replace', 'error'), wantReplaced: flag, wantRepeats: optional(flag) }),
  ),
  unique: optional(oneOf('clashes', 'all')),
  parent: optional(userTree),
});
const loadedKeys = listOf(fields({ tree: userTree, pages: listOf(fields({ keys: bytes, ends: bytes })) }));
const tableLock = fields({
  writes: listOf(anyTree),
  deletes: listOf(anyTree),
  databases: optional(listOf(text)),
  waitsForTurns: optional(flag),
  keys: optional(loadedKeys),
});
const scanOptions = fields({ limit: whole(1), reverse: optional(flag), bucket: optional(bucket) });

export const hello = fields({ version: count });

/** The validator of each request's arguments. The client chooses the `id` of each lease, load and reslice. */
export const REQUESTS = {
  join: fields({ sender: text }),
  commit: change,
  hasCommitted: token,
  allocateTree: fields({}),
  takeTurn: fields({
    id: count,
    milliseconds,
    reads: listOf(reads),
    written: entries,
    width: oneOf('keys', 'trees', 'store'),
  }),
  endTurn: fields({ id: count }),
  compact: fields({}),
  reslice: fields({ id: count, count: whole(1, MAX_SLICES), wantsProgress: flag }),
  startLoad: fields({ id: count }),
  add: fields({ id: count, parts: listOf(bytes), lineOffset: whole(0, MAX_LOAD_LINES) }),
  hold: fields({ id: count, hold: tableLock }),
  reserve: fields({ id: count, hold: tableLock }),
  isReserved: fields({ id: count, hold: tableLock }),
  watch: fields({ id: count }),
  takeLogged: fields({ id: count, round: count, kind: oneOf('writes', 'deletes') }),
  syncStages: fields({ id: count }),
  blockWrites: fields({ id: count }),
  lockKeys: fields({ id: count, round: count, locks: reads }),
  stage: fields({ id: count, stage }),
  previewGet: fields({ id: count, tree: anyTree, key, bucket }),
  previewScan: fields({ id: count, tree: anyTree, range, options: scanOptions }),
  previewMeasure: fields({ id: count, tree: anyTree }),
  commitLoad: fields({ id: count, change }),
  endLoad: fields({ id: count }),
};

export type Request = keyof typeof REQUESTS;
export type Arguments<R extends Request> = Checked<(typeof REQUESTS)[R]>;

interface Results {
  hasCommitted: boolean;
  allocateTree: TreeId;
  /** The number of slices that the load's batches must be divided into. */
  startLoad: number;
  isReserved: boolean;
  takeLogged: Buffer;
  lockKeys: boolean;
  previewGet: Buffer | undefined;
  previewScan: { entries: StoredEntry[]; last: boolean };
  previewMeasure: SliceStat[];
}

export type Result<R extends Request> = R extends keyof Results ? Results[R] : unknown;

/** The calls that the owner makes to a client. */
export interface Callbacks {
  ping: undefined;
  step: { id: number; findings: Findings };
  progress: { id: number; state: ProgressState };
}

/**
 * Identifies one commit of one client. Concurrent commits use different slots, and the owner stores the last `number`
 * of each slot, so the token table stays small.
 */
export type IdempotencyToken = Checked<typeof token>;
export type PackedChange = Checked<typeof change>;
type PackedReads = Checked<typeof reads>;

export function packEntries(list: readonly (Omit<Mutation, 'value'> & { value?: Buffer })[]): Buffer {
  const batch = new BatchWriter(list.length * 64);
  for (const { tree, key, bucket, value } of list) batch.add(tree, key, bucket, value);
  return batch.take();
}

export function unpackWrites(batch: Buffer): Mutation[] {
  const writes = Array.from(readBatch(batch), ({ tree, key, bucket, value }) => mutationOf(tree, key, bucket, value));
  return writes.every(isWellFormed) ? writes : malformed('a readable catalog record, shape or counter');
}

const packKeys = (byTree: ReadonlyMap<TreeId, SortedKeys>): Checked<typeof loadedKeys> =>
  Array.from(byTree, ([tree, { pages }]) => {
    return { tree, pages: pages.map(({ keys, ends }) => ({ keys, ends: Buffer.from(ends.buffer) })) };
  });

function unpackKeys(packed: Checked<typeof loadedKeys>): Map<TreeId, SortedKeys> {
  const byTree = new Map<TreeId, SortedKeys>();
  for (const { tree, pages } of packed) {
    const sorted = new SortedKeys();
    for (const { keys, ends } of pages) sorted.addPage(Buffer.from(keys), new Uint32Array(new Uint8Array(ends).buffer));
    byTree.set(tree, sorted);
  }
  return byTree;
}

export const packLock = ({ waitsForLeases, keys, ...lock }: TableLock): Checked<typeof tableLock> => ({
  ...lock,
  waitsForTurns: waitsForLeases,
  keys: keys && packKeys(keys),
});

export const unpackLock = ({ waitsForTurns, keys, ...lock }: Checked<typeof tableLock>): TableLock => ({
  ...lock,
  waitsForLeases: waitsForTurns,
  keys: keys && unpackKeys(keys),
});

export const packReads = ({ points, ranges }: ReadSet): PackedReads => ({
  points: packEntries(points),
  ranges,
});

export const unpackReads = ({ points, ranges }: PackedReads): ReadSet => ({
  points: [...readBatch(points)],
  ranges: ranges.map(({ tree, range, bucket }) => ({ tree, range, bucket })),
});
