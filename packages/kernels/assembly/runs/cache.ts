// Checked blocks and nodes. They are packed into segments as they are read, and the oldest segment goes first, so
// memory never fragments. An address from here is good only until the next read.
import { SLACK } from '../bytes';
import { checksumOf } from '../hash';
import { badBlock, readFile } from '../host';
import { Slot } from './node';

const LARGEST_SEGMENT: u32 = 1 << 18;
const BYTES_PER_CHAIN: u32 = 2048;
const ITEM_HEADER: u32 = 24;
const SEGMENT_HEADER: u32 = 16;

/** The block follows. */
@unmanaged
class Item {
  folder: u32;
  file: u32;
  offset: u32;
  size: u32;
  next: Item | null;
}

/** The items follow. */
@unmanaged
class Segment {
  used: u32;
  size: u32;
  newer: Segment | null;
}

let limit: u32 = 0;
let held: u32 = 0;
let oldest: Segment | null = null;
let newest: Segment | null = null;
/** A hash table of chains of items. */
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
  held -= segment.size;
  oldest = segment.newer;
  if (!oldest) newest = null;
  heap.free(start);
}

function segmentWithRoom(needed: u32): Segment {
  const last = newest;
  if (last && last.used + needed <= last.size) return last;
  const size = max(min(LARGEST_SEGMENT, limit >> 3), SEGMENT_HEADER + needed);
  while (oldest && held + size > limit) dropOldest();
  const segment = changetype<Segment>(heap.alloc(size + SLACK));
  segment.used = SEGMENT_HEADER;
  segment.size = size;
  segment.newer = null;
  if (newest) changetype<Segment>(newest).newer = segment;
  else oldest = segment;
  newest = segment;
  held += size;
  return segment;
}

export function checkBlock(block: usize, folder: u32, file: u32, offset: u32, length: u32, checksum: u32): void {
  if (checksumOf(block, length, offset) !== checksum) badBlock(folder, file, offset);
}

/** It takes the slot's fields and not the slot, which may lie in the segment that goes. */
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

/** Gives 0 unless the cache has the block. */
// @inline
export function peek(folder: u32, file: u32, offset: u32): usize {
  let item: Item | null = load<Item | null>(chainOf(folder, file, offset));
  while (item && (item.offset !== offset || item.file !== file || item.folder !== folder)) item = item.next;
  return item ? changetype<usize>(item) + ITEM_HEADER : 0;
}

export function cached(folder: u32, file: u32, slot: Slot): usize {
  const block = peek(folder, file, slot.offset);
  return block !== 0 ? block : readIntoCache(folder, file, slot.offset, slot.length, slot.checksum);
}

/** Empties the cache too. */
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
  return held;
}
