import { ALL_KEYS, BUCKETS, hasCode, justAfter, prepareHashing, sliceTable, type TreeEntry } from '@slicedb/encoding';
import { Keep, Kernel, Merge, Stack } from '@slicedb/kernels';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { nodeDisk } from '../disk/node-disk.ts';
import {
  batchOf,
  byKey,
  collectAll,
  entries,
  keys,
  latest,
  listsOf,
  live,
  mostly,
  ranges,
  showBytes,
  shown,
  sizeOf,
  tunings,
  within,
} from '../entries.test-support.ts';
import { Sorter } from '../sorting/sorter.ts';
import { DEFAULT_STORAGE_TUNING, EMPTY_TREE, type Run, totalOf, withAdded } from './run.ts';
import { RunScan } from './run-scan.ts';
import { RunWriter } from './run-writer.ts';
import { MemoryFiles, memoryFile, scanAll, writeRun } from './runs.test-support.ts';
import { ThreadCache } from './thread-cache.ts';

beforeAll(prepareHashing);

const kernel = new Kernel();

/** Trims a run as a partly finished compaction does. */
function trimmed(run: Run, from: string): Run[] {
  const [first, ...rest] = run.files.filter(({ lt }) => lt > from);
  return first ? [{ ...run, files: [{ ...first, gte: first.gte > from ? first.gte : from }, ...rest] }] : [];
}

const stackPlans = fc.record({
  /** The runs' entries, oldest run first. */
  layers: listsOf(
    fc.record({ list: listsOf(entries, 80), tuning: tunings, from: mostly(2, fc.constant(''), keys) }),
    4,
  ),
  bucketLimit: mostly(2, fc.constant(BUCKETS), fc.nat(BUCKETS)),
});

function build({ layers, bucketLimit }) {
  const files = new MemoryFiles();
  const runs = layers.flatMap(({ list, tuning, from }) =>
    writeRun(kernel, files, list, { tuning }).runs.flatMap((run) => trimmed(run, from)),
  );
  const counted = layers.flatMap(({ list, from }) => list.filter(({ key }) => key >= from));
  return { stack: new Stack(kernel, files, runs.reverse(), bucketLimit), model: live<TreeEntry>(counted, bucketLimit) };
}

function numbered(count: number, valueLength: number, step = 1): TreeEntry[] {
  const keyOf = (i: number) => `k${String(i * step).padStart(8, '0')}`;
  return Array.from({ length: count }, (_, i) => ({ key: keyOf(i), bucket: 0, value: Buffer.alloc(valueLength, i) }));
}

function stackOf(list: TreeEntry[], tuning = DEFAULT_STORAGE_TUNING, reader = kernel) {
  const files = new MemoryFiles();
  const { runs } = writeRun(reader, files, list, { tuning });
  return { files, stack: new Stack(reader, files, runs) };
}

const cacheSizes = fc.constantFrom(0, 3000, 2 ** 20);

describe('reading', () => {
  test('gets the newest live value of any key', () => {
    const property = fc.property(stackPlans, listsOf(keys, 30), cacheSizes, (plan, others, cacheSize) => {
      kernel.exports.setCacheSize(cacheSize);
      const { stack, model } = build(plan);
      const values = new Map(model.map(({ key, value }) => [key, value]));
      const written = plan.layers.flatMap(({ list }) => list.map(({ key }) => key));
      const asked = [...others, ...written.flatMap((key) => [key, justAfter(key), key.slice(0, -1)])];
      expect(asked.map((key) => showBytes(stack.get(key)))).toEqual(asked.map((key) => showBytes(values.get(key))));
      stack.free();
    });
    fc.assert(property, { seed: 1, numRuns: 80 });
  });

  test('scans any range of several stacks in both directions', () => {
    const planLists = fc.array(stackPlans, { maxLength: 3 });
    const property = fc.property(planLists, listsOf(ranges, 8), cacheSizes, (plans, some, cacheSize) => {
      kernel.exports.setCacheSize(cacheSize);
      const built = plans.map(build);
      const stacks = built.map(({ stack }) => stack);
      const all = built.flatMap(({ model }) => model);
      for (const range of [ALL_KEYS, ...some]) {
        // In both directions, a key that several stacks contain appears in the order of the stacks.
        const inRange = within(all, range);
        expect(shown(scanAll(kernel, stacks, range))).toEqual(shown(inRange.toSorted(byKey)));
        expect(shown(scanAll(kernel, stacks, range, true))).toEqual(shown(inRange.toSorted((a, b) => byKey(b, a))));
      }
      for (const stack of stacks) stack.free();
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });

  test('keeps the places of scans that take turns without a cache', () => {
    const scanPlans = fc.array(fc.record({ range: ranges, reverse: fc.boolean() }), { minLength: 2, maxLength: 4 });
    const property = fc.property(stackPlans, scanPlans, (plan, wanted) => {
      kernel.exports.setCacheSize(0);
      const { stack, model } = build(plan);
      const scans = wanted.map(({ range, reverse }) => new RunScan(kernel, [stack], range, reverse, 1));
      const found = scans.map(() => []);
      for (const { key } of [...model, { key: 'k' }]) {
        for (const [i, scan] of scans.entries()) found[i].push(scan.next());
        stack.get(key);
      }
      for (const [i, { range, reverse }] of wanted.entries()) {
        const expected = within(model, range);
        expect(shown(found[i].filter(Boolean))).toEqual(shown(reverse ? expected.reverse() : expected));
        scans[i].close();
      }
      stack.free();
    });
    fc.assert(property, { seed: 3, numRuns: 60 });
  });

  test("reads ahead, and leaves out other slices' entries", () => {
    const readAheads = fc.constantFrom(1, 200, 2 ** 17);
    const property = fc.property(stackPlans, ranges, readAheads, fc.nat(2), (plan, range, readAhead, slice) => {
      const { stack, model } = build(plan);
      const owners = sliceTable(3);
      const own = within(model, range).filter(({ bucket }) => owners[bucket] === slice);
      const merge = new Merge(kernel, range);
      merge.addStack(stack, readAhead);
      merge.onlySlice(owners, slice);
      expect(shown(collectAll(merge, 5))).toEqual(shown(own));
      expect(merge).toMatchObject({ ...sizeOf(own), foreign: within(model, range).length - own.length });
      merge.free();
      stack.free();
    });
    fc.assert(property, { seed: 4, numRuns: 60 });
  });

  test('reads no block for nearly all absent keys', () => {
    kernel.exports.setCacheSize(0);
    const { files, stack } = stackOf(numbered(5000, 20, 2));
    const absent = numbered(10_000, 0).filter((_, i) => i % 2 === 1 && i < 9999);
    expect(absent.filter(({ key }) => stack.get(key))).toEqual([]);
    // Without a cache, each look-up reads the root and one section before any block.
    const blockReads = files.reads - 2 * absent.length;
    expect(blockReads).toBeGreaterThanOrEqual(0);
    expect(blockReads).toBeLessThan(absent.length * 0.02);
    stack.free();
  });
});

describe('writing', () => {
  test('counts how each run changes the records and bytes beneath it', () => {
    const keeps = fc.constantFrom(Keep.live, Keep.deletions);
    const property = fc.property(listsOf(listsOf(entries, 80), 5), tunings, keeps, (lists, tuning, keep) => {
      const files = new MemoryFiles();
      let tree = EMPTY_TREE;
      let model: TreeEntry[] = [];
      for (const list of lists) {
        const beneath = new Stack(kernel, files, tree.runs);
        const added = writeRun(kernel, files, list, { tuning, keep, beneath });
        beneath.free();
        const stored = new Set(model.map(({ key }) => key));
        const needed = latest(list).filter(({ key, value }) => value || stored.has(key) || keep === Keep.deletions);
        tree = withAdded(tree, added);
        model = live([...model, ...list]);
        expect(totalOf(added.runs, 'entries')).toBe(needed.length);
        expect(tree).toMatchObject(sizeOf(model));
      }
      const stack = new Stack(kernel, files, tree.runs);
      expect(shown(scanAll(kernel, [stack]))).toEqual(shown(model));
      stack.free();
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  function writeInParts(parts: TreeEntry[][], tuning = DEFAULT_STORAGE_TUNING): TreeEntry[] {
    const files = new MemoryFiles();
    const sorter = new Sorter(kernel, 2 ** 28, DEFAULT_STORAGE_TUNING, memoryFile);
    const writer = new RunWriter(kernel, files, tuning);
    for (const part of parts) {
      sorter.add(batchOf(part), 0);
      writer.writeAll(sorter.take(0));
      sorter.clear();
    }
    const stack = new Stack(kernel, files, writer.finish(0));
    const found = scanAll(kernel, [stack]);
    writer.free();
    stack.free();
    return found;
  }

  test('makes one run of merges with consecutive key ranges', () => {
    const property = fc.property(
      listsOf(entries, 80).map((list) => live(list)),
      tunings,
      fc.nat(20),
      (list, tuning, size) => {
        const parts = list.map((_, i) => list.slice(i * (size + 1), (i + 1) * (size + 1)));
        expect(shown(writeInParts(parts, tuning))).toEqual(shown(list));
      },
    );
    fc.assert(property, { seed: 6, numRuns: 40 });
  });

  test('goes on after a merge whose last entry was left out', () => {
    const [first, last] = ['aa', 'bc'].map((key) => ({ key, bucket: 0, value: Buffer.from(key) }));
    const deletion = { key: 'bb', bucket: 0, value: undefined };
    expect(writeInParts([[first, deletion], [last]]).map(({ key }) => key)).toEqual(['aa', 'bc']);
  });
});

describe('the cache', () => {
  test.each([2 ** 15, 2 ** 18])('holds at most its %i bytes, and spares reads', (size) => {
    kernel.exports.setCacheSize(size);
    const list = numbered(3000, 300);
    const { files, stack } = stackOf(list);
    let most = 0;
    for (let i = 0; i < list.length; i++) {
      stack.get(list[(i * 1237) % list.length].key);
      most = Math.max(most, kernel.exports.cachedBytes());
    }
    expect(most).toBeLessThanOrEqual(size);
    expect(most).toBeGreaterThan(size / 2);
    for (let i = 0; i < 3; i++) stack.get(list[0].key);
    const { reads } = files;
    stack.get(list[0].key);
    expect(files.reads).toBe(reads);
    stack.free();
  });

  test.each([0, 2 ** 16])('of a thread follows a first claim of %i bytes', (size) => {
    const cache = ThreadCache.of({ ...nodeDisk });
    cache.claim({}, size);
    const { stack } = stackOf(numbered(3000, 300), DEFAULT_STORAGE_TUNING, cache.kernel);
    scanAll(cache.kernel, [stack]);
    expect(cache.kernel.exports.cachedBytes()).toBeLessThanOrEqual(size + 2 * DEFAULT_STORAGE_TUNING.blockBytes);
  });
});

describe('failures', () => {
  const tuning = { ...DEFAULT_STORAGE_TUNING, blockBytes: 100, sectionBlocks: 3, fileBytes: 1000 };

  test('a scan refuses a file with any byte changed, or cut short', () => {
    const list = [...numbered(40, 10), { key: 'large', bucket: 0, value: Buffer.alloc(16_385) }];
    const { files, stack } = stackOf(list, tuning);
    const isRefused = (reverse: boolean): boolean => {
      kernel.exports.setCacheSize(2 ** 16);
      try {
        return !scanAll(kernel, [stack], ALL_KEYS, reverse);
      } catch (error) {
        return hasCode(error, 'DB_VERIFY_BAD');
      }
    };
    for (const [number, file] of files.files.entries()) {
      for (let at = 0; at < file.length; at += at < 1000 || at > file.length - 1500 ? 1 : 500) {
        file[at] ^= 1 << (at % 8);
        expect(isRefused(at % 2 === 0), `byte ${at} of file ${number}`).toBe(true);
        file[at] ^= 1 << (at % 8);
      }
      files.files[number] = file.subarray(0, -1);
      expect(isRefused(false)).toBe(true);
      files.files[number] = file;
    }
    expect(shown(scanAll(kernel, [stack]))).toEqual(shown(list));
    stack.free();
  });

  test.each([false, true])('a scan that is asked again after a failed read is never short (reverse: %s)', (reverse) => {
    const list = numbered(40, 10);
    const { files, stack } = stackOf(list, tuning);
    kernel.exports.setCacheSize(2 ** 16);
    files.beforeRead = () => {
      if (files.reads === 4) throw new Error('The disk has failed');
    };
    const scan = new RunScan(kernel, [stack], ALL_KEYS, reverse, 1);
    const found: TreeEntry[] = [];
    const readOn = (): boolean => {
      try {
        for (let entry = scan.next(); entry; entry = scan.next()) found.push(entry);
        return true;
      } catch {
        return false;
      }
    };
    expect(readOn()).toBe(false);
    if (readOn()) expect(shown(found)).toEqual(shown(reverse ? list.toReversed() : list));
    scan.close();
    stack.free();
  });
});
