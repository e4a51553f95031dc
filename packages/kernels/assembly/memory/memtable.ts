// One tree's writes that are not in a run, with every version of each key. Adding one only appends it. It is put in the
// hash table when someone reads by key, and sorted when someone scans, and then only as far as that reader can see.
import { Bytes, compare, copy, sharedLength } from '../bytes';
import { ENTRY_HEADER, LONGEST_INLINE_VALUE } from '../entry';
import { keyHashOf } from '../hash';
import { Arena } from './arena';
import { mergedSegment, Segment, sortedSegment } from './segment';
import { VERSION_HEADER, Version } from './version';

const FIRST_CHAINS: u32 = 16;
/** A segment is at least this many times as large as the next, so there are few. */
const SEGMENT_RATIO: u32 = 8;
/** Up to this many newer writes are quicker to look through than a range of the sorted ones. */
const FEW_WRITES: u32 = 64;

export function storedLength(valueLength: i32): u32 {
  return valueLength > LONGEST_INLINE_VALUE ? 4 : u32(max(valueLength, 0));
}

@unmanaged
export class Memtable {
  /** The id under which JavaScript keeps its large values. */
  holder: u32 = 0;
  arena: Arena = new Arena();
  /** Lists of addresses: all versions in commit order, and the first ones among those that are hashed. */
  history: Bytes = new Bytes();
  firsts: Bytes = new Bytes();
  chains: Bytes = new Bytes();
  /** How many versions are hashed, how many first ones are sorted, and how many versions are in `sums`. */
  hashed: u32 = 0;
  sorted: u32 = 0;
  counted: u32 = 0;
  segments: Segment | null = null;
  /** See sizes.ts. */
  sums: Bytes = new Bytes();

  @inline
  get count(): u32 {
    return this.history.length / 4;
  }

  @inline
  version(index: u32): Version {
    return load<Version>(this.history.start + index * 4);
  }

  /** Gives where the value goes. */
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
    memory.fill(this.chains.hold(size), 0, size);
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

  hashUpTo(seq: f64): void {
    for (; this.hashed < this.count && this.version(this.hashed).seq <= seq; this.hashed++) {
      if (this.firsts.length >= this.chains.length) this.growChains();
      const version = this.version(this.hashed);
      version.keyHash = keyHashOf(version.entry.key, version.entry.keyLength);
      const first = this.firstOf(version.entry.key, version.entry.keyLength, version.keyHash);
      if (first) version.follow(first);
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

  find(key: usize, keyLength: u32, keyHash: u32, seq: f64): Version | null {
    this.hashUpTo(seq);
    if (this.hashed === 0) return null;
    const first = this.firstOf(key, keyLength, keyHash);
    return first && first.seq <= seq ? first.visibleAt(seq) : null;
  }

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

  /** `gte` and then `lt` lie at `bounds`. */
  rangeChanged(bounds: usize, gteLength: u32, ltLength: u32, since: f64): bool {
    const lt = bounds + gteLength;
    if (this.count <= FEW_WRITES || this.version(this.count - FEW_WRITES).seq <= since) {
      for (let index = this.count; index > 0 && this.version(index - 1).seq > since; index--) {
        const entry = this.version(index - 1).entry;
        if (compare(entry.key, entry.keyLength, bounds, gteLength) < 0) continue;
        if (compare(entry.key, entry.keyLength, lt, ltLength) < 0) return true;
      }
      return false;
    }
    this.sortUpTo(Number.POSITIVE_INFINITY);
    for (let next: Segment | null = this.segments; next; next = changetype<Segment>(next).earlier) {
      const segment = changetype<Segment>(next);
      const end = segment.countBelow(lt, ltLength);
      for (let index = segment.countBelow(bounds, gteLength); index < end; index++) {
        if (segment.at(index).newest.seq > since) return true;
      }
    }
    return false;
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

  private unsortBeyond(count: u32): void {
    while (this.sorted > count) {
      const segment = changetype<Segment>(this.segments);
      this.sorted -= segment.count;
      this.segments = segment.earlier;
      heap.free(changetype<usize>(segment));
    }
  }

  forgetAfter(seq: f64): void {
    while (this.count > 0 && this.version(this.count - 1).seq > seq) {
      const version = this.version(this.count - 1);
      if (this.hashed === this.count) this.unhash(version);
      this.history.length -= 4;
      this.hashed = min(this.hashed, this.count);
      this.arena.takeBack(changetype<usize>(version));
    }
    this.unsortBeyond(this.firsts.length / 4);
    if (this.counted > this.count) this.counted = 0;
  }

  free(): void {
    this.unsortBeyond(0);
    this.arena.takeBack(0);
    heap.free(changetype<usize>(this.arena));
    this.history.free();
    this.firsts.free();
    this.chains.free();
    this.sums.free();
    heap.free(changetype<usize>(this));
  }
}

export function newMemtable(holder: u32): Memtable {
  const table = new Memtable();
  table.holder = holder;
  return table;
}

export function addWrite(table: Memtable, key: usize, keyLength: u32, valueLength: i32, bucket: u32, seq: f64): usize {
  return table.add(key, keyLength, valueLength, bucket, seq);
}

/** Gives the version that a view at `seq` has, or 0. */
export function findWrite(table: Memtable, key: usize, keyLength: u32, seq: f64): usize {
  return changetype<usize>(table.find(key, keyLength, keyHashOf(key, keyLength), seq));
}

export function rangeChanged(table: Memtable, bounds: usize, gteLength: u32, ltLength: u32, since: f64): bool {
  return table.rangeChanged(bounds, gteLength, ltLength, since);
}

export function forgetAfter(table: Memtable, seq: f64): void {
  table.forgetAfter(seq);
}

export function freeMemtable(table: Memtable): void {
  table.free();
}
