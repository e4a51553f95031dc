// Sorts entries by key, and equal keys by falling line. Sorting is bound by cache misses, so it moves 12-byte items and
// never entries: 8 bytes of the key as a number, and the entry's address. It sorts from the front and only as far as
// the reader has come, so that the reader finds the entries still in the cache.
import { Bytes, sharedLength } from '../bytes';
import { BatchEntry, LONGEST_INLINE_VALUE, Source, SourceKind } from '../entry';
import { listOfStream } from '../host';

const ITEM: u32 = 12;
const FEW_ITEMS: u32 = 48;
const LEAST_DIGIT_BITS: u32 = 8;
const MOST_DIGIT_BITS: u32 = 15;
const LOOK_AHEAD: u32 = 64;
const CACHE_LINE: u32 = 64;
/** How far behind an entry its copying reads. */
const READ_PAST: u32 = 30;

const counts = memory.data((1 << MOST_DIGIT_BITS) * 4);
/** Of a few items: their words as signed numbers, their entries, and how many have taken each rank. */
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

/** The depth of items whose keys have ended, and whose words are their lengths and lines. */
const TIES: u32 = u32.MAX_VALUE;
const RANGE: u32 = 16;

/** Items that are not in order yet. Their keys agree on `depth` bytes. */
@unmanaged
class Range {
  start: usize;
  end: usize;
  depth: u32;
  hasWords: bool;
}

/** What `depthOfDifference` gives for items that need no sorting. */
const IN_ORDER: u32 = u32.MAX_VALUE;

/**
 * On how many bytes the keys really agree. Compound keys and index entries share long starts, which would otherwise be
 * passed a word at a time, and those with one start often come in order.
 */
function depthOfDifference(start: usize, end: usize, depth: u32): u32 {
  let least = u32.MAX_VALUE;
  let rises = true;
  for (let at = start + ITEM; at < end; at += ITEM) {
    const earlier = itemAt(at - ITEM).entry;
    const later = itemAt(at).entry;
    const length = min(earlier.keyLength, later.keyLength);
    if (length <= depth) return depth;
    const shared = depth + sharedLength(earlier.key + depth, later.key + depth, length - depth);
    least = min(least, shared);
    rises = bool(
      u32(rises) & u32(shared < length) & u32(load<u8>(earlier.key + shared) < load<u8>(later.key + shared)),
    );
    if (least === depth && !rises) return depth;
  }
  return rises ? IN_ORDER : least;
}

/** Gives false if all keys have ended. */
function loadWords(start: usize, end: usize, depth: u32): bool {
  let longest: i32 = 0;
  for (let at = start; at < end; at += ITEM) {
    const entry = itemAt(at).entry;
    itemAt(at).word = entry.wordAt(depth);
    longest = max(longest, i32(entry.keyLength - depth));
  }
  return longest > 0;
}

function loadTies(start: usize, end: usize): void {
  for (let at = start; at < end; at += ITEM) {
    const entry = itemAt(at).entry;
    itemAt(at).word = (u64(entry.keyLength) << 32) | u64(~entry.line);
  }
}

/** How many of `fewWords` before `end`, or up to seven behind it, are below the word. */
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
 * Orders a few items, and says whether any have equal words. Counting the smaller words for each is more work than an
 * insertion sort, but takes less time, as it has no branch that the processor would guess wrong.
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

/** Orders items by a digit of their words. Afterwards `counts` has where each digit's items end, from `start`. */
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

@unmanaged
export class Sort extends Source {
  /** The items, and as much spare room. */
  room: Bytes = new Bytes();
  itemsEnd: usize = 0;
  /** The next item to give, and the end of those that are in their final order and were touched. */
  at: usize = 0;
  ready: usize = 0;
  /** A stack, with the first range on top. */
  ranges: Bytes = new Bytes(256);
  /** Only there so that the compiler keeps the reads that fill it. */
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
    return this.room.hold(count * ITEM * 2);
  }

  /** Begins a sort of keys that agree on `depth` bytes, and gives where their items go. */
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

  /** Takes each stretch of equal words a word further. */
  private pushEqual(start: usize, end: usize, depth: u32): void {
    if (depth === TIES) return;
    for (let last = end; last > start; ) {
      let first = last - ITEM;
      while (first > start && itemAt(first - ITEM).word === itemAt(first).word) first -= ITEM;
      this.push(first, last, depth + 8, false);
      last = first;
    }
  }

  /** Text uses few of a byte's values, so a digit is as wide as the number of items makes worthwhile. */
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
    const bits = min(max(31 - clz(u32(end - start) / ITEM), LEAST_DIGIT_BITS), MOST_DIGIT_BITS);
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

  /** Sorted entries lie all over memory. Reading many in a tight loop lets their cache misses overlap. */
  private prepare(): void {
    this.ready = min(this.at + LOOK_AHEAD * ITEM, this.itemsEnd);
    this.sortUpTo(this.ready);
    let touched: u32 = 0;
    for (let at = this.at; at < this.ready; at += ITEM) {
      const entry = itemAt(at).entry;
      // A memtable's entry does not have a large value behind it.
      const last = (entry.valueLength > LONGEST_INLINE_VALUE ? entry.key : entry.end) + READ_PAST;
      touched |= load<u8>(min(changetype<usize>(entry) + CACHE_LINE, last)) | load<u8>(last);
      touched |= load<u8>(min(changetype<usize>(entry) + 2 * CACHE_LINE, last));
    }
    this.touched = touched;
  }

  /** There must be one left. */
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
    this.standAt(entry);
    this.line = entry.line;
  }

  free(): void {
    this.room.free();
    this.ranges.free();
    heap.free(changetype<usize>(this));
  }
}

/** `list` has the addresses of the entries. */
export function newSort(list: Bytes): Sort {
  const sort = new Sort();
  sort.kind = SourceKind.Sort;
  for (let from = list.start, to = sort.begin(list.length / 4, 0); from < list.end; from += 4, to += ITEM) {
    itemAt(to).entry = load<BatchEntry>(from);
  }
  return sort;
}

/** Lists a batch's entries by stream, and gives their number. Their lines rise by `lineOffset`, and `lineStep` each. */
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
