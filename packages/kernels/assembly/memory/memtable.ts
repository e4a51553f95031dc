// A memtable holds one tree's unflushed writes. Here a version is one write to a key, and a memtable has every version
// of each key. A write only appends a `Version` to the arena and its address to `history`. The search structures are
// built lazily, and only up to the reader's sequence number:
// - a point read adds versions to a chained hash table (`chains`);
// - a scan also adds keys to sorted segments (segment.ts).
import { Bytes, compare, copy, sharedLength } from '../bytes';
import { ENTRY_HEADER, LONGEST_INLINE_VALUE } from '../entry';
import { keyHashOf } from '../hash';
import { Arena } from './arena';
import { mergedSegment, Segment, sortedSegment } from './segment';
import { VERSION_HEADER, Version } from './version';

const FIRST_CHAINS: u32 = 16;
/** Segments are merged until each is at least this many times as large as the next newer one. That keeps them few. */
const SEGMENT_RATIO: u32 = 8;
/** `findChange` checks up to about this many recent writes one by one, which is faster than using the segments. */
const FEW_WRITES: u32 = 64;

/**
 * Returns how many bytes a value takes in a memtable. JavaScript keeps each large value, and the memtable stores only a
 * 4-byte number that identifies it.
 */
export function storedLength(valueLength: i32): u32 {
  return valueLength > LONGEST_INLINE_VALUE ? 4 : u32(max(valueLength, 0));
}

@unmanaged
export class Memtable {
  /** The id under which JavaScript keeps this memtable's large values. */
  sourceId: u32 = 0;
  arena: Arena = new Arena();
  /** The addresses of all versions, in commit order. */
  history: Bytes = new Bytes();
  /** The address of the first (oldest) version of each key in the hash table, in commit order. */
  firsts: Bytes = new Bytes();
  /** The hash table: the address of the `Version` at the head of each chain. */
  chains: Bytes = new Bytes();
  /** How many versions of `history` are in the hash table. */
  hashed: u32 = 0;
  /** How many keys of `firsts` are in the segments. */
  sorted: u32 = 0;
  /** How many versions of `history` are included in `sums`. */
  counted: u32 = 0;
  /** The newest segment, which links to the older ones. */
  segments: Segment | null = null;
  /** For each slice, how the counted writes change the tree's size. sizes.ts describes the layout. */
  sums: Bytes = new Bytes();

  @inline
  get count(): u32 {
    return this.history.length / 4;
  }

  @inline
  version(index: u32): Version {
    return load<Version>(this.history.start + index * 4);
  }

  /** Appends a write, and returns the address at which the caller must store its value. */
  add(key: usize, keyLength: u32, valueLength: i32, bucket: u32, seq: f64): usize {
    const version = changetype<Version>(
      this.arena.take(VERSION_HEADER + ENTRY_HEADER + keyLength + storedLength(valueLength)),
    );
    const entry = version.entry;
    version.seq = seq;
    entry.keyLength = keyLength;
    entry.valueLength = valueLength;
    entry.bucket = u16(bucket);
    copy(entry.key, key, keyLength);
    this.history.push(changetype<u32>(version));
    return entry.key + keyLength;
  }

  @inline
  private chainOf(keyHash: u32): usize {
    return this.chains.start + usize((u64(keyHash) * (this.chains.length / 4)) >> 32) * 4;
  }

  private link(first: Version): void {
    first.nextInChain = load<Version | null>(this.chainOf(first.keyHash));
    store<Version>(this.chainOf(first.keyHash), first);
  }

  private growChains(): void {
    const size = max(FIRST_CHAINS * 4, this.firsts.length * 4);
    memory.fill(this.chains.ensureCapacity(size), 0, size);
    this.chains.length = size;
    for (let at = this.firsts.start; at < this.firsts.end; at += 4) this.link(load<Version>(at));
  }

  private firstOf(key: usize, keyLength: u32, keyHash: u32): Version | null {
    let first: Version | null = load<Version | null>(this.chainOf(keyHash));
    while (first) {
      const entry = first.entry;
      const mayMatch = first.keyHash === keyHash && entry.keyLength === keyLength;
      if (mayMatch && sharedLength(entry.key, key, keyLength) === keyLength) break;
      first = first.nextInChain;
    }
    return first;
  }

  /** Adds the versions with sequence numbers up to `seq` to the hash table. */
  hashUpTo(seq: f64): void {
    for (; this.hashed < this.count && this.version(this.hashed).seq <= seq; this.hashed++) {
      if (this.firsts.length >= this.chains.length) this.growChains();
      const version = this.version(this.hashed);
      version.keyHash = keyHashOf(version.entry.key, version.entry.keyLength);
      const first = this.firstOf(version.entry.key, version.entry.keyLength, version.keyHash);
      if (first) version.linkAsNewest(first);
      else {
        version.older = null;
        version.jump = version;
        version.depth = 0;
        version.newest = version;
        this.link(version);
        this.firsts.push(changetype<u32>(version));
      }
    }
  }

  /** Returns the version of a key that a snapshot at `seq` sees, or null. */
  find(key: usize, keyLength: u32, keyHash: u32, seq: f64): Version | null {
    this.hashUpTo(seq);
    if (this.hashed === 0) return null;
    const first = this.firstOf(key, keyLength, keyHash);
    return first && first.seq <= seq ? first.visibleAt(seq) : null;
  }

  /** Adds the keys that were first written at or before `seq` to the sorted segments. */
  sortUpTo(seq: f64): void {
    this.hashUpTo(seq);
    const start = this.firsts.start + this.sorted * 4;
    let end = start;
    while (end < this.firsts.end && load<Version>(end).seq <= seq) end += 4;
    if (end === start) return;
    let segment = sortedSegment(start, u32(end - start) / 4, this.segments);
    this.sorted += segment.count;
    while (segment.earlier && changetype<Segment>(segment.earlier).count < segment.count * SEGMENT_RATIO) {
      segment = mergedSegment(segment, changetype<Segment>(segment.earlier));
    }
    this.segments = segment;
  }

  /**
   * Returns the address of a write after `since` to a key in a range, or 0. `bounds` holds the key `gte` followed by
   * the key `lt`.
   */
  findChange(bounds: usize, gteLength: u32, ltLength: u32, since: f64): usize {
    const lt = bounds + gteLength;
    if (this.count <= FEW_WRITES || this.version(this.count - FEW_WRITES).seq <= since) {
      for (let index = this.count; index > 0 && this.version(index - 1).seq > since; index--) {
        const entry = this.version(index - 1).entry;
        if (compare(entry.key, entry.keyLength, bounds, gteLength) < 0) continue;
        if (compare(entry.key, entry.keyLength, lt, ltLength) < 0) return changetype<usize>(this.version(index - 1));
      }
      return 0;
    }
    this.sortUpTo(Number.POSITIVE_INFINITY);
    for (let next: Segment | null = this.segments; next; next = changetype<Segment>(next).earlier) {
      const segment = changetype<Segment>(next);
      const end = segment.countBelow(lt, ltLength);
      for (let index = segment.countBelow(bounds, gteLength); index < end; index++) {
        const newest = segment.at(index).newest;
        if (newest.seq > since) return changetype<usize>(newest);
      }
    }
    return 0;
  }

  private unhash(version: Version): void {
    const first = changetype<Version>(this.firstOf(version.entry.key, version.entry.keyLength, version.keyHash));
    if (first !== version) {
      first.newest = changetype<Version>(version.older);
      return;
    }
    let link = this.chainOf(first.keyHash);
    while (load<Version>(link) !== first) link = load<usize>(link) + offsetof<Version>('nextInChain');
    store<Version | null>(link, first.nextInChain);
    this.firsts.length -= 4;
  }

  /** Drops the newest segments until at most `count` keys are sorted. */
  private unsortBeyond(count: u32): void {
    while (this.sorted > count) {
      const segment = changetype<Segment>(this.segments);
      this.sorted -= segment.count;
      this.segments = segment.earlier;
      heap.free(changetype<usize>(segment));
    }
  }

  /** Rolls back the writes with sequence numbers above `seq`. */
  forgetAfter(seq: f64): void {
    while (this.count > 0 && this.version(this.count - 1).seq > seq) {
      const version = this.version(this.count - 1);
      if (this.hashed === this.count) this.unhash(version);
      this.history.length -= 4;
      this.hashed = min(this.hashed, this.count);
      this.arena.rewindTo(changetype<usize>(version));
    }
    this.unsortBeyond(this.firsts.length / 4);
    if (this.counted > this.count) this.counted = 0;
  }

  free(): void {
    this.unsortBeyond(0);
    this.arena.rewindTo(0);
    heap.free(changetype<usize>(this.arena));
    this.history.free();
    this.firsts.free();
    this.chains.free();
    this.sums.free();
    heap.free(changetype<usize>(this));
  }
}

export function newMemtable(sourceId: u32): Memtable {
  const table = new Memtable();
  table.sourceId = sourceId;
  return table;
}

export function addWrite(table: Memtable, key: usize, keyLength: u32, valueLength: i32, bucket: u32, seq: f64): usize {
  return table.add(key, keyLength, valueLength, bucket, seq);
}

/** Returns the address of the version of a key that a snapshot at `seq` sees, or 0. */
export function findWrite(table: Memtable, key: usize, keyLength: u32, seq: f64): usize {
  return changetype<usize>(table.find(key, keyLength, keyHashOf(key, keyLength), seq));
}

export function findChange(table: Memtable, bounds: usize, gteLength: u32, ltLength: u32, since: f64): usize {
  return table.findChange(bounds, gteLength, ltLength, since);
}

export function forgetAfter(table: Memtable, seq: f64): void {
  table.forgetAfter(seq);
}

export function freeMemtable(table: Memtable): void {
  table.free();
}
