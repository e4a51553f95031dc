// Iterates over runs, memtables and sorts in key order. For each entry it reports the prefix that the key shares with
// the previous key, and whether the entry is shadowed (hidden by a newer entry with the same key).
import { Bytes, compare, copy, sharedLength } from '../bytes';
import { EVERY_STACK, Source, SourceKind } from '../entry';
import { outOfOrder } from '../host';
import { MemoryCursor } from '../memory/cursor';
import { Memtable } from '../memory/memtable';
import { Segment } from '../memory/segment';
import { RunCursor } from '../runs/cursor';
import { RunFile, Stack } from '../runs/stack';
import { newPartitionedSort, PartitionedSort } from '../sorting/partitioned-sort';
import { Partitions } from '../sorting/partitions';
import { newSort, Sort } from '../sorting/sort';
import { Tournament } from './tournament';

@unmanaged
export class MergeIterator {
  /** The key of the last entry read. JavaScript reads this field by offset, so it must stay first. */
  lastKey: Bytes = new Bytes(64);
  current: Source = changetype<Source>(0);
  /** The length of the prefix that the current key shares with the previous one. */
  shared: u32 = 0;
  /** Whether an earlier entry with the same key shadows the current entry. */
  repeated: bool = false;
  /** The number of entries read, including skipped ones. */
  read: u32 = 0;

  reverse: bool = false;
  /** The key range: the bytes of `gte` followed by the bytes of `lt`. */
  bounds: Bytes = new Bytes(64);
  gteLength: u32 = 0;
  /** A bitmap of line numbers in a load's input. The entries from those lines are skipped. */
  skip: Bytes = new Bytes();
  sources: Tournament = changetype<Tournament>(0);
  /** The stack of the last entry returned that was not shadowed. */
  lastStack: u32 = 0;
  /** The key length of the last entry returned. */
  lastLength: u32 = 0;

  @inline
  get lt(): usize {
    return this.bounds.start + this.gteLength;
  }

  @inline
  get ltLength(): u32 {
    return this.bounds.length - this.gteLength;
  }

  private seek(source: Source): void {
    if (source.kind === SourceKind.Sort) changetype<Sort>(source).advance();
    else if (source.kind === SourceKind.Partitions) changetype<PartitionedSort>(source).advanceAcrossPartitions();
    else if (source.kind === SourceKind.Memory) {
      if (this.reverse) changetype<MemoryCursor>(source).seekLast(this.lt, this.ltLength);
      else changetype<MemoryCursor>(source).seekFirst(this.bounds.start, this.gteLength);
    } else if (this.reverse) changetype<RunCursor>(source).seekLast(this.lt, this.ltLength);
    else changetype<RunCursor>(source).seekFirst(this.bounds.start, this.gteLength, this.lt, this.ltLength);
  }

  /**
   * Positions every source, and returns the length of the prefix that the first key shares with `lastKey`. `lastKey` is
   * not empty if this merge continues the run file of an earlier merge.
   */
  private start(): u32 {
    const sources = this.sources;
    for (let index: u32 = 0; index < sources.count; index++) this.seek(sources.source(index));
    sources.start();
    this.current = sources.winner;
    return this.current.ended ? 0 : this.sharedWithLast(this.current);
  }

  @inline
  private sharedWithLast(entry: Source): u32 {
    const last = this.lastKey;
    const comparable = min(last.length, entry.keyLength);
    const shared = sharedLength(last.start, entry.key, comparable);
    const isBelowLast =
      shared < comparable ? load<u8>(entry.key + shared) < load<u8>(last.start + shared) : shared < last.length;
    if (isBelowLast && !this.reverse) outOfOrder();
    return shared;
  }

  /**
   * Advances the current source, and returns the length of the prefix that the next key shares with `lastKey`. A source
   * advances only when the next entry is requested, because a scan often stops after the first entry.
   */
  @inline
  private advanceCurrent(): u32 {
    const source = this.current;
    if (source.kind === SourceKind.Sort) changetype<Sort>(source).advance();
    else if (source.kind === SourceKind.Partitions) changetype<PartitionedSort>(source).advanceAcrossPartitions();
    else if (source.kind === SourceKind.Memory) changetype<MemoryCursor>(source).advance();
    else if (this.reverse) changetype<RunCursor>(source).retreat();
    else changetype<RunCursor>(source).advance();
    const shared = source.ended ? 0 : this.sharedWithLast(source);
    const sources = this.sources;
    if (sources.count === 1) return shared;
    sources.replay(this.lastKey, shared);
    this.current = sources.winner;
    return min(sources.shared, min(this.lastKey.length, this.current.keyLength));
  }

  @inline
  private isPastRange(entry: Source): bool {
    if (this.reverse) return compare(entry.key, entry.keyLength, this.bounds.start, this.gteLength) < 0;
    // Most merges have no upper bound. Their `lt` is 0xff, so the key's first byte settles the comparison.
    if (load<u8>(entry.key) < load<u8>(this.lt)) return false;
    return compare(entry.key, entry.keyLength, this.lt, this.ltLength) >= 0;
  }

  @inline
  private isSkipped(line: u32): bool {
    return line >> 3 < this.skip.length && (load<u8>(this.skip.start + (line >> 3)) & (1 << (line & 7))) !== 0;
  }

  /** Moves to the next entry, and returns false at the end. It must not be called again after that. */
  next(): bool {
    if (this.sources.count === 0) return false;
    const last = this.lastKey;
    let shared = u32.MAX_VALUE;
    let entry = this.current;
    do {
      const kept = changetype<usize>(entry) === 0 ? this.start() : this.advanceCurrent();
      entry = this.current;
      if (entry.ended || this.isPastRange(entry)) return false;
      copy(last.ensureCapacity(entry.keyLength) + kept, entry.key + kept, entry.keyLength - kept);
      last.length = entry.keyLength;
      shared = min(shared, kept);
      this.read++;
    } while (this.isSkipped(entry.line));
    this.shared = shared;
    const isSameKey = shared === entry.keyLength && shared === this.lastLength;
    this.repeated = isSameKey && (entry.stack === this.lastStack || this.lastStack === EVERY_STACK);
    if (!this.repeated) this.lastStack = entry.stack;
    this.lastLength = entry.keyLength;
    return true;
  }

  free(): void {
    for (let index: u32 = 0; index < this.sources.count; index++) {
      const source = this.sources.source(index);
      if (source.kind === SourceKind.Sort) changetype<Sort>(source).free();
      else if (source.kind === SourceKind.Partitions) changetype<PartitionedSort>(source).release();
      else if (source.kind === SourceKind.Run) changetype<RunCursor>(source).free();
      else heap.free(changetype<usize>(source));
    }
    this.lastKey.free();
    this.bounds.free();
    this.skip.free();
    this.sources.free();
    heap.free(changetype<usize>(this));
  }
}

/**
 * Creates an iterator over a key range. `bounds` holds the key `gte` followed by the key `lt`, which must not be empty.
 */
export function newMergeIterator(bounds: usize, gteLength: u32, ltLength: u32, reverse: bool): MergeIterator {
  const iterator = new MergeIterator();
  iterator.bounds.set(bounds, gteLength + ltLength);
  iterator.gteLength = gteLength;
  iterator.reverse = reverse;
  iterator.sources = new Tournament(reverse);
  return iterator;
}

/**
 * Adds each run of a stack as a source. Newer runs shadow older ones, unless `areSpills` is set. Spills are the
 * temporary runs of an external sort. Their entries store their input lines, and the entry with the highest line wins.
 */
export function addStackSource(iterator: MergeIterator, stack: Stack, readAhead: u32, areSpills: bool): void {
  for (let run = stack.files; run < stack.filesEnd; run = changetype<RunFile>(run).runEnd) {
    const cursor = new RunCursor();
    cursor.owner = stack;
    cursor.folder = stack.folder;
    cursor.bucketLimit = stack.bucketLimit;
    cursor.stack = areSpills ? 0 : changetype<u32>(stack);
    cursor.line = ~iterator.sources.count;
    cursor.hasLines = areSpills;
    cursor.firstFile = run;
    cursor.readAhead = readAhead;
    iterator.sources.add(cursor);
  }
}

/** Adds a memtable as a snapshot at `seq` sees it. Its entries shadow those of the sources that are added after it. */
export function addMemtableSource(iterator: MergeIterator, table: Memtable, seq: f64): void {
  table.sortUpTo(seq);
  for (let segment: Segment | null = table.segments; segment; segment = changetype<Segment>(segment).earlier) {
    const cursor = new MemoryCursor();
    cursor.kind = SourceKind.Memory;
    cursor.folder = table.sourceId;
    cursor.stack = EVERY_STACK;
    cursor.line = ~iterator.sources.count;
    cursor.segment = changetype<Segment>(segment);
    cursor.seq = seq;
    iterator.sources.add(cursor);
  }
}

/** Adds unsorted entries in the kernel's memory. `list` holds their addresses. */
export function addListSource(iterator: MergeIterator, list: Bytes): void {
  if (list.length > 0) iterator.sources.add(newSort(list));
}

export function addPartitionsSource(iterator: MergeIterator, partitions: Partitions): void {
  iterator.sources.add(newPartitionedSort(partitions));
}

/** Returns the bitmap of lines to skip, for JavaScript to fill. */
export function skippedLines(iterator: MergeIterator): Bytes {
  return iterator.skip;
}

export function freeMergeIterator(iterator: MergeIterator): void {
  iterator.free();
}
