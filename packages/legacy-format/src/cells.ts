// Reads the cells of a slice's LMDB file, and verifies their checksums. A cell is one logical key and value, which may
// take several entries of the B-tree.
//
// A long key is split in two. Its start is stored as an entry called a link. The rest is stored under a prefix (`node`)
// made from the link's hash, and may be split again there. A large value is split into pieces, and each piece after the
// first is stored under the hash of the key.
import { createHash } from 'node:crypto';
import type { TreeId } from '@slicedb/core';
import {
  afterPrefix,
  type ByteString,
  hash32,
  justAfter,
  type KeyRange,
  toBytes,
  writeByteString,
} from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { LmdbTree, Slot } from './lmdb-tree.ts';

export const PREFIX_LENGTH = 4;
const CHECKSUM_LENGTH = 4;
const HASH_LENGTH = 20;
/**
 * A link is the first 1,900 bytes of a long key, followed by a zero byte. No other stored key is that long, so the link
 * sorts exactly where the long keys with that start belong.
 */
const LINK_LENGTH = 1901;
/** A stored value of exactly this length continues in another piece. */
const PIECE_LENGTH = 2 ** 20 - 24;
const NODE_LENGTH = PREFIX_LENGTH + HASH_LENGTH;
const PIECE_KEY_LENGTH = PREFIX_LENGTH + HASH_LENGTH + 2;

export const treePrefix = (tree: TreeId): ByteString =>
  String.fromCharCode(tree >>> 24, (tree >>> 16) & 0xff, (tree >>> 8) & 0xff, tree & 0xff);

const NODES = treePrefix(1);
const PIECES = treePrefix(3);

const hashOf = (key: ByteString): ByteString =>
  createHash('sha256').update(key, 'latin1').digest().toString('latin1', 0, HASH_LENGTH);

const pieceKey = (key: ByteString, piece: number): ByteString =>
  PIECES + hashOf(key) + String.fromCharCode(piece >>> 8, piece & 0xff);

export interface Cell {
  /** The whole key, which begins with its tree's prefix. */
  key: ByteString;
  body: Buffer;
}

/** The long keys behind one link. They all begin with `stem`, which is replaced by `node` in the B-tree. */
interface Level {
  node: ByteString;
  stem: ByteString;
}

const TOP: Level = { node: '', stem: '' };

const wholeKey = ({ node, stem }: Level, key: ByteString): ByteString => (node ? stem + key.slice(node.length) : key);

/**
 * Returns the range of B-tree keys that covers one level's part of a logical range, including links to deeper levels.
 */
function rangeAt({ node, stem }: Level, { gte, lt }: KeyRange): KeyRange {
  const start = gte.startsWith(stem) ? node + gte.slice(stem.length) : node;
  const end = lt.startsWith(stem) ? node + lt.slice(stem.length) : afterPrefix(node);
  const linkFor = (key: ByteString): ByteString => `${key.slice(0, LINK_LENGTH - 1)}\0`;
  return {
    gte: start.length < LINK_LENGTH ? start : linkFor(start),
    lt: end.length < LINK_LENGTH ? end : justAfter(linkFor(end)),
  };
}

/**
 * Returns whether half of the hash in `key` equals that half of the hash in `node`. Different hashes practically never
 * agree in a half, so a match means that one is a damaged copy of the other.
 */
function resembles(key: ByteString, node: ByteString): boolean {
  const middle = NODE_LENGTH - HASH_LENGTH / 2;
  return key.startsWith(node.slice(0, middle)) || key.startsWith(node.slice(middle), middle);
}

const scratch = Buffer.allocUnsafeSlow(4096);

function hasRightChecksum(key: ByteString, stored: Buffer): boolean {
  const size = key.length + stored.length;
  const cell = size <= scratch.length ? scratch : Buffer.allocUnsafeSlow(size);
  cell.set(stored, writeByteString(key, cell, 0));
  const end = size - CHECKSUM_LENGTH;
  return end >= key.length && hash32(new Uint8Array(cell.buffer, cell.byteOffset, end)) === cell.readUInt32LE(end);
}

export class Cells {
  readonly #tree: LmdbTree;
  readonly #where: string;

  constructor(tree: LmdbTree, where: string) {
    this.#tree = tree;
    this.#where = where;
  }

  *walk(range: KeyRange, reverse: boolean, level = TOP): Generator<Cell, undefined> {
    const { gte, lt } = rangeAt(level, range);
    const from = reverse ? lt : gte;
    const slots = this.#tree.walk(from, reverse);
    let slot = slots.next().value;
    if (reverse || slot?.key !== gte) this.#checkNeighbour(this.#tree.first(from, !reverse), level);
    for (; slot && (reverse ? slot.key >= gte : slot.key < lt); slot = slots.next().value) {
      if (slot.key.length === LINK_LENGTH) yield* this.walk(range, reverse, this.#below(slot.key, level));
      else yield this.#open(slot, level);
    }
    this.#checkNeighbour(slot, level);
  }

  #hasKeysUnder(node: ByteString): boolean {
    return this.#tree.first(node)?.key.startsWith(node) ?? false;
  }

  #below(link: ByteString, level: Level): Level {
    const node = NODES + hashOf(link);
    if (!this.#hasKeysUnder(node)) throw damaged(this.#where, 'a long key lacks its end');
    return { node, stem: wholeKey(level, link.slice(0, -1)) };
  }

  #open(slot: Slot, level: Level): Cell {
    const key = wholeKey(level, slot.key);
    const stored = this.#wholeValue(slot);
    if (!hasRightChecksum(key, stored)) {
      throw damaged(this.#where, `the checksum of an entry in tree ${toBytes(key).readUInt32BE()} is wrong`);
    }
    return { key, body: stored.subarray(0, stored.length - CHECKSUM_LENGTH) };
  }

  /** Joins the pieces of a value. A missing piece is detected later, by the checksum. */
  #wholeValue(slot: Slot): Buffer {
    const pieces = [this.#tree.value(slot)];
    while (pieces[pieces.length - 1].length === PIECE_LENGTH) {
      const next = this.#tree.find(pieceKey(slot.key, pieces.length));
      if (!next) break;
      pieces.push(this.#tree.value(next));
    }
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  /**
   * Checks an entry just outside a range. A damaged key may have left the range and still be in sorted order, so the
   * walk would otherwise miss it silently.
   */
  #checkNeighbour(slot: Slot | undefined, level: Level): void {
    if (slot && !this.#hasIntactKey(slot, level))
      throw damaged(this.#where, 'the key or checksum of an entry is wrong');
  }

  #hasIntactKey(slot: Slot, level: Level): boolean {
    const { key, leaf, index } = slot;
    const own = key.startsWith(level.node) ? level : TOP;
    // For a piece, or the rest of a long key under another link, the whole key is unknown here. So the checksum cannot
    // be computed, and only the key's form is checked.
    if (key.startsWith(PIECES)) return key.length === PIECE_KEY_LENGTH;
    if (key.startsWith(NODES) && own === TOP) {
      return key.length > NODE_LENGTH && (level === TOP || !resembles(key, level.node));
    }
    // The second piece is stored under the key's hash. If it is found, the key is intact, and the large value need not
    // be read.
    if (leaf.valueLength(index) === PIECE_LENGTH) return this.#tree.find(pieceKey(key, 1)) !== undefined;
    if (key.length === LINK_LENGTH) return this.#hasKeysUnder(NODES + hashOf(key));
    return hasRightChecksum(wholeKey(own, key), this.#tree.value(slot));
  }
}
