// What a slice keeps about itself, as JSON in tree 0: how far it has checkpointed, and the size of each tree.
import type { SliceStat, TreeId } from '@slicedb/core';
import { type ByteString, copyWords, toBytes, viewOf } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { TableReader, TableWriter } from '../disk/disk.ts';
import { CellBuffer, openCell, PREFIX_LENGTH, treePrefix } from './cells.ts';
import { KeyCursor } from './long-keys.ts';

/** A point in the store's history that a slice's table has reached. */
export interface Checkpoint {
  /** Counts openings. A log record from another epoch does not count. */
  epoch: number;
  /** The table has every round up to this one, and all of them are committed. */
  round: number;
  /** By slice, in how many of those rounds it took part. */
  shares: number[];
}

export interface SliceIdentity {
  store: string;
  slice: number;
}

export type SliceState = SliceIdentity & Checkpoint;

/** The size of a tree that is being deleted. */
export const HALF_DROPPED: SliceStat = { records: -1, bytes: -1 };

const OWN_TREE = 0;
const STATE = 'state';
const SIZES = 'tree';

function read<T>(table: TableReader, where: string, key: ByteString): T | undefined {
  const cellKey = treePrefix(OWN_TREE) + key;
  const stored = table.get(cellKey);
  return stored && JSON.parse(openCell(where, cellKey, stored).toString());
}

function write(table: TableWriter, key: ByteString, value: unknown): void {
  const bytes = toBytes(key + JSON.stringify(value));
  const cell = new CellBuffer(OWN_TREE);
  const end = copyWords(viewOf(bytes), 0, bytes.length, cell.reserve(bytes.length), PREFIX_LENGTH);
  cell.store(table, PREFIX_LENGTH + key.length, end, false);
}

export function readState(table: TableReader, where: string): SliceState {
  const state = read<SliceState>(table, where, STATE);
  if (state) return state;
  throw damaged(where, 'its table is not that of a slice');
}

export const writeState = (table: TableWriter, state: SliceState): void => write(table, STATE, state);

export const readTreeSize = (table: TableReader, where: string, tree: TreeId): SliceStat =>
  read(table, where, SIZES + treePrefix(tree)) ?? { records: 0, bytes: 0 };

export const writeTreeSize = (table: TableWriter, tree: TreeId, size: SliceStat): void =>
  write(table, SIZES + treePrefix(tree), size);

export const forgetTree = (table: TableWriter, tree: TreeId): void =>
  table.remove(treePrefix(OWN_TREE) + SIZES + treePrefix(tree));

/** Every tree that has been written to and not dropped. */
export function listTrees(table: TableReader, where: string): TreeId[] {
  const prefix = treePrefix(OWN_TREE) + SIZES;
  const trees: TreeId[] = [];
  const cursor = new KeyCursor(table, prefix, prefix, false);
  try {
    while (cursor.next()) {
      openCell(where, cursor.key, cursor.value);
      trees.push(toBytes(cursor.key).readUInt32BE(prefix.length));
    }
  } finally {
    cursor.close();
  }
  return trees;
}
