// Merges sorted sources with a tree of losers, which takes one comparison for each level.
import { Bytes, compare, copy, sharedLength } from '../bytes';
import { Source } from '../entry';
import { outOfOrder } from '../host';
import { RunCursor } from '../runs/cursor';
import { RunFile, Stack } from '../runs/stack';
import { newSort, Sort } from './sort';

@unmanaged
export class Merge {
  /** The key of the entry last given. JavaScript reads this first field. */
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
  sources: Bytes = new Bytes();
  /** By node, the index of the source that lost there. Node 0 has the winner. */
  losers: Bytes = new Bytes();
  count: u32 = 0;
  lastStack: u32 = 0;

  @inline
  source(index: u32): Source {
    return load<Source>(this.sources.start + index * 4);
  }

  @inline
  get lt(): usize {
    return this.bounds.start + this.gteLength;
  }

  @inline
  get ltLength(): u32 {
    return this.bounds.length - this.gteLength;
  }

  add(source: Source): void {
    this.sources.push(changetype<u32>(source));
    this.count++;
  }

  @inline
  private precedes(a: Source, b: Source): bool {
    if (a.ended || b.ended) return b.ended;
    const order = compare(a.key, a.keyLength, b.key, b.keyLength);
    return order === 0 ? a.line > b.line : order < 0 !== this.reverse;
  }

  /** Gives the winner below a node. The sources are the leaves, from node `count` on. */
  private play(node: u32): u32 {
    if (node >= this.count) return node - this.count;
    const left = this.play(node * 2);
    const right = this.play(node * 2 + 1);
    const leftWins = this.precedes(this.source(left), this.source(right));
    store<u32>(this.losers.start + node * 4, leftWins ? right : left);
    return leftWins ? left : right;
  }

  private start(): void {
    for (let index: u32 = 0; index < this.count; index++) {
      const source = this.source(index);
      if (source.folder === 0) changetype<Sort>(source).advance();
      else if (this.reverse) changetype<RunCursor>(source).seekLast(this.lt, this.ltLength);
      else changetype<RunCursor>(source).seekFirst(this.bounds.start, this.gteLength, this.lt, this.ltLength);
    }
    this.losers.hold(this.count * 4);
    store<u32>(this.losers.start, this.play(1));
    this.current = this.source(load<u32>(this.losers.start));
  }

  /** A source moves on only when the next entry is wanted, since a scan often stops after the first. */
  @inline
  private replay(): void {
    let best = this.current;
    if (best.folder === 0) changetype<Sort>(best).advance();
    else if (this.reverse) changetype<RunCursor>(best).retreat();
    else changetype<RunCursor>(best).advance();
    const losers = this.losers.start;
    let winner = load<u32>(losers);
    for (let node = (winner + this.count) >> 1; node > 0; node >>= 1) {
      const other = load<u32>(losers + node * 4);
      if (!this.precedes(this.source(other), best)) continue;
      store<u32>(losers + node * 4, winner);
      winner = other;
      best = this.source(other);
    }
    store<u32>(losers, winner);
    this.current = best;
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

  @inline
  private relateToLast(entry: Source): void {
    const last = this.lastKey;
    const comparable = min(last.length, entry.keyLength);
    const shared = sharedLength(last.start, entry.key, comparable);
    const falls =
      shared < comparable ? load<u8>(entry.key + shared) < load<u8>(last.start + shared) : shared < last.length;
    if (falls && !this.reverse) outOfOrder();
    this.shared = shared;
    this.repeated = shared === entry.keyLength && shared === last.length && entry.stack === this.lastStack;
    this.lastStack = entry.stack;
    copy(last.hold(entry.keyLength) + shared, entry.key + shared, entry.keyLength - shared);
    last.length = entry.keyLength;
  }

  /** Once it has given false, it is not called again. */
  next(): bool {
    if (this.count === 0) return false;
    do {
      if (changetype<usize>(this.current) === 0) this.start();
      else this.replay();
      if (this.current.ended || this.isPastRange(this.current)) return false;
      this.read++;
    } while (this.isSkipped(this.current.line));
    this.relateToLast(this.current);
    return true;
  }

  free(): void {
    for (let index: u32 = 0; index < this.count; index++) {
      const source = this.source(index);
      if (source.folder === 0) changetype<Sort>(source).free();
      else changetype<RunCursor>(source).free();
    }
    this.lastKey.free();
    this.bounds.free();
    this.skip.free();
    this.sources.free();
    this.losers.free();
    heap.free(changetype<usize>(this));
  }
}

/** `bounds` has `gte` and then `lt`, which is not empty. */
export function newMerge(bounds: usize, gteLength: u32, ltLength: u32, reverse: bool): Merge {
  const merge = new Merge();
  merge.bounds.set(bounds, gteLength + ltLength);
  merge.gteLength = gteLength;
  merge.reverse = reverse;
  return merge;
}

/** Adds a stack's runs. Unless they are a sort's spills, which have lines, the newer of them hide the older. */
export function mergeStack(merge: Merge, stack: Stack, readAhead: u32, areSpills: bool): void {
  for (let run = stack.files; run < stack.filesEnd; run = changetype<RunFile>(run).runEnd) {
    const cursor = new RunCursor();
    cursor.owner = stack;
    cursor.folder = stack.folder;
    cursor.bucketLimit = stack.bucketLimit;
    cursor.stack = areSpills ? 0 : changetype<u32>(stack);
    cursor.line = ~merge.count;
    cursor.hasLines = areSpills;
    cursor.firstFile = run;
    cursor.readAhead = readAhead;
    merge.add(cursor);
  }
}

/** Adds the entries in memory that `list` names. */
export function mergeList(merge: Merge, list: Bytes): void {
  if (list.length > 0) merge.add(newSort(list));
}

export function skippedLines(merge: Merge): Bytes {
  return merge.skip;
}

export function freeMerge(merge: Merge): void {
  merge.free();
}
