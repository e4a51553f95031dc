// Reads a slice's LMDB file, which format 1 calls its table, as numbered trees. In a tree with an even id, each cell
// (see cells.ts) is one entry. In a tree with an odd id, each cell is a block of entries.
import { isRangeTree, type SliceStat, type TreeId } from '@slicedb/core';
import { type ByteString, type KeyRange, onlyKey } from '@slicedb/encoding';
import {
  type DiskFile,
  damaged,
  type FlushPointJson,
  flushPointFromJson,
  type SliceIdentity,
  type SliceState,
} from '@slicedb/storage';
import { Cells, PREFIX_LENGTH, treePrefix } from './cells.ts';
import { LmdbTree } from './lmdb-tree.ts';

/** An entry without a value is a tombstone. Only a log, or the tree in which a load was staged, has tombstones. */
export interface Entry {
  key: ByteString;
  bucket: number;
  value: Buffer | undefined;
}

/**
 * The tree that holds a table's metadata: the slice's identity, its last flushed commit group, and each tree's size.
 */
const METADATA_TREE = 0;
const BUCKET_LENGTH = 2;

/**
 * Decodes a block of prefix-compressed entries. The lengths need no checks, because the cell's checksum was verified.
 */
function readBlock(block: Buffer): Entry[] {
  const entries: Entry[] = [];
  let at = 0;
  function varint(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = block[at++];
      value |= (byte & 0x7f) << shift;
      if ((byte & 0x80) === 0) return value;
    }
  }
  for (let key = ''; at < block.length; ) {
    const [shared, rest, valueLength] = [varint(), varint(), varint() - 1];
    const bucket = block.readUInt16LE(at);
    const keyEnd = at + BUCKET_LENGTH + rest;
    key = key.slice(0, shared) + block.toString('latin1', at + BUCKET_LENGTH, keyEnd);
    at = keyEnd + Math.max(0, valueLength);
    entries.push({ key, bucket, value: valueLength < 0 ? undefined : block.subarray(keyEnd, at) });
  }
  return entries;
}

export class Table {
  /** The slice's folder, for messages. */
  readonly name: string;
  readonly #file: DiskFile;
  readonly #pages: LmdbTree;
  readonly #cells: Cells;

  constructor(file: DiskFile, name: string) {
    this.name = name;
    this.#file = file;
    this.#pages = new LmdbTree(file, `${name}/data.mdb`);
    this.#cells = new Cells(this.#pages, name);
  }

  /** Returns the same table with empty caches, so that a check reads what is currently on disk. */
  reopen(): Table {
    return new Table(this.#file, this.name);
  }

  checkPages(): Generator<void, void> {
    return this.#pages.check();
  }

  #metadata<T>(key: ByteString): T | undefined {
    const [cell] = this.#cells.walk(onlyKey(treePrefix(METADATA_TREE) + key), false);
    return cell && JSON.parse(cell.body.toString());
  }

  /**
   * Returns the slice's identity and how far it has flushed. In the stored JSON, `round` is the last flushed commit
   * group, and `shares` is the number of groups that each slice has taken part in.
   */
  state(): SliceState {
    const state = this.#metadata<SliceIdentity & FlushPointJson>('state');
    if (state) return { store: state.store, slice: state.slice, ...flushPointFromJson(state) };
    throw damaged(this.name, 'its table is not that of a slice');
  }

  /**
   * Returns a tree's stored size, or undefined if the tree is partly deleted. Format 1 updated the size with every
   * change to the table, so it is correct even after an interrupted flush.
   */
  size(tree: TreeId): SliceStat | undefined {
    const size = this.#metadata<SliceStat>(`tree${treePrefix(tree)}`) ?? { records: 0, bytes: 0 };
    return size.records < 0 ? undefined : size;
  }

  find(tree: TreeId, key: ByteString): Entry | undefined {
    return this.walk(tree, onlyKey(key), false).next().value;
  }

  walk(tree: TreeId, range: KeyRange, reverse: boolean): Generator<Entry, undefined> {
    return isRangeTree(tree) ? this.#walkBlocks(tree, range, reverse) : this.#walkRecords(tree, range, reverse);
  }

  *#walkRecords(tree: TreeId, { gte, lt }: KeyRange, reverse: boolean): Generator<Entry, undefined> {
    const prefix = treePrefix(tree);
    for (const { key, body } of this.#cells.walk({ gte: prefix + gte, lt: prefix + lt }, reverse)) {
      const end = body.length - BUCKET_LENGTH;
      yield { key: key.slice(PREFIX_LENGTH), bucket: body.readUInt16LE(end), value: body.subarray(0, end) };
    }
  }

  *#walkBlocks(tree: TreeId, range: KeyRange, reverse: boolean): Generator<Entry, undefined> {
    for (const block of this.#blocks(tree, range, reverse)) {
      const entries = readBlock(block).filter(({ key }) => key >= range.gte && key < range.lt);
      yield* reverse ? entries.reverse() : entries;
    }
  }

  /**
   * Yields the blocks that may overlap a range. A block is stored under its last key, so the first block past the range
   * may begin inside it.
   */
  *#blocks(tree: TreeId, { gte, lt }: KeyRange, reverse: boolean): Generator<Buffer, undefined> {
    const prefix = treePrefix(tree);
    const blockAfter = (): Buffer[] => {
      const [cell] = this.#cells.walk({ gte: prefix + lt, lt: treePrefix(tree + 1) }, false);
      return cell ? [cell.body] : [];
    };
    if (reverse) yield* blockAfter();
    for (const { body } of this.#cells.walk({ gte: prefix + gte, lt: prefix + lt }, reverse)) yield body;
    if (!reverse) yield* blockAfter();
  }
}
