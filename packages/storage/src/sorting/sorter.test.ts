import { addLine, type BatchEntry, emptyLineSet, MAX_KEY_BYTES, prepareHashing } from '@slicedb/encoding';
import { Keep, Kernel } from '@slicedb/kernels';
import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import type { DiskFile } from '../disk/disk.ts';
import {
  batchOf,
  byKey,
  collectAll,
  entries,
  listsOf,
  randomNumbers,
  shown,
  sizeOf,
  tunings,
} from '../entries.test-support.ts';
import { DEFAULT_STORAGE_TUNING, type StorageTuning } from '../runs/run.ts';
import { memoryFile } from '../runs/runs.test-support.ts';
import { Sorter } from './sorter.ts';

beforeAll(prepareHashing);

const kernel = new Kernel();
const STREAMS = [0, 17, 2 ** 31 + 17];

function withSorter(tuning: Partial<StorageTuning>, work: (sorter: Sorter, hasSpilled: () => boolean) => void): void {
  let opened = 0;
  const sorter = new Sorter(kernel, 2 ** 28, { ...DEFAULT_STORAGE_TUNING, ...tuning }, () => {
    opened++;
    return memoryFile();
  });
  try {
    work(sorter, () => opened > 0);
  } finally {
    sorter.clear();
  }
}

function plainSort(list: BatchEntry[], keep: Keep): BatchEntry[] {
  const sorted = list.toSorted((a, b) => byKey(a, b) || b.line - a.line);
  if (keep === Keep.all) return sorted;
  return sorted.filter(({ key, value }, i) => key !== sorted[i - 1]?.key && (value || keep === Keep.deletions));
}

/** Gives every entry a distinct line number, in shuffled order. */
function withLines(batches: Omit<BatchEntry, 'line'>[][]): BatchEntry[][] {
  let count = 0;
  return batches.map((batch) => batch.map((entry) => ({ ...entry, line: (++count * 1237) % 4099 })));
}

const streamEntries = fc.tuple(entries, fc.constantFrom(...STREAMS)).map(([entry, tree]) => ({ ...entry, tree }));
const batchLists = listsOf(listsOf(streamEntries, 60), 6).map(withLines);
const keeps = fc.constantFrom(...Object.values(Keep));

test('sorts each stream by key and falling line, without the skipped lines', () => {
  const property = fc.property(batchLists, tunings, keeps, fc.nat(5), (batches, tuning, keep, skipEvery) => {
    const all = batches.flat();
    const isSkipped = ({ line }: BatchEntry) => line % skipEvery === 1;
    const skip = emptyLineSet();
    for (const { line } of all.filter(isSkipped)) addLine(skip, line);
    withSorter(tuning, (sorter) => {
      for (const batch of batches) expect(sorter.add(batchOf(batch), 0)).toBe(batch.length);
      expect(sorter.streams).toEqual(STREAMS.filter((stream) => all.some(({ tree }) => tree === stream)));
      for (const stream of STREAMS) {
        const added = all.filter(({ tree }) => tree === stream);
        const counted = added.filter((entry) => !isSkipped(entry));
        const merge = sorter.take(stream);
        merge.keep(keep);
        merge.skip(skip);
        expect(shown(collectAll(merge, tuning.stepEntries))).toEqual(shown(plainSort(counted, keep)));
        expect(merge).toMatchObject({ read: added.length, ...sizeOf(plainSort(counted, Keep.live)) });
      }
    });
  });
  fc.assert(property, { seed: 1, numRuns: 120 });
});

test('takes more entries, and spills them, while a stream is being read', () => {
  const property = fc.property(batchLists, tunings, (batches, tuning) => {
    const waiting = batches.slice(2);
    let held = batches.slice(0, 2).flat();
    withSorter(tuning, (sorter) => {
      for (const batch of batches.slice(0, 2)) sorter.add(batchOf(batch), 0);
      const addMore = (): void => {
        const batch = waiting.shift() ?? [];
        sorter.add(batchOf(batch), 0);
        held.push(...batch);
      };
      for (const stream of [...STREAMS, ...STREAMS]) {
        const expected = plainSort(
          held.filter(({ tree }) => tree === stream),
          Keep.all,
        );
        held = held.filter(({ tree }) => tree !== stream);
        const merge = sorter.take(stream);
        merge.keep(Keep.all);
        expect(shown(collectAll(merge, 9, addMore))).toEqual(shown(expected));
      }
    });
  });
  fc.assert(property, { seed: 2, numRuns: 80 });
});

describe.each([
  { spills: false, sortBytes: 2 ** 28 },
  { spills: true, sortBytes: 1 },
  { spills: true, sortBytes: 2 ** 11 },
])('with room for $sortBytes bytes', ({ spills, sortBytes }) => {
  /** Adds the keys in four batches and checks the result. Each key's index in the list is its line and its value. */
  function expectSorted(keys: string[], firstLine = 0, padding = 0): void {
    const list = keys.map((key, line) => {
      return { tree: 0, key, bucket: 0, value: Buffer.from(String(line).padEnd(padding)), line };
    });
    withSorter({ sortBytes }, (sorter, hasSpilled) => {
      for (let at = 0, size = Math.ceil(list.length / 4); at < list.length; at += size) {
        sorter.add(batchOf(list.slice(at, at + size).map((entry) => ({ ...entry, line: 0 }))), firstLine + at, 1);
      }
      expect(hasSpilled()).toBe(spills);
      const merge = sorter.take(0);
      merge.keep(Keep.all);
      const found = collectAll(merge);
      const expected = plainSort(list, Keep.all);
      expect(found.length).toBe(expected.length);
      expect(found.findIndex(({ key, value }, i) => key !== expected[i].key || !value.equals(expected[i].value))).toBe(
        -1,
      );
    });
  }

  const random = randomNumbers(3);
  const anyBytes = (length: number) => String.fromCharCode(...Array.from({ length }, () => random(256)));

  test.each([
    ['random bytes', 40_000, () => `k${anyBytes(random(12))}`],
    ['digits behind a long prefix', 10_000, () => `${'customer/'.repeat(9)}${random(5000)}`],
    ['zeros of every length', 3000, () => `k${'\0'.repeat(random(40))}`],
    ['one far from the rest', 3000, () => (random(500) ? `k\0\0\0\0\0${anyBytes(2)}` : '\xfe')],
    ['the longest keys', 8, () => 'k'.repeat(MAX_KEY_BYTES - 2) + anyBytes(random(3))],
  ])('sorts many keys: %s', (_, length, key) => expectSorted(Array.from({ length }, key)));

  test('sorts groups with long common starts, whose keys come in order or nearly so', () => {
    const keys = Array.from({ length: 600 }, (_, group) => {
      const start = `k${anyBytes(7)}${'/'.repeat(group % 40)}`;
      const ends = Array.from({ length: 2 + random(group % 5 ? 6 : 90) }, () => anyBytes(random(3) * random(9))).sort();
      if (group % 2) ends.push(...ends.splice(random(ends.length), 1));
      return ends.map((end) => start + end);
    });
    expectSorted(keys.flat());
  });

  test('gives all the entries of a first key that fills several blocks', () =>
    expectSorted(Array(8).fill('k'), 0, 3000));

  test('orders lines on both sides of 2^31', () => expectSorted(Array(100).fill('k'), 2 ** 31 - 50));

  test('numbers the lines of a batch that it cuts into pieces', () => {
    expectSorted(
      Array.from({ length: 20 }, (_, i) => `k${i % 2}`),
      0,
      2 ** 20,
    );
  });
});

describe('partitions', () => {
  const random = randomNumbers(5);

  function fill(file: DiskFile, keyOf: (i: number) => string): { sorter: Sorter; keys: string[] } {
    const sorter = new Sorter(kernel, 2 ** 28, { ...DEFAULT_STORAGE_TUNING, sortBytes: 2 ** 15 }, () => file);
    const keys = Array.from({ length: 30_000 }, (_, i) => keyOf(i));
    for (let at = 0; at < keys.length; at += 500) {
      sorter.add(batchOf(keys.slice(at, at + 500).map((key) => ({ key, bucket: 0, value: Buffer.of(1) }))), at, 1);
    }
    return { sorter, keys };
  }

  test.each([
    ['scattered', () => `order/${random(1e9)}`, true],
    [
      'shorter than their common prefix, or beside it',
      () => (random(99) ? `k\0\0${random(1e6)}` : ['k', 'k\0', 'a', 'z'][random(4)]),
      true,
    ],
    ['rising', (i: number) => `order/${1e6 + i}`, false],
    ['falling', (i: number) => `order/${2e6 - i}`, false],
    ['half of them alike', () => (random(2) ? 'same' : String(random(1e9))), false],
  ])('sort keys that are %s', (_, keyOf, fitPartitions) => {
    const file = memoryFile();
    const write = vi.spyOn(file, 'write');
    const { sorter, keys } = fill(file, keyOf);
    expect(new Set(write.mock.calls.map(([[bytes]]) => bytes.length)).size === 1).toBe(fitPartitions);
    const merge = sorter.take(0);
    merge.keep(Keep.all);
    expect(collectAll(merge).map(({ key }) => key)).toEqual(keys.sort());
    sorter.clear();
  });

  test('notice a temporary file that has changed', () => {
    const file = memoryFile();
    const { sorter } = fill(file, () => String(random(1e9)));
    file.write([Buffer.from('changed')], 5000);
    expect(() => sorter.take(0).step()).toThrow('A temporary file is not as it was written');
    sorter.clear();
  });
});

test('reads its spills about once, even when keys have a long common prefix', () => {
  const own = new Kernel();
  own.exports.setCacheSize(2 ** 18);
  const file = memoryFile();
  const read = vi.spyOn(file, 'read');
  const sorter = new Sorter(own, 2 ** 20, DEFAULT_STORAGE_TUNING, () => file);
  let added = 0;
  for (let iteration = 0; iteration < 4; iteration++) {
    const keys = Array.from({ length: 200 }, (_, i) => `${'k'.repeat(5000)}${i}.${iteration}`);
    const batch = batchOf(keys.map((key) => ({ key, bucket: 0, value: undefined })));
    sorter.add(batch, 0);
    added += batch.length;
  }
  sorter.take(0).step();
  expect(read.mock.results.reduce((sum, { value }) => sum + value, 0)).toBeLessThan(4 * added);
});
