// Gives the entries of runs, memtables and sorts in order, and says how each key relates to the one before.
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
  /** The key of the entry last read. JavaScript reads this first field. */
  lastKey: Bytes = new Bytes(64);
  current: Source = changetype<Source>(0);
  /** How many bytes its key shares with the one before, and whether that entry hides it. */
  shared: u32 = 0;
  repeated: bool = false;
  /** Counts the entries, those that were skipped too. */
  read: u32 = 0;

  reverse: bool = false;
  /** The range, as `gte` and then `lt`. */
  bounds: Bytes = new Bytes(64);
  gteLength: u32 = 0;
  /** A bit for each line to skip. */
  skip: Bytes = new Bytes();
  sources: Tournament = changetype<Tournament>(0);
  /** Of the entry last given. */
  lastStack: u32 = 0;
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
    else if (source.kind === SourceKind.Partitions) changetype<PartitionedSort>(source).moveOn();
    else if (source.kind === SourceKind.Memory) {
      if (this.reverse) changetype<MemoryCursor>(source).seekLast(this.lt, this.ltLength);
      else changetype<MemoryCursor>(source).seekFirst(this.bounds.start, this.gteLength);
    } else if (this.reverse) changetype<RunCursor>(source).seekLast(this.lt, this.ltLength);
    else changetype<RunCursor>(source).seekFirst(this.bounds.start, this.gteLength, this.lt, this.ltLength);
  }

  /** Gives how much the first key shares with `lastKey`, which another merge may have left. */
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
    const falls =
      shared < comparable ? load<u8>(entry.key + shared) < load<u8>(last.start + shared) : shared < last.length;
    if (falls && !this.reverse) outOfOrder();
    return shared;
  }

  /** A source moves on only when the next entry is wanted, since a scan often stops after the first. */
  @inline
  private moveOn(): u32 {
    const source = this.current;
    if (source.kind === SourceKind.Sort) changetype<Sort>(source).advance();
    else if (source.kind === SourceKind.Partitions) changetype<PartitionedSort>(source).moveOn();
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
    // Most merges have no end, and their keys are all below the bound's first byte.
    if (load<u8>(entry.key) < load<u8>(this.lt)) return false;
    return compare(entry.key, entry.keyLength, this.lt, this.ltLength) >= 0;
  }

  @inline
  private isSkipped(line: u32): bool {
    return line >> 3 < this.skip.length && (load<u8>(this.skip.start + (line >> 3)) & (1 << (line & 7))) !== 0;
  }

  /** Once it has given false, it is not called again. */
  next(): bool {
    if (this.sources.count === 0) return false;
    const last = this.lastKey;
    let shared = u32.MAX_VALUE;
    let entry = this.current;
    do {
      const kept = changetype<usize>(entry) === 0 ? this.start() : this.moveOn();
      entry = this.current;
      if (entry.ended || this.isPastRange(entry)) return false;
      copy(last.hold(entry.keyLength) + kept, entry.key + kept, entry.keyLength - kept);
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

/** `bounds` has `gte` and then `lt`, which is not empty. */
export function newMergeIterator(bounds: usize, gteLength: u32, ltLength: u32, reverse: bool): MergeIterator {
  const iterator = new MergeIterator();
  iterator.bounds.set(bounds, gteLength + ltLength);
  iterator.gteLength = gteLength;
  iterator.reverse = reverse;
  iterator.sources = new Tournament(reverse);
  return iterator;
}

/** Adds a stack's runs. Unless they are a sort's spills, which have lines, the newer of them hide the older. */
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

/** Adds what a view at `seq` has of a memtable. It hides what is added after it. */
export function addMemtableSource(iterator: MergeIterator, table: Memtable, seq: f64): void {
  table.sortUpTo(seq);
  for (let segment: Segment | null = table.segments; segment; segment = changetype<Segment>(segment).earlier) {
    const cursor = new MemoryCursor();
    cursor.kind = SourceKind.Memory;
    cursor.folder = table.holder;
    cursor.stack = EVERY_STACK;
    cursor.line = ~iterator.sources.count;
    cursor.segment = changetype<Segment>(segment);
    cursor.seq = seq;
    iterator.sources.add(cursor);
  }
}

/** Adds the entries in memory that `list` names. */
export function addListSource(iterator: MergeIterator, list: Bytes): void {
  if (list.length > 0) iterator.sources.add(newSort(list));
}

export function addPartitionsSource(iterator: MergeIterator, partitions: Partitions): void {
  iterator.sources.add(newPartitionedSort(partitions));
}

export function skippedLines(iterator: MergeIterator): Bytes {
  return iterator.skip;
}

export function freeMergeIterator(iterator: MergeIterator): void {
  iterator.free();
}
