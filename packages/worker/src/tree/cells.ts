// A cell is one entry of a slice's table: a tree's id and a key, and then a body and a checksum of all three.
import { FIRST_USER_TREE, type TreeId } from '@slicedb/core';
import { type ByteString, copyWords, hashWords, Scratch, ViewCache, viewOf, writeByteString } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { TableWriter } from '../disk/disk.ts';
import { putValue } from './long-keys.ts';

export const PREFIX_LENGTH = 4;
export const CHECKSUM_LENGTH = 4;
/** The body of a record's cell is its value and then its bucket. */
export const BUCKET_LENGTH = 2;

export const treePrefix = (tree: TreeId): ByteString =>
  String.fromCharCode(tree >>> 24, (tree >>> 16) & 0xff, (tree >>> 8) & 0xff, tree & 0xff);

export const USER_KEYS_START = treePrefix(FIRST_USER_TREE);

/** Buffer's own class, which makes a part of a slab in half the time that `subarray` takes. */
const BufferView: new (memory: ArrayBuffer, start: number, length: number) => Buffer = Reflect.get(
  Buffer,
  Symbol.species,
);

/** Memory that many small copies share, since a buffer of its own is slow to make. */
class Slab {
  used = 0;
  readonly memory: ArrayBuffer;
  readonly bytes: Buffer;
  readonly view: DataView;

  constructor(size: number) {
    const bytes = Buffer.allocUnsafeSlow(size);
    this.bytes = bytes;
    this.memory = bytes.buffer;
    this.view = viewOf(this.bytes);
  }
}

const SLAB_SIZE = 2 ** 16;
let shared = new Slab(SLAB_SIZE);
const storedViews = new ViewCache();

/** Checks a cell, and gives a copy of its body without the last `trailer` bytes. */
export function openCell(where: string, key: ByteString, stored: Uint8Array, trailer = 0): Buffer {
  const { length } = stored;
  const size = key.length + length;
  const isSmall = size <= SLAB_SIZE / 4;
  if (isSmall && shared.used + size > SLAB_SIZE) shared = new Slab(SLAB_SIZE);
  const slab = isSmall ? shared : new Slab(size);
  const { used: start, view } = slab;
  slab.used += size;

  const body = writeByteString(key, slab.bytes, start);
  const end = copyWords(isSmall ? storedViews.of(stored) : viewOf(stored), 0, length, view, body) - CHECKSUM_LENGTH;
  if (end < body + trailer || hashWords(view, start, end) !== view.getUint32(end, true)) {
    throw damaged(where, `the checksum of an entry in tree ${view.getUint32(start)} is wrong`);
  }
  return new BufferView(slab.memory, body, end - trailer - body);
}

/** Where a cell is put together. */
export class CellBuffer {
  readonly #cell = new Scratch(2048);

  constructor(tree: TreeId) {
    this.#cell.view.setUint32(0, tree);
  }

  /** Makes room for a key and a body of `size` bytes in all, which go after the tree's prefix. */
  reserve(size: number): DataView {
    return this.#cell.reserve(PREFIX_LENGTH + size + CHECKSUM_LENGTH, PREFIX_LENGTH);
  }

  store(table: TableWriter, keyEnd: number, end: number, append: boolean): void {
    const { bytes, view } = this.#cell;
    view.setUint32(end, hashWords(view, 0, end), true);
    putValue(table, bytes, keyEnd, end + CHECKSUM_LENGTH, append);
  }
}
