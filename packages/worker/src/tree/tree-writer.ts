import { isRangeTree, type SliceStat, type TreeId } from '@slicedb/core';
import {
  ALL_KEYS,
  type ByteString,
  copyWords,
  DELETED,
  NO_BYTES,
  Scratch,
  toBytes,
  viewOf,
  writeByteString,
} from '@slicedb/encoding';
import type { TableWriter } from '../disk/disk.ts';
import { BlockBuilder, BlockCursor, compareRaw, keyText, type RawEntry } from './block.ts';
import { BUCKET_LENGTH, CellBuffer, CHECKSUM_LENGTH, openCell, PREFIX_LENGTH, treePrefix } from './cells.ts';
import { PIECE_LENGTH } from './large-values.ts';
import { getValue, KeyCursor, removeValue } from './long-keys.ts';
import { readTreeSize, writeTreeSize } from './own-entries.ts';
import type { TreeEntry } from './slice-reader.ts';

/** `append` promises keys above all that the tree has, and keeps deletions as entries, for a staged tree. */
export type WriteMode = 'update' | 'append';

/** Writes entries, in rising key order, into one tree within one transaction. */
export abstract class TreeWriter {
  protected readonly table: TableWriter;
  protected readonly where: string;
  protected readonly prefix: ByteString;
  protected readonly appending: boolean;
  protected readonly cell: CellBuffer;
  readonly #tree: TreeId;
  readonly #size: SliceStat;
  readonly #key = new Scratch(64);

  static open(table: TableWriter, where: string, tree: TreeId, mode: WriteMode): TreeWriter {
    return new (isRangeTree(tree) ? BlockWriter : RecordWriter)(table, where, tree, mode);
  }

  constructor(table: TableWriter, where: string, tree: TreeId, mode: WriteMode) {
    this.table = table;
    this.where = where;
    this.prefix = treePrefix(tree);
    this.appending = mode === 'append';
    this.cell = new CellBuffer(tree);
    this.#tree = tree;
    this.#size = readTreeSize(table, where, tree);
  }

  abstract write(entry: RawEntry): void;

  writeEntry({ key, bucket, value }: TreeEntry): void {
    this.#key.reserve(key.length, 0);
    const keyLength = writeByteString(key, this.#key.bytes, 0);
    const valueLength = value ? value.length : DELETED;
    this.write({ key: this.#key, keyLength, bucket, source: viewOf(value ?? NO_BYTES), valueStart: 0, valueLength });
  }

  protected count(sign: 1 | -1, keyLength: number, valueLength: number): void {
    this.#size.records += sign;
    this.#size.bytes += sign * (keyLength + (valueLength === DELETED ? 0 : valueLength));
  }

  finish(): void {
    writeTreeSize(this.table, this.#tree, this.#size);
  }
}

class RecordWriter extends TreeWriter {
  write(entry: RawEntry): void {
    const { key, keyLength, bucket, source, valueStart, valueLength } = entry;
    if (!this.appending) {
      const cellKey = this.prefix + keyText(entry);
      const old = getValue(this.table, cellKey);
      if (old) this.count(-1, keyLength, old.length - BUCKET_LENGTH - CHECKSUM_LENGTH);
      if (old && (valueLength === DELETED || old.length >= PIECE_LENGTH)) removeValue(this.table, cellKey);
    }
    if (valueLength === DELETED) return;
    const cell = this.cell.reserve(keyLength + valueLength + BUCKET_LENGTH);
    const keyEnd = copyWords(key.view, 0, keyLength, cell, PREFIX_LENGTH);
    const valueEnd = copyWords(source, valueStart, valueStart + valueLength, cell, keyEnd);
    cell.setUint16(valueEnd, bucket, true);
    this.cell.store(this.table, keyEnd, valueEnd + BUCKET_LENGTH, this.appending);
    this.count(1, keyLength, valueLength);
  }
}

/** Two full blocks fill a 4 KiB page. */
const BLOCK_BYTES = 1980;

/** The stored block that is being rewritten. */
interface OldBlock {
  cellKey: ByteString;
  entries: BlockCursor;
  /** Whether `entries` stands on an entry that is not copied yet. */
  more: boolean;
  lastKey: DataView;
  overwritten: boolean;
}

class BlockWriter extends TreeWriter {
  readonly #block = new BlockBuilder();
  #limit = BLOCK_BYTES;
  #old: OldBlock | undefined;
  /** Whether no stored block comes after the one being written, which then takes all the keys that are left. */
  #atEnd = this.appending;

  write(entry: RawEntry): void {
    const { key, keyLength, valueLength } = entry;
    const lastKey = this.#old?.lastKey;
    if (!this.#atEnd && (!lastKey || compareRaw(key.view, keyLength, lastKey, lastKey.byteLength) > 0))
      this.#openBlockFor(entry);
    for (const old = this.#old; old?.more; old.more = old.entries.next()) {
      const order = compareRaw(old.entries.key.view, old.entries.keyLength, key.view, keyLength);
      if (order > 0) break;
      if (order < 0) this.#add(old.entries);
      else this.count(-1, keyLength, old.entries.valueLength);
    }
    if (valueLength === DELETED && !this.appending) return;
    this.#add(entry);
    this.count(1, keyLength, valueLength);
  }

  #openBlockFor(entry: RawEntry): void {
    this.#closeBlock();
    this.#old = this.#findBlock(keyText(entry), false);
    this.#atEnd = !this.#old;
    this.#old ??= this.#findBlock(ALL_KEYS.lt, true);
    if (this.#old && this.#old.entries.block.length + CHECKSUM_LENGTH >= PIECE_LENGTH) {
      removeValue(this.table, this.#old.cellKey);
    }
    // A block that is nearly full is cut near its middle, or else each insert would split off a tiny one.
    const nearlyFull = !this.#atEnd && this.#old && this.#old.entries.block.length > BLOCK_BYTES * 0.9;
    this.#limit = nearlyFull ? BLOCK_BYTES * 0.65 : BLOCK_BYTES;
  }

  #findBlock(from: ByteString, reverse: boolean): OldBlock | undefined {
    const cells = new KeyCursor(this.table, this.prefix, this.prefix + from, reverse);
    try {
      if (!cells.next()) return undefined;
      const entries = new BlockCursor(openCell(this.where, cells.key, cells.value));
      const lastKey = viewOf(toBytes(cells.key.slice(PREFIX_LENGTH)));
      return { cellKey: cells.key, entries, more: entries.next(), lastKey, overwritten: false };
    } finally {
      cells.close();
    }
  }

  #add(entry: RawEntry): void {
    // The key counts twice, since the last one is also the cell's.
    if (this.#block.length + 2 * entry.keyLength + entry.valueLength > this.#limit) this.#flush();
    this.#block.add(entry);
  }

  #flush(): void {
    const { body, length, lastKey, lastKeyLength } = this.#block;
    if (length === 0) return;
    const cell = this.cell.reserve(lastKeyLength + length);
    const keyEnd = copyWords(lastKey.view, 0, lastKeyLength, cell, PREFIX_LENGTH);
    this.cell.store(this.table, keyEnd, copyWords(body.view, 0, length, cell, keyEnd), this.appending);
    this.#block.length = 0;
    const old = this.#old;
    if (old && compareRaw(lastKey.view, lastKeyLength, old.lastKey, old.lastKey.byteLength) === 0)
      old.overwritten = true;
  }

  #closeBlock(): void {
    const old = this.#old;
    for (; old?.more; old.more = old.entries.next()) this.#add(old.entries);
    this.#flush();
    if (old && !old.overwritten) removeValue(this.table, old.cellKey);
  }

  override finish(): void {
    this.#closeBlock();
    super.finish();
  }
}
