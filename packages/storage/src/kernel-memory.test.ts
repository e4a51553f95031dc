import { ALL_KEYS, prepareHashing, sliceTable } from '@slicedb/encoding';
import { Kernel, Merge, Stack } from '@slicedb/kernels';
import { beforeAll, expect, test } from 'vitest';
import { batchOf, collectAll, shown } from './entries.test-support.ts';
import { DEFAULT_STORAGE_TUNING, type Run } from './runs/run.ts';
import { RunScan } from './runs/run-scan.ts';
import { RunWriter } from './runs/run-writer.ts';
import { MemoryFiles, memoryFile, scanAll, writeRun } from './runs/runs.test-support.ts';
import { Sorter } from './sorting/sorter.ts';

beforeAll(prepareHashing);

const tuning = { ...DEFAULT_STORAGE_TUNING, blockBytes: 100, sectionBlocks: 2, fileBytes: 600, sortBytes: 1 };
const list = Array.from({ length: 40 }, (_, i) => {
  return { tree: 0, key: `P${'k'.repeat(50)}${100 + i}\0`, bucket: i, value: Buffer.alloc(i === 7 ? 17_000 : 9, i) };
});

/** Measures the memory in use by filling all free space with small allocations until the memory grows. */
function bytesInUse(kernel: Kernel): number {
  const { exports } = kernel;
  exports.setCacheSize(0);
  const size = kernel.bytes.length;
  const addresses: number[] = [];
  while (kernel.bytes.length === size) addresses.push(exports.allocate(0));
  const stride = addresses.at(-2) - addresses.at(-3);
  return size - addresses.length * stride;
}

function failing(): never {
  throw new Error('The disk has failed');
}

interface Setting {
  kernel: Kernel;
  files: MemoryFiles;
  stack: Stack;
  iteration: number;
}

function mergeRuns({ kernel, stack }: Setting, target = new MemoryFiles()): void {
  const merge = new Merge(kernel);
  const writer = new RunWriter(kernel, target, tuning);
  try {
    merge.addStack(stack, 300);
    merge.onlySlice(sliceTable(1), 0);
    writer.writeAll(merge);
    writer.finish(0);
  } finally {
    writer.free();
    merge.free();
  }
}

function sort({ kernel, stack, iteration }: Setting, openTemporary = memoryFile): void {
  const sorter = new Sorter(kernel, 2 ** 20, tuning, openTemporary);
  try {
    for (const tree of [0, 1, 0]) sorter.add(batchOf(list.map((entry) => ({ ...entry, tree }))), 0, 1);
    const merge = sorter.take(0);
    merge.skip({ bits: new Uint8Array(100) });
    merge.setPrefilter({ byTuple: true, takesAll: true, takesClashes: true, parents: [stack] });
    sorter.add(batchOf(list), 0, 1);
    if (iteration % 2 === 0) collectAll(merge);
    sorter.take(1).step(3);
  } finally {
    sorter.clear();
  }
}

const works: Record<string, (setting: Setting) => void> = {
  'look-ups': ({ stack, iteration }) => stack.get(list[iteration % list.length].key),
  scans: ({ kernel, stack, iteration }) => scanAll(kernel, [stack, stack], ALL_KEYS, iteration % 2 === 0),
  'scans that stop early': ({ kernel, stack, iteration }) => {
    const scan = new RunScan(kernel, [stack], ALL_KEYS, false, 1);
    for (let i = 0; i < iteration % 3; i++) scan.next();
    scan.close();
  },
  sorts: (setting) => sort(setting),
  merges: (setting) => mergeRuns(setting),
  'failed reads': (setting) => {
    const { kernel, files, stack, iteration } = setting;
    const last = files.reads + (iteration % 20);
    files.beforeRead = () => files.reads > last && failing();
    expect(() => scanAll(kernel, [stack])).toThrow('has failed');
    expect(() => mergeRuns(setting)).toThrow('has failed');
    expect(() => stack.get(list[0].key)).toThrow('has failed');
  },
  'failed writes': (setting) => {
    expect(() => mergeRuns(setting, Object.assign(new MemoryFiles(), { append: failing }))).toThrow('has failed');
    expect(() => sort(setting, () => ({ ...memoryFile(), write: failing }))).toThrow('has failed');
  },
};

function setUp(kernel: Kernel): { files: MemoryFiles; runs: Run[] } {
  const files = new MemoryFiles();
  kernel.exports.setCacheSize(0);
  return { files, runs: [list, list.slice(20)].flatMap((part) => writeRun(kernel, files, part, { tuning }).runs) };
}

test.each(Object.keys(works))('%s leave nothing behind', (name) => {
  const [few, many] = [20, 120].map((iterations) => {
    const kernel = new Kernel();
    const { files, runs } = setUp(kernel);
    for (let iteration = 0; iteration < iterations; iteration++) {
      const stack = new Stack(kernel, files, runs);
      works[name]({ kernel, files, stack, iteration });
      stack.free();
    }
    return bytesInUse(kernel);
  });
  // No allocation is smaller than 16 bytes, so a leak of one in every iteration would be twice this limit.
  expect(many - few).toBeLessThan(800);
});

test('all works at addresses past 2 GiB', () => {
  const kernel = new Kernel();
  kernel.exports.setCacheSize(0);
  // The system maps a page only when it is touched, so these allocations use almost no real memory.
  for (const size of [2 ** 28, 2 ** 22, 2 ** 16, 2 ** 10, 0]) {
    while (kernel.exports.allocate(size) >>> 0 < 2 ** 31);
  }
  const { files, runs } = setUp(kernel);
  const stack = new Stack(kernel, files, runs);
  expect(stack.address).toBeGreaterThan(2 ** 31);
  expect(shown(list.map((entry) => ({ ...entry, value: stack.get(entry.key) })))).toEqual(shown(list));
  expect(shown(scanAll(kernel, [stack], { gte: list[3].key, lt: list[30].key }))).toEqual(shown(list.slice(3, 30)));
  for (const name of ['sorts', 'merges']) works[name]({ kernel, files, stack, iteration: 0 });
});

test('long keys are found at low addresses of a memory that has grown past 2 GiB', () => {
  const kernel = new Kernel();
  const { files, runs } = setUp(kernel);
  while (kernel.bytes.length < 2 ** 31 + 2 ** 28) kernel.exports.allocate(2 ** 28);
  const stack = new Stack(kernel, files, runs);
  expect(list.filter(({ key }) => stack.get(key)).length).toBe(list.length);
});
