import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ALL_KEYS, BUCKETS, prepareHashing, type TreeEntry } from '@slicedb/encoding';
import { Keep, Stack } from '@slicedb/kernels';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Disk } from '../disk/disk.ts';
import { nodeDisk } from '../disk/node-disk.ts';
import { entries, listsOf, live, shown, sizeOf, tunings } from '../entries.test-support.ts';
import { DEFAULT_STORAGE_TUNING, type StorageTuning, type StoredTree, totalOf, withAdded } from '../runs/run.ts';
import { RunFolder } from '../runs/run-folder.ts';
import { scanAll, writeRun } from '../runs/runs.test-support.ts';
import { readSliceManifest } from '../runs/slice-manifest.ts';
import { ThreadCache } from '../runs/thread-cache.ts';
import { obsoleteFiles, VersionSet } from '../runs/version-set.ts';
import { Compactor } from './compactor.ts';
import { MergeJob } from './merge-job.ts';
import { hasTooMuchDead } from './policy.ts';

const root = mkdtempSync(join(tmpdir(), 'slicedb-compaction-'));
beforeAll(prepareHashing);
afterAll(() => {
  cache.closeFiles();
  rmSync(root, { recursive: true });
});

/** Uses real files but skips the syncs, which are slow. The simulation tests the order of syncs. */
const disk: Disk = {
  ...nodeDisk,
  open: (path, mode) => Object.assign(nodeDisk.open(path, mode), { sync() {}, async syncInBackground() {} }),
  renameDurably: nodeDisk.rename,
  syncDirectory() {},
};
const cache = ThreadCache.of(disk);
const TREES = [1, 2];

/** A version set with its compactor, and a model of what its trees should contain. */
class Slice {
  versionSet: VersionSet;
  compactor: Compactor;
  group = 0;
  readonly models = new Map<number, TreeEntry[]>(TREES.map((tree) => [tree, []]));

  constructor(tuning: StorageTuning) {
    const folder = new RunFolder(cache, mkdtempSync(join(root, 'slice-')));
    this.versionSet = new VersionSet(
      folder,
      { state: { store: 'test', slice: 0, epoch: 1, group: 0, groupCounts: [] }, nextFile: 1, trees: new Map() },
      tuning,
    );
    this.versionSet.commit([]);
    this.compactor = new Compactor(this.versionSet);
  }

  #withStack<T>(tree: number, work: (stack: Stack) => T): T {
    const stack = new Stack(cache.kernel, this.versionSet.folder, this.versionSet.tree(tree).runs);
    try {
      return work(stack);
    } finally {
      stack.free();
    }
  }

  async #add(tree: number, list: TreeEntry[], group: number, place: (added: StoredTree) => StoredTree): Promise<void> {
    const files = this.versionSet.newFiles();
    const keep = this.compactor.copyBoundary === undefined ? Keep.live : Keep.deletions;
    const writing = { tuning: this.versionSet.tuning, keep, group };
    const added = this.#withStack(tree, (beneath) => writeRun(cache.kernel, files, list, { ...writing, beneath }));
    await files.durable();
    this.versionSet.commit([[tree, place(added)]], files);
  }

  async write(tree: number, list: TreeEntry[]): Promise<void> {
    await this.#add(tree, list, ++this.group, (added) => withAdded(this.versionSet.tree(tree), added));
    this.models.set(tree, live([...this.models.get(tree), ...list]));
  }

  /** Inserts a copied run at the copy boundary, as a reslice does. `model` is the tree's expected contents. */
  async insertAtFence(tree: number, copy: TreeEntry[], model: TreeEntry[]): Promise<void> {
    const { copyBoundary } = this.compactor;
    await this.#add(tree, copy, copyBoundary, (added) => {
      const { runs } = this.versionSet.tree(tree);
      const above = runs.filter(({ group }) => group > copyBoundary);
      return { ...sizeOf(model), runs: [...above, ...added.runs, ...runs.slice(above.length)] };
    });
    this.models.set(tree, model);
  }

  truncate(tree: number): void {
    this.versionSet.commit([[tree, { records: 0, bytes: 0, runs: [] }]]);
    this.models.set(tree, []);
  }

  reopen(): void {
    const { folder, tuning, trees } = this.versionSet;
    this.compactor.close();
    this.versionSet = new VersionSet(new RunFolder(cache, folder.path), readSliceManifest(disk, folder.path), tuning);
    this.versionSet.sweep();
    this.compactor = new Compactor(this.versionSet);
    expect(this.versionSet.trees).toEqual(trees);
    expect(obsoleteFiles(folder, trees)).toEqual([]);
  }

  /** Compacts, and deletes each file as soon as the manifest drops it, as happens when no reader uses the file. */
  async step(count = 1, job: { step(): Promise<unknown> } = this.compactor): Promise<void> {
    for (let i = 0; i < count; i++) {
      const before = this.#listedFiles();
      await job.step();
      const after = this.#listedFiles();
      for (const number of before) if (!after.has(number)) this.versionSet.folder.remove(number);
    }
  }

  #listedFiles(): Set<number> {
    const runs = [...this.versionSet.trees.values()].flatMap((tree) => tree.runs);
    return new Set(runs.flatMap(({ files }) => files.map(({ number }) => number)));
  }

  async settle(): Promise<void> {
    for (let steps = 0; steps < 5000; steps++) if ((await this.compactor.step()).isIdle) return;
    throw new Error('Compaction does not end');
  }

  check(): void {
    for (const [tree, model] of this.models) {
      const stored = this.versionSet.tree(tree);
      const groups = stored.runs.map(({ group }) => group);
      this.#withStack(tree, (stack) => {
        expect(shown(scanAll(cache.kernel, [stack]))).toEqual(shown(model));
        expect(shown(scanAll(cache.kernel, [stack], ALL_KEYS, true))).toEqual(shown(model).reverse());
        expect(model.filter(({ key, value }) => !stack.get(key)?.equals(value))).toEqual([]);
      });
      expect(stored).toMatchObject(sizeOf(model));
      expect(groups).toEqual(groups.toSorted((a, b) => b - a));
      expect(new Set(stored.runs.map(({ id }) => id)).size).toBe(groups.length);
    }
  }

  expectTidy(tree: number): void {
    const { runs } = this.versionSet.tree(tree);
    expect(runs.length).toBeLessThanOrEqual(1);
    expect({ records: totalOf(runs, 'entries'), bytes: totalOf(runs, 'content') }).toEqual(
      sizeOf(this.models.get(tree)),
    );
  }
}

const smallFiles = fc
  .tuple(tunings, fc.constantFrom(300, 1500, 2 ** 25), fc.constantFrom(4, 1000))
  .map(([tuning, fileBytes, stepEntries]) => ({ ...tuning, fileBytes, stepEntries }));
const lists = listsOf(entries, 20);
const trees = fc.constantFrom(1, 1, 1, 2);

test('a merge of any neighbours changes no read, wherever it is stopped', async () => {
  const merges = fc.array(fc.record({ first: fc.nat(), width: fc.nat(), steps: fc.nat(12) }), { maxLength: 3 });
  const layers = fc.array(lists, { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(smallFiles, layers, merges, async (tuning, written, orders) => {
    const slice = new Slice(tuning);
    for (const list of written) await slice.write(1, list);
    for (const { first, width, steps } of orders) {
      const all = slice.versionSet.tree(1).runs;
      if (all.length === 0) return;
      const runs = all.slice(first % all.length).slice(0, 1 + (width % all.length));
      const job = new MergeJob(slice.versionSet, { tree: 1, runs, dropsDeletions: runs.at(-1) === all.at(-1) });
      for (let step = 0; step < steps && job.bytesLeft > 0; step++) {
        await slice.step(1, job);
        slice.check();
      }
      job.close();
      slice.reopen();
      slice.check();
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 30 });
});

test('any history of writes, steps, requests and stops reads as a map does, and settles', async () => {
  const events = fc.oneof(
    { weight: 10, arbitrary: fc.record({ write: trees, list: lists }) },
    { weight: 8, arbitrary: fc.record({ steps: fc.nat(5) }) },
    { weight: 2, arbitrary: fc.record({ request: trees }) },
    fc.record({ truncate: trees }),
    fc.record({ stop: fc.constantFrom('close', 'reopen') }),
  );
  const property = fc.asyncProperty(smallFiles, listsOf(events, 40), async (tuning, history) => {
    const slice = new Slice(tuning);
    for (const event of history) {
      if ('write' in event) await slice.write(event.write, event.list);
      else if ('steps' in event) await slice.step(event.steps);
      else if ('request' in event) slice.compactor.request([event.request]);
      else if ('truncate' in event) slice.truncate(event.truncate);
      else if (event.stop === 'close') slice.compactor.close();
      else slice.reopen();
      if ('steps' in event || 'stop' in event) slice.check();
    }
    await slice.settle();
    slice.check();
    for (const tree of slice.versionSet.trees.values()) {
      expect(tree.runs.length).toBeLessThanOrEqual(8);
      expect(hasTooMuchDead(tree, tuning)).toBe(false);
    }
    slice.compactor.request(TREES);
    await slice.settle();
    slice.check();
    for (const tree of TREES) slice.expectTidy(tree);
    expect(await slice.compactor.step()).toEqual({ isIdle: true, hasRequested: false, isUrgent: false });
  });
  await fc.assert(property, { seed: 2, numRuns: 25 });
});

test('a copy can go in at the copy boundary, beneath the deletions that came after it', async () => {
  const phases = listsOf(fc.record({ list: lists, steps: fc.nat(6) }), 9);
  const property = fc.asyncProperty(smallFiles, phases, lists, phases, async (tuning, before, other, after) => {
    const slice = new Slice(tuning);
    const play = async (phase: typeof before): Promise<void> => {
      for (const { list, steps } of phase) {
        await slice.write(1, list);
        await slice.step(steps);
      }
    };
    await play(before);
    const old = slice.models.get(1);
    slice.compactor.copyBoundary = slice.group;
    await play(after);
    await slice.settle();
    const later = after.flatMap(({ list }) => list);
    const copy = live([...other, ...later.map((entry) => ({ ...entry, value: Buffer.from('copied') }))]);
    await slice.insertAtFence(1, copy, live([...old, ...copy, ...later]));
    slice.compactor.copyBoundary = undefined;
    slice.check();
    await slice.settle();
    slice.check();
  });
  await fc.assert(property, { seed: 3, numRuns: 15 });
});

test('a request with a bucket limit drops those buckets, and what their entries hid', async () => {
  const property = fc.asyncProperty(smallFiles, listsOf(lists, 4), fc.nat(BUCKETS), async (tuning, written, limit) => {
    const slice = new Slice(tuning);
    for (const list of written) await slice.write(1, list);
    slice.models.set(1, live(slice.models.get(1), limit));
    slice.versionSet.commit([[1, { ...slice.versionSet.tree(1), ...sizeOf(slice.models.get(1)) }]]);
    slice.compactor.request([1], limit);
    await slice.settle();
    slice.check();
    slice.expectTidy(1);
  });
  await fc.assert(property, { seed: 4, numRuns: 20 });
});

test('a request that the copy boundary held up is met once the copy boundary is gone', async () => {
  const slice = new Slice(DEFAULT_STORAGE_TUNING);
  for (const key of ['a', 'b']) await slice.write(1, [{ key, bucket: 0, value: Buffer.from(key) }]);
  slice.compactor.copyBoundary = slice.group;
  slice.compactor.request([1]);
  expect(await slice.compactor.step()).toEqual({ isIdle: true, hasRequested: true, isUrgent: false });
  slice.compactor.copyBoundary = undefined;
  await slice.settle();
  slice.expectTidy(1);
});

test('closing while a step waits for its sync lists no deleted file', async () => {
  const slice = new Slice(DEFAULT_STORAGE_TUNING);
  for (const key of 'abcd') await slice.write(1, [{ key, bucket: 0, value: Buffer.from(key) }]);
  const step = slice.compactor.step();
  slice.compactor.close();
  await step;
  slice.check();
});
