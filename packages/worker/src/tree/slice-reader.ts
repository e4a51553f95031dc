// Reads a slice's trees. A tree that is read by whole keys has one record in each cell, and a range tree a block.
import { isRangeTree, type SliceStat, type TreeId } from '@slicedb/core';
import { ALL_KEYS, type ByteString, DELETED, type KeyRange, onlyKey } from '@slicedb/encoding';
import type { TableReader } from '../disk/disk.ts';
import { BlockCursor, keyText } from './block.ts';
import { BUCKET_LENGTH, openCell, PREFIX_LENGTH, treePrefix } from './cells.ts';
import { getValue, KeyCursor } from './long-keys.ts';
import { readTreeSize } from './own-entries.ts';

/** Only a staged tree holds deletions. */
export interface TreeEntry {
  key: ByteString;
  bucket: number;
  value: Buffer | undefined;
}

export interface EntryIterator {
  next(): TreeEntry | undefined;
  close(): void;
}

class RecordIterator implements EntryIterator {
  readonly #where: string;
  readonly #reverse: boolean;
  readonly #cells: KeyCursor;
  /** The range in the table's keys, which V8 compares faster than parts of them. */
  readonly #gte: ByteString;
  readonly #lt: ByteString;
  readonly #runsToTheEnd: boolean;

  constructor(table: TableReader, where: string, tree: TreeId, range: KeyRange, reverse: boolean) {
    const prefix = treePrefix(tree);
    this.#where = where;
    this.#reverse = reverse;
    this.#gte = prefix + range.gte;
    this.#lt = prefix + range.lt;
    this.#runsToTheEnd = range.lt === ALL_KEYS.lt;
    this.#cells = new KeyCursor(table, prefix, reverse ? this.#lt : this.#gte, reverse);
  }

  next(): TreeEntry | undefined {
    const cells = this.#cells;
    while (cells.next()) {
      const { key, value: stored } = cells;
      if (this.#reverse && key === this.#lt) continue;
      if (this.#reverse ? key < this.#gte : !this.#runsToTheEnd && key >= this.#lt) return undefined;
      const value = openCell(this.#where, key, stored, BUCKET_LENGTH);
      return { key: key.slice(PREFIX_LENGTH), bucket: stored[value.length] | (stored[value.length + 1] << 8), value };
    }
    return undefined;
  }

  close(): void {
    this.#cells.close();
  }
}

function entryOf(cursor: BlockCursor): TreeEntry {
  const { bucket, block, valueStart, valueLength } = cursor;
  const value = valueLength === DELETED ? undefined : block.subarray(valueStart, valueStart + valueLength);
  return { key: keyText(cursor), bucket, value };
}

class BlockIterator implements EntryIterator {
  readonly #where: string;
  readonly #range: KeyRange;
  readonly #cells: KeyCursor;
  #block: BlockCursor | undefined;

  constructor(table: TableReader, where: string, tree: TreeId, range: KeyRange) {
    const prefix = treePrefix(tree);
    this.#where = where;
    this.#range = range;
    this.#cells = new KeyCursor(table, prefix, prefix + range.gte, false);
  }

  next(): TreeEntry | undefined {
    let block = this.#block;
    while (!block?.next()) {
      if (!this.#cells.next()) return undefined;
      block = new BlockCursor(openCell(this.#where, this.#cells.key, this.#cells.value));
      this.#block = block;
      if (block.seek(this.#range.gte)) break;
    }
    const entry = entryOf(block);
    return entry.key < this.#range.lt ? entry : undefined;
  }

  close(): void {
    this.#cells.close();
  }
}

class ReverseBlockIterator implements EntryIterator {
  readonly #where: string;
  readonly #range: KeyRange;
  readonly #cells: KeyCursor;
  #entries: TreeEntry[] = [];

  constructor(table: TableReader, where: string, tree: TreeId, range: KeyRange) {
    const prefix = treePrefix(tree);
    this.#where = where;
    this.#range = range;
    // The block that ends at or after the range's end may begin inside it.
    const ahead = new KeyCursor(table, prefix, prefix + range.lt, false);
    const from = ahead.next() ? ahead.key : prefix + range.lt;
    ahead.close();
    this.#cells = new KeyCursor(table, prefix, from, true);
  }

  next(): TreeEntry | undefined {
    const cells = this.#cells;
    const { gte, lt } = this.#range;
    while (this.#entries.length === 0) {
      if (!cells.next() || cells.key.slice(PREFIX_LENGTH) < gte) return undefined;
      const block = new BlockCursor(openCell(this.#where, cells.key, cells.value));
      for (let more = block.seek(gte); more; more = block.next()) {
        const entry = entryOf(block);
        if (entry.key >= lt) break;
        this.#entries.push(entry);
      }
    }
    return this.#entries.pop();
  }

  close(): void {
    this.#cells.close();
  }
}

export class SliceReader {
  readonly #table: TableReader;
  readonly #where: string;

  constructor(table: TableReader, where: string) {
    this.#table = table;
    this.#where = where;
  }

  get(tree: TreeId, key: ByteString): Buffer | undefined {
    if (isRangeTree(tree)) return this.find(tree, key)?.value;
    const cellKey = treePrefix(tree) + key;
    const stored = getValue(this.#table, cellKey);
    return stored && openCell(this.#where, cellKey, stored, BUCKET_LENGTH);
  }

  /** Unlike `get`, it tells a deletion from no entry. */
  find(tree: TreeId, key: ByteString): TreeEntry | undefined {
    const entries = this.iterate(tree, onlyKey(key));
    try {
      return entries.next();
    } finally {
      entries.close();
    }
  }

  /** Once `next` has given undefined, it is not called again. */
  iterate(tree: TreeId, range: KeyRange, reverse = false): EntryIterator {
    if (!isRangeTree(tree)) return new RecordIterator(this.#table, this.#where, tree, range, reverse);
    return new (reverse ? ReverseBlockIterator : BlockIterator)(this.#table, this.#where, tree, range);
  }

  /** The entries from the start of a range, until they number `limit` or pass `maxBytes`. */
  take(tree: TreeId, range: KeyRange, limit: number, maxBytes = 8 * 2 ** 20): TreeEntry[] {
    const taken: TreeEntry[] = [];
    const entries = this.iterate(tree, range);
    try {
      for (let bytes = 0; taken.length < limit && bytes < maxBytes; ) {
        const entry = entries.next();
        if (!entry) break;
        taken.push(entry);
        bytes += entry.key.length + (entry.value?.length ?? 0);
      }
    } finally {
      entries.close();
    }
    return taken;
  }

  size(tree: TreeId): SliceStat {
    return readTreeSize(this.#table, this.#where, tree);
  }
}
