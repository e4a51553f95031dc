// A cell is one entry of a slice's table: a tree's id and a key, and then a body and a checksum of all three.
import { type ByteString, copyBytes, FIRST_USER_TREE, hashRange, type TreeId, writeByteString } from '@slicedb/core';
import type { TableWriter } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import { putValue } from './long-keys.ts';

export const PREFIX_LENGTH = 4;
export const CHECKSUM_LENGTH = 4;
/** The body of a record's cell is its value and then its bucket. */
export const BUCKET_LENGTH = 2;

export const treePrefix = (tree: TreeId): ByteString =>
  String.fromCharCode(tree >>> 24, (tree >>> 16) & 0xff, (tree >>> 8) & 0xff, tree & 0xff);

export const USER_KEYS_START = treePrefix(FIRST_USER_TREE);

const SLAB_SIZE = 2 ** 16;
let slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
let slabUsed = 0;

/**
 * Checks a cell, and gives a copy of its body without the last `trailer` bytes. Small copies share a slab, since a
 * buffer of its own is slow to make.
 */
export function openCell(where: string, key: ByteString, stored: Uint8Array, trailer = 0): Buffer {
  const size = key.length + stored.length;
  let bytes = slab;
  let start = slabUsed;
  if (size > SLAB_SIZE / 4) {
    bytes = Buffer.allocUnsafeSlow(size);
    start = 0;
  } else if (start + size > SLAB_SIZE) {
    bytes = slab = Buffer.allocUnsafeSlow(SLAB_SIZE);
    start = 0;
    slabUsed = size;
  } else {
    slabUsed += size;
  }

  const body = writeByteString(key, bytes, start);
  const end = copyBytes(stored, 0, stored.length, bytes, body) - CHECKSUM_LENGTH;
  if (end < body || hashRange(bytes, start, end) !== bytes.readUInt32LE(end)) {
    throw damaged(where, `the checksum of an entry in tree ${bytes.readUInt32BE(start)} is wrong`);
  }
  return bytes.subarray(body, end - trailer);
}

/** Where a cell is put together. */
export class CellBuffer {
  bytes = Buffer.allocUnsafeSlow(4096);
  readonly #tree: TreeId;

  constructor(tree: TreeId) {
    this.#tree = tree;
    this.bytes.writeUInt32BE(tree);
  }

  /** Makes room for a key and a body of `size` bytes in all, which go after the tree's prefix. */
  reserve(size: number): Buffer {
    if (PREFIX_LENGTH + size + CHECKSUM_LENGTH > this.bytes.length) {
      this.bytes = Buffer.allocUnsafeSlow(PREFIX_LENGTH + size + CHECKSUM_LENGTH + 4096);
      this.bytes.writeUInt32BE(this.#tree);
    }
    return this.bytes;
  }

  store(table: TableWriter, keyEnd: number, end: number, append: boolean): void {
    this.bytes.writeUInt32LE(hashRange(this.bytes, 0, end), end);
    putValue(table, this.bytes, keyEnd, end + CHECKSUM_LENGTH, append);
  }
}
