// Sorts the entries of a batch by key, and equal keys by falling line, moving only their offsets.
// It takes four key bytes at a time into an array beside the offsets, so the entries themselves, which lie far apart in
// memory, are touched once for each four bytes instead of once for each comparison.
import { ENTRY_HEADER, Field } from '@slicedb/encoding';

const FEW_ENTRIES = 6;
const FEW_WORDS = 48;

/** Compares two entries whose keys are known to agree on the first `depth` bytes. */
export function compareEntries(a: DataView, aAt: number, b: DataView, bAt: number, depth = 0): number {
  const aLength = a.getInt32(aAt + Field.keyLength, true);
  const bLength = b.getInt32(bAt + Field.keyLength, true);
  const length = Math.min(aLength, bLength);
  let i = depth;
  for (; i + 4 <= length; i += 4) {
    const aWord = a.getUint32(aAt + ENTRY_HEADER + i);
    const bWord = b.getUint32(bAt + ENTRY_HEADER + i);
    if (aWord !== bWord) return aWord < bWord ? -1 : 1;
  }
  for (; i < length; i++) {
    const difference = a.getUint8(aAt + ENTRY_HEADER + i) - b.getUint8(bAt + ENTRY_HEADER + i);
    if (difference !== 0) return difference;
  }
  return aLength - bLength || b.getUint32(bAt + Field.line, true) - a.getUint32(aAt + Field.line, true);
}

function differingBits(words: Int32Array, start: number, end: number): number {
  const first = words[start];
  let differing = 0;
  for (let i = start + 1; i < end; i++) differing |= words[i] ^ first;
  return differing;
}

/** A stretch that is in order as far as the four bytes at `depth` go. Those from `at` on may need more. */
interface Stretch {
  at: number;
  end: number;
  depth: number;
}

/** It sorts from the front and only as far as it is asked, so that the reader finds the entries still in the cache. */
export class RadixSort {
  readonly #view: DataView;
  readonly #offsets: Int32Array;
  readonly #words: Int32Array;
  readonly #spareOffsets: Int32Array;
  readonly #spareWords: Int32Array;
  readonly #counts = new Int32Array(256);
  readonly #stretches: Stretch[] = [];

  constructor(view: DataView, offsets: Int32Array) {
    this.#view = view;
    this.#offsets = offsets;
    this.#words = new Int32Array(offsets.length);
    this.#spareOffsets = new Int32Array(offsets.length);
    this.#spareWords = new Int32Array(offsets.length);
    this.#refine(0, offsets.length, 0);
  }

  /** Puts at least the first `count` offsets in their final order. */
  sortFirst(count: number): void {
    const words = this.#words;
    const stretches = this.#stretches;
    while (stretches.length > 0) {
      const stretch = stretches[stretches.length - 1];
      const { at, end } = stretch;
      if (at >= count) return;
      let to = at + 1;
      while (to < end && words[to] === words[at]) to++;
      stretch.at = to;
      if (to === end) stretches.pop();
      if (to - at > 1) this.#refine(at, to, stretch.depth + 4);
    }
  }

  /** Takes entries that agree on `depth` bytes a step further. */
  #refine(start: number, end: number, depth: number): void {
    if (end - start <= FEW_ENTRIES) {
      this.#insertEntries(start, end, depth);
    } else if (this.#loadWords(start, end, depth)) {
      this.#orderWords(start, end);
      this.#stretches.push({ at: start, end, depth });
    } else {
      const view = this.#view;
      this.#offsets.subarray(start, end).sort((a, b) => compareEntries(view, a, view, b, depth));
    }
  }

  #orderWords(start: number, end: number): void {
    const differing = differingBits(this.#words, start, end);
    if (differing === 0) return;
    if (end - start <= FEW_WORDS) this.#insertWords(start, end);
    else this.#sortWords(start, end, differing);
  }

  /** A key that has ended is filled with zeros. Gives false if all have ended. */
  #loadWords(start: number, end: number, depth: number): boolean {
    const view = this.#view;
    const offsets = this.#offsets;
    const words = this.#words;
    let any = false;
    for (let i = start; i < end; i++) {
      const left = view.getInt32(offsets[i] + Field.keyLength, true) - depth;
      const at = offsets[i] + ENTRY_HEADER + depth;
      let word = 0;
      if (left >= 4) word = view.getInt32(at);
      else for (let byte = 0; byte < left; byte++) word |= view.getUint8(at + byte) << (24 - byte * 8);
      words[i] = word;
      if (left > 0) any = true;
    }
    return any;
  }

  /** Least significant byte first, passing over the bytes that all words share. */
  #sortWords(start: number, end: number, differing: number): void {
    let inSpare = false;
    for (let shift = 0; shift < 32; shift += 8) {
      if (((differing >>> shift) & 0xff) === 0) continue;
      if (inSpare)
        this.#distribute(this.#spareWords, this.#spareOffsets, this.#words, this.#offsets, start, end, shift);
      else this.#distribute(this.#words, this.#offsets, this.#spareWords, this.#spareOffsets, start, end, shift);
      inSpare = !inSpare;
    }
    if (!inSpare) return;
    this.#words.set(this.#spareWords.subarray(start, end), start);
    this.#offsets.set(this.#spareOffsets.subarray(start, end), start);
  }

  #distribute(
    words: Int32Array,
    offsets: Int32Array,
    toWords: Int32Array,
    toOffsets: Int32Array,
    start: number,
    end: number,
    shift: number,
  ): void {
    const counts = this.#counts.fill(0);
    for (let i = start; i < end; i++) counts[(words[i] >>> shift) & 0xff]++;
    for (let byte = 0, at = start; byte < 256; byte++) {
      const count = counts[byte];
      counts[byte] = at;
      at += count;
    }
    for (let i = start; i < end; i++) {
      const to = counts[(words[i] >>> shift) & 0xff]++;
      toWords[to] = words[i];
      toOffsets[to] = offsets[i];
    }
  }

  #insertWords(start: number, end: number): void {
    const offsets = this.#offsets;
    const words = this.#words;
    for (let i = start + 1; i < end; i++) {
      const word = words[i];
      const offset = offsets[i];
      let to = i;
      for (; to > start && words[to - 1] >>> 0 > word >>> 0; to--) {
        words[to] = words[to - 1];
        offsets[to] = offsets[to - 1];
      }
      words[to] = word;
      offsets[to] = offset;
    }
  }

  #insertEntries(start: number, end: number, depth: number): void {
    const view = this.#view;
    const offsets = this.#offsets;
    for (let i = start + 1; i < end; i++) {
      const offset = offsets[i];
      let to = i;
      for (; to > start && compareEntries(view, offsets[to - 1], view, offset, depth) > 0; to--)
        offsets[to] = offsets[to - 1];
      offsets[to] = offset;
    }
  }
}
