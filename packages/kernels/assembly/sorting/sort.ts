// An in-memory radix sort, most significant digit first. It orders entries by key, and equal keys by descending line.
//
// Sorting is bound by cache misses, so it never moves entries. It moves 12-byte items, each of which holds a word
// (eight key bytes as a big-endian number) and the entry's address. It also sorts lazily, from the front and only a
// little ahead of the reader, so that entries are still in the CPU cache when they are read.
import { Bytes, sharedLength } from '../bytes';
import { BatchEntry, LONGEST_INLINE_VALUE, Source, SourceKind } from '../entry';
import { listOfStream } from '../host';

const ITEM: u32 = 12;
/** A range of up to this many items is sorted by `sortByRank`, and a larger one is split by a digit. */
const FEW_ITEMS: u32 = 48;
const MIN_DIGIT_BITS: u32 = 8;
const MAX_DIGIT_BITS: u32 = 15;
/** How many items are sorted and prefetched ahead of the reader at a time. */
const LOOK_AHEAD: u32 = 64;
const CACHE_LINE: u32 = 64;
/** How many bytes past an entry's end are prefetched, because `copy` reads past the end. */
const READ_PAST: u32 = 30;

const counts = memory.data((1 << MAX_DIGIT_BITS) * 4);
/**
 * Scratch space for `sortByRank`: the words (with the top bit flipped, since SIMD compares them as signed), the
 * entries' addresses, and the number of items placed at each rank.
 */
const fewWords = memory.data((FEW_ITEMS + 8) * 8, 16);
const fewEntries = memory.data(FEW_ITEMS * 4);
const ranksTaken = memory.data(FEW_ITEMS + 16);
const SIGN: u64 = u64(1) << 63;

@unmanaged
class Item {
  word: u64;
  entry: BatchEntry;
}

function itemAt(address: usize): Item {
  return changetype<Item>(address);
}

/**
 * A special value for `Range.depth`, for a range whose keys have no bytes left to compare. The words of its items hold
 * the key's length and the entry's line, to break the tie.
 */
const TIES: u32 = u32.MAX_VALUE;
const RANGE: u32 = 16;

/** A range of items that is not sorted yet. Their keys share the first `depth` bytes. */
@unmanaged
class Range {
  start: usize;
  end: usize;
  depth: u32;
  /** Whether the items' words have been loaded for this depth. */
  hasWords: bool;
}

/** What `depthOfDifference` returns for items that are already sorted. */
const IN_ORDER: u32 = u32.MAX_VALUE;

/**
 * Returns the length of a prefix, at least `depth`, that all keys in a range share, or `IN_ORDER` if the keys already
 * ascend. Compound keys and index entries share long prefixes, and without this check the sort would need one pass for
 * every eight bytes of the prefix. Keys with the same prefix also often arrive in order.
 */
function depthOfDifference(start: usize, end: usize, depth: u32): u32 {
  let least = u32.MAX_VALUE;
  let isAscending = true;
  for (let at = start + ITEM; at < end; at += ITEM) {
    const earlier = itemAt(at - ITEM).entry;
    const later = itemAt(at).entry;
    const length = min(earlier.keyLength, later.keyLength);
    if (length <= depth) return depth;
    const shared = depth + sharedLength(earlier.key + depth, later.key + depth, length - depth);
    least = min(least, shared);
    isAscending = bool(
      u32(isAscending) & u32(shared < length) & u32(load<u8>(earlier.key + shared) < load<u8>(later.key + shared)),
    );
    if (least === depth && !isAscending) return depth;
  }
  return isAscending ? IN_ORDER : least;
}

/** Loads each item's word from offset `depth` of its key. Returns false if no key is longer than `depth`. */
function loadWords(start: usize, end: usize, depth: u32): bool {
  let longest: i32 = 0;
  for (let at = start; at < end; at += ITEM) {
    const entry = itemAt(at).entry;
    itemAt(at).word = entry.wordAt(depth);
    longest = max(longest, i32(entry.keyLength - depth));
  }
  return longest > 0;
}

/** Loads words that order otherwise equal keys: shorter keys first, and then higher lines first. */
function loadTies(start: usize, end: usize): void {
  for (let at = start; at < end; at += ITEM) {
    const entry = itemAt(at).entry;
    itemAt(at).word = (u64(entry.keyLength) << 32) | u64(~entry.line);
  }
}

/**
 * Returns how many of the `fewWords` before `end` are less than `word`. It reads up to seven words past `end`, which
 * the caller must fill with the highest value.
 */
// @inline
function rankOf(word: u64, end: usize): u32 {
  const wanted = i64x2.splat(word);
  let below = i64x2.splat(0);
  for (let at = fewWords; at < end; at += 64) {
    const first = i64x2.add(i64x2.gt_s(wanted, v128.load(at)), i64x2.gt_s(wanted, v128.load(at, 16)));
    const second = i64x2.add(i64x2.gt_s(wanted, v128.load(at, 32)), i64x2.gt_s(wanted, v128.load(at, 48)));
    below = i64x2.sub(below, i64x2.add(first, second));
  }
  return i32x4.extract_lane(below, 0) + i32x4.extract_lane(below, 2);
}

/**
 * Sorts a few items by word, and returns whether any words are equal. It places each item by counting the smaller
 * words. That is more work than an insertion sort but takes less time, because it has no branch to mispredict.
 */
function sortByRank(start: usize, end: usize): bool {
  let count: u32 = 0;
  for (let at = start; at < end; at += ITEM) {
    store<u64>(fewWords + count * 8, itemAt(at).word ^ SIGN);
    store<BatchEntry>(fewEntries + count * 4, itemAt(at).entry);
    store<u8>(ranksTaken + count++, 0);
  }
  const wordsEnd = fewWords + count * 8;
  const highest = i64x2.splat(i64.MAX_VALUE);
  v128.store(wordsEnd, highest);
  v128.store(wordsEnd, highest, 16);
  v128.store(wordsEnd, highest, 32);
  v128.store(wordsEnd, highest, 48);
  let ties: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const word = load<u64>(fewWords + index * 8);
    const rank = rankOf(word, wordsEnd);
    const taken = u32(load<u8>(ranksTaken + rank));
    store<u8>(ranksTaken + rank, taken + 1);
    ties |= taken;
    const item = itemAt(start + (rank + taken) * ITEM);
    item.word = word;
    item.entry = load<BatchEntry>(fewEntries + index * 4);
  }
  return ties !== 0;
}

/**
 * Sorts items by one digit of their words, with a counting sort through the buffer `spare`. Afterwards `counts` holds,
 * for each digit, the byte offset from `start` at which its items end.
 */
function distribute(start: usize, end: usize, spare: usize, least: u64, shift: u64, digits: u32): void {
  memory.fill(counts, 0, digits * 4);
  for (let at = start; at < end; at += ITEM) {
    const count = counts + usize((itemAt(at).word - least) >> shift) * 4;
    store<u32>(count, load<u32>(count) + ITEM);
  }
  for (let count = counts, sum: u32 = 0; count < counts + digits * 4; count += 4) {
    const size = load<u32>(count);
    store<u32>(count, sum);
    sum += size;
  }
  for (let at = start; at < end; at += ITEM) {
    const word = itemAt(at).word;
    const count = counts + usize((word - least) >> shift) * 4;
    const place = load<u32>(count);
    itemAt(spare + place).word = word;
    itemAt(spare + place).entry = itemAt(at).entry;
    store<u32>(count, place + ITEM);
  }
  memory.copy(start, spare, end - start);
}

/** A merge source that takes entries in any order, and returns them sorted. */
@unmanaged
export class Sort extends Source {
  /** The items, followed by a spare buffer of the same size for `distribute`. */
  room: Bytes = new Bytes();
  itemsEnd: usize = 0;
  /** The address of the next item to return. */
  at: usize = 0;
  /** The end of the items that are in their final order and have been prefetched. */
  ready: usize = 0;
  /** A stack of the `Range`s that remain to be sorted, with the leftmost on top. */
  ranges: Bytes = new Bytes(256);
  /** The prefetched bytes are stored here only so that the compiler does not remove the reads. */
  touched: u32 = 0;

  @inline
  push(start: usize, end: usize, depth: u32, hasWords: bool): void {
    if (end - start <= ITEM) return;
    const range = changetype<Range>(this.ranges.reserve(RANGE));
    range.start = start;
    range.end = end;
    range.depth = depth;
    range.hasWords = hasWords;
    this.ranges.length += RANGE;
  }

  makeRoom(count: u32): usize {
    return this.room.ensureCapacity(count * ITEM * 2);
  }

  /**
   * Starts a sort of `count` keys that share `depth` bytes. Returns the address of the items, for the caller to fill.
   */
  begin(count: u32, depth: u32): usize {
    const items = this.makeRoom(count);
    this.itemsEnd = items + count * ITEM;
    this.at = items;
    this.ready = items;
    this.push(items, this.itemsEnd, depth, false);
    return items;
  }

  beginBatch(batch: usize, count: u32, depth: u32): void {
    let entry = changetype<BatchEntry>(batch);
    for (let at = this.begin(count, depth); at < this.itemsEnd; at += ITEM) {
      itemAt(at).entry = entry;
      entry = changetype<BatchEntry>(entry.end);
    }
  }

  /** Pushes each series of items with equal words as a range, to be sorted by the next eight bytes of their keys. */
  private pushEqual(start: usize, end: usize, depth: u32): void {
    if (depth === TIES) return;
    for (let last = end; last > start; ) {
      let first = last - ITEM;
      while (first > start && itemAt(first - ITEM).word === itemAt(first).word) first -= ITEM;
      this.push(first, last, depth + 8, false);
      last = first;
    }
  }

  /**
   * Splits a range by the leading digit of its words, and pushes the parts. Text uses few of the 256 byte values, so a
   * one-byte digit would split it poorly. The digit has 8 to 15 bits, and is wider for more items.
   */
  private split(start: usize, end: usize, depth: u32): void {
    let least = u64.MAX_VALUE;
    let most: u64 = 0;
    for (let at = start; at < end; at += ITEM) {
      least = min(least, itemAt(at).word);
      most = max(most, itemAt(at).word);
    }
    if (least === most) {
      if (depth !== TIES) this.push(start, end, depth + 8, false);
      return;
    }
    const bits = min(max(31 - clz(u32(end - start) / ITEM), MIN_DIGIT_BITS), MAX_DIGIT_BITS);
    const shift = u64(max<i32>(64 - i32(clz(most - least)) - i32(bits), 0));
    const digits = u32((most - least) >> shift) + 1;
    distribute(start, end, this.itemsEnd, least, shift, digits);
    for (let count = counts + (digits - 1) * 4; count > counts; count -= 4) {
      this.push(start + load<u32>(count - 4), start + load<u32>(count), depth, true);
    }
    this.push(start, start + load<u32>(counts), depth, true);
  }

  private sortUpTo(limit: usize): void {
    const ranges = this.ranges;
    while (ranges.length > 0) {
      const range = changetype<Range>(ranges.end - RANGE);
      const start = range.start;
      const end = range.end;
      let depth = range.depth;
      if (start >= limit) return;
      ranges.length -= RANGE;
      if (!range.hasWords) {
        depth = depthOfDifference(start, end, depth);
        if (depth === IN_ORDER) continue;
        if (!loadWords(start, end, depth)) {
          loadTies(start, end);
          depth = TIES;
        }
      }
      if (end - start > FEW_ITEMS * ITEM) this.split(start, end, depth);
      else if (sortByRank(start, end)) this.pushEqual(start, end, depth);
    }
  }

  /**
   * Sorts the next items, and prefetches their entries. The entries are scattered in memory, and reading many in a
   * tight loop lets their cache misses overlap.
   */
  private prepare(): void {
    this.ready = min(this.at + LOOK_AHEAD * ITEM, this.itemsEnd);
    this.sortUpTo(this.ready);
    let touched: u32 = 0;
    for (let at = this.at; at < this.ready; at += ITEM) {
      const entry = itemAt(at).entry;
      // In a memtable, a large value is not stored after its key, so `entry.end` would be out of bounds.
      const last = (entry.valueLength > LONGEST_INLINE_VALUE ? entry.key : entry.end) + READ_PAST;
      touched |= load<u8>(min(changetype<usize>(entry) + CACHE_LINE, last)) | load<u8>(last);
      touched |= load<u8>(min(changetype<usize>(entry) + 2 * CACHE_LINE, last));
    }
    this.touched = touched;
  }

  /** Returns the next entry in order. At least one entry must be left. */
  @inline
  take(): BatchEntry {
    if (this.at === this.ready) this.prepare();
    this.at += ITEM;
    return itemAt(this.at - ITEM).entry;
  }

  @inline
  advance(): void {
    this.ended = this.at === this.itemsEnd;
    if (this.ended) return;
    const entry = this.take();
    this.setEntry(entry);
    this.line = entry.line;
  }

  free(): void {
    this.room.free();
    this.ranges.free();
    heap.free(changetype<usize>(this));
  }
}

/** Creates a sort of the entries whose addresses are in `list`. */
export function newSort(list: Bytes): Sort {
  const sort = new Sort();
  sort.kind = SourceKind.Sort;
  for (let from = list.start, to = sort.begin(list.length / 4, 0); from < list.end; from += 4, to += ITEM) {
    itemAt(to).entry = load<BatchEntry>(from);
  }
  return sort;
}

/**
 * Appends the address of each entry in a batch to the list for its stream, and returns the number of entries. It also
 * adds `lineOffset + i * lineStep` to the line of entry `i`.
 */
export function listEntries(batch: usize, length: u32, lineOffset: u32, lineStep: u32): u32 {
  let count: u32 = 0;
  let stream: u32 = 0;
  let list = changetype<Bytes>(0);
  for (let at = batch; at < batch + length; count++) {
    const entry = changetype<BatchEntry>(at);
    if (count === 0 || entry.stream !== stream) {
      stream = entry.stream;
      list = changetype<Bytes>(listOfStream(stream));
    }
    entry.line += lineOffset + count * lineStep;
    list.push(u32(at));
    at = entry.end;
  }
  return count;
}
