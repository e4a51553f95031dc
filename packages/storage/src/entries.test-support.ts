// Generators of random entries, and simple reference implementations of what storage does with them.
import { createHash } from 'node:crypto';
import {
  ALL_KEYS,
  BatchWriter,
  BUCKETS,
  type ByteString,
  compareKeys,
  type KeyRange,
  type TreeEntry,
} from '@slicedb/encoding';
import type { Merge } from '@slicedb/kernels';
import fc from 'fast-check';
import type { StorageTuning, TreeSize } from './runs/run.ts';

export const LONGEST_INLINE_VALUE = 16_384;

export const mostly = <T>(weight: number, arbitrary: fc.Arbitrary<T>, ...rare: fc.Arbitrary<T>[]) =>
  fc.oneof({ weight, arbitrary }, ...rare);

/**
 * The lengths of these key prefixes straddle the kernels' boundaries: a sort word, a SIMD vector, a run's truncated
 * bound, a one-byte varint and the copy loop.
 */
const STEMS = [7, 8, 15, 16, 17, 63, 64, 65, 127, 128, 257].map((length) => 'k'.repeat(length));
const stems = mostly(
  60,
  fc.constantFrom('k', 'k', 'k', 'k', '\x10', '\xfe', `k${'\0'.repeat(9)}`, `k${'\xff'.repeat(70)}`, ...STEMS),
  fc.constantFrom('k'.repeat(5000), 'k'.repeat(70_000)),
);
const tails = fc.string({ unit: fc.constantFrom('\0', '\0', '\x01', 'a', 'k', '\x7f', '\x80', '\xff'), maxLength: 3 });

/** These keys often repeat, are prefixes of each other, and end in zero bytes. */
export const keys: fc.Arbitrary<ByteString> = fc.tuple(stems, tails).map(([stem, tail]) => stem + tail);

const valueLengths = mostly(
  40,
  fc.nat(40),
  fc.constantFrom(126, 127, 128, 256, 257, 1000),
  fc.constantFrom(LONGEST_INLINE_VALUE - 1, LONGEST_INLINE_VALUE, LONGEST_INLINE_VALUE + 1, 70_000),
);
const values = fc.tuple(valueLengths, fc.nat()).map(([length, fill]) => Buffer.alloc(length, `${fill}é`));

export const entries: fc.Arbitrary<TreeEntry> = fc.record({
  key: keys,
  bucket: fc.nat(BUCKETS - 1),
  value: fc.option(values, { nil: undefined, freq: 4 }),
});

export const listsOf = <T>(item: fc.Arbitrary<T>, maxLength: number) => fc.array(item, { maxLength, size: 'max' });

export const ranges: fc.Arbitrary<KeyRange> = fc.record({
  gte: mostly(2, keys, fc.constant(ALL_KEYS.gte)),
  lt: mostly(2, keys, fc.constant(ALL_KEYS.lt)),
});

export const tunings: fc.Arbitrary<StorageTuning> = fc.record({
  blockBytes: fc.constantFrom(1, 64, 300, 4096, 32_768),
  sectionBlocks: fc.constantFrom(1, 2, 5, 64),
  fileBytes: fc.constantFrom(1, 500, 5000, 2 ** 25, 2 ** 25),
  sortBytes: fc.constantFrom(1, 3000, 2 ** 24),
  stepEntries: fc.constantFrom(1, 7, 65_536),
});

/** Returns a seeded generator of integers below a limit, for inputs that are too large for fast-check to shrink. */
export function randomNumbers(seed: number): (limit: number) => number {
  let state = seed;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

export function batchOf(list: readonly (TreeEntry & { tree?: number; line?: number })[]): Buffer {
  const batch = new BatchWriter();
  for (const { tree = 0, key, bucket, value, line } of list) batch.add(tree, key, bucket, value, line);
  return batch.take();
}

export const byKey = (a: TreeEntry, b: TreeEntry): number => compareKeys(a.key, b.key);

/** Returns the last entry for each key, in key order. */
export const latest = <T extends TreeEntry>(list: readonly T[]): T[] =>
  [...new Map(list.map((entry) => [entry.key, entry])).values()].sort(byKey);

export const live = <T extends TreeEntry>(list: readonly T[], bucketLimit = BUCKETS): T[] =>
  latest(list).filter(({ value, bucket }) => value && bucket < bucketLimit);

export const within = <T extends TreeEntry>(list: readonly T[], { gte, lt }: KeyRange): T[] =>
  list.filter(({ key }) => key >= gte && key < lt);

export const sizeOf = (list: readonly TreeEntry[]): TreeSize => ({
  records: list.length,
  bytes: list.reduce((sum, { key, value }) => sum + key.length + (value?.length ?? 0), 0),
});

export function showBytes(bytes: Buffer | undefined): string | undefined {
  if (!bytes || bytes.length <= 40) return bytes?.toString('hex');
  return `${bytes.length} bytes, ${createHash('md5').update(bytes).digest('hex')}`;
}

/** Formats entries as lines of text, which compare much faster than buffers and make a short diff. */
export const shown = (list: readonly TreeEntry[]): string[] =>
  list.map(({ key, bucket, value }) => `${showBytes(Buffer.from(key, 'latin1'))} in ${bucket}: ${showBytes(value)}`);

export function collectAll(merge: Merge, stepEntries?: number, betweenSteps = () => {}): TreeEntry[] {
  const steps: TreeEntry[][] = [];
  merge.collect();
  for (let ended = false; !ended; betweenSteps()) {
    ended = merge.step(stepEntries) === 'ended';
    steps.push(merge.takeEntries());
  }
  return steps.flat();
}
