// The block cache, which holds data blocks and index nodes whose checksums have been verified. Blocks are packed into
// large segments in the order in which they are read. The oldest segment is evicted as a whole, so memory does not
// fragment. Any read may evict, so an address from the cache is valid only until the next read.
import { SLACK } from '../bytes';
import { checksumOf } from '../hash';
import { badBlock, readFile } from '../host';
import { Slot } from './node';

const LARGEST_SEGMENT: u32 = 1 << 18;
/** The hash table has about one chain for this many bytes of cache. */
const BYTES_PER_CHAIN: u32 = 2048;
const ITEM_HEADER: u32 = 24;
const SEGMENT_HEADER: u32 = 16;

/** The header of a cached block. The block follows at offset `ITEM_HEADER`, and `size` includes both. */
@unmanaged
class Item {
  folder: u32;
  file: u32;
  offset: u32;
  size: u32;
  next: Item | null;
}

/** The header of a segment. Its items follow from offset `SEGMENT_HEADER` up to offset `used`. */
@unmanaged
class Segment {
  used: u32;
  size: u32;
  newer: Segment | null;
}

let limit: u32 = 0;
let allocated: u32 = 0;
let oldest: Segment | null = null;
let newest: Segment | null = null;
/** The address of the hash table, an array of pointers to the first `Item` in each chain. */
let chains: usize = 0;
let chainShift: u32 = 0;

function chainOf(folder: u32, file: u32, offset: u32): usize {
  return chains + (((offset + file * 0x3779b97f + folder * 0x632be5ab) * 0x9e3779b1) >> chainShift) * 4;
}

function unlink(item: Item): void {
  let link = chainOf(item.folder, item.file, item.offset);
  while (load<Item>(link) !== item) link = load<usize>(link) + offsetof<Item>('next');
  store<Item | null>(link, item.next);
}

function dropOldest(): void {
  const segment = changetype<Segment>(oldest);
  const start = changetype<usize>(segment);
  for (let at = SEGMENT_HEADER; at < segment.used; at += changetype<Item>(start + at).size) {
    unlink(changetype<Item>(start + at));
  }
  allocated -= segment.size;
  oldest = segment.newer;
  if (!oldest) newest = null;
  heap.free(start);
}

function segmentWithRoom(needed: u32): Segment {
  const last = newest;
  if (last && last.used + needed <= last.size) return last;
  const size = max(min(LARGEST_SEGMENT, limit >> 3), SEGMENT_HEADER + needed);
  while (oldest && allocated + size > limit) dropOldest();
  const segment = changetype<Segment>(heap.alloc(size + SLACK));
  segment.used = SEGMENT_HEADER;
  segment.size = size;
  segment.newer = null;
  if (newest) changetype<Segment>(newest).newer = segment;
  else oldest = segment;
  newest = segment;
  allocated += size;
  return segment;
}

export function checkBlock(block: usize, folder: u32, file: u32, offset: u32, length: u32, checksum: u32): void {
  if (checksumOf(block, length, offset) !== checksum) badBlock(folder, file, offset);
}

/**
 * Reads a block into the cache, and returns its address. The arguments are a slot's fields rather than the `Slot`,
 * because the slot may be in the segment that this read evicts.
 */
function readIntoCache(folder: u32, file: u32, offset: u32, length: u32, checksum: u32): usize {
  const size = (ITEM_HEADER + length + 7) & ~7;
  const segment = segmentWithRoom(size);
  const item = changetype<Item>(changetype<usize>(segment) + segment.used);
  const block = changetype<usize>(item) + ITEM_HEADER;
  readFile(folder, file, offset, length, length, block);
  checkBlock(block, folder, file, offset, length, checksum);
  const chain = chainOf(folder, file, offset);
  item.folder = folder;
  item.file = file;
  item.offset = offset;
  item.size = size;
  item.next = load<Item | null>(chain);
  store<Item>(chain, item);
  segment.used += size;
  return block;
}

/** Returns the address of a block if it is cached, or else 0. */
// @inline
export function peek(folder: u32, file: u32, offset: u32): usize {
  let item: Item | null = load<Item | null>(chainOf(folder, file, offset));
  while (item && (item.offset !== offset || item.file !== file || item.folder !== folder)) item = item.next;
  return item ? changetype<usize>(item) + ITEM_HEADER : 0;
}

/** Returns the address of a block, and first reads it into the cache if necessary. */
export function cached(folder: u32, file: u32, slot: Slot): usize {
  const block = peek(folder, file, slot.offset);
  return block !== 0 ? block : readIntoCache(folder, file, slot.offset, slot.length, slot.checksum);
}

/** Sets the capacity of the cache, and empties it. */
export function setCacheSize(bytes: u32): void {
  while (oldest) dropOldest();
  limit = bytes;
  chainShift = clz(max<u32>(bytes / BYTES_PER_CHAIN, 16)) + 1;
  const tableSize = (1 << (32 - chainShift)) * 4;
  heap.free(chains);
  chains = heap.alloc(tableSize);
  memory.fill(chains, 0, tableSize);
}

export function cachedBytes(): u32 {
  return allocated;
}
