// Writes a new store from the contents of another, for backups, copies and salvages. Migration uses `fill` too.
import type { SalvageTarget, TreeId, View } from '@slicedb/core';
import { BatchWriter, sliceTable, type TreeEntry } from '@slicedb/encoding';
import type { Host } from '../host/host.ts';
import type { Tuning } from '../host/tuning.ts';
import { nameDamage } from '../read/name-damage.ts';
import { SliceView } from '../read/slice-view.ts';
import { Router } from '../router.ts';
import { copyRuns, sourcesOfSlices } from '../slices/copy-runs.ts';
import { createStore, INITIAL_FLUSH_POINT } from '../slices/create.ts';
import type { Slices } from '../slices/slices.ts';

const PAGE_WRITES = 8192;

/** Splits entries by slice, and sends each slice its batch. */
async function distribute(
  slices: Slices,
  entries: Iterable<[TreeId, Iterable<TreeEntry>]>,
  send: (slice: number, batch: Buffer) => Promise<void>,
): Promise<void> {
  const owners = sliceTable(slices.count);
  const writers = Array.from({ length: slices.count }, () => new BatchWriter());
  for (const [tree, list] of entries)
    for (const { key, bucket, value } of list) writers[owners[bucket]].add(tree, key, bucket, value);
  await slices.each(async (slice) => {
    if (writers[slice].length > 0) await send(slice, writers[slice].take());
  });
}

/** Sends the next entries of a tree, in key order, to the slices. They become visible with `finishFilling`. */
export const fill = (slices: Slices, tree: TreeId, entries: TreeEntry[]): Promise<void> =>
  distribute(slices, [[tree, entries]], (slice, batch) => slices.call(slice, 'fill', tree, batch));

export const finishFilling = (slices: Slices): Promise<unknown> =>
  slices.each((slice) => slices.change(slice, 'finishFilling'));

/** Has the slices copy the view's run files directly, and then sends them the view's unflushed writes. */
async function copyView(
  slices: Slices,
  view: SliceView,
  trees: TreeId[],
  onCopied: (entries: number) => void,
): Promise<void> {
  const sources = sourcesOfSlices(view.version.layout.slices.length, slices.count);
  slices.nameDamageWith((error) => nameDamage(error, view));
  for (const tree of trees)
    await copyRuns(slices, { tree, stored: view.runsAt(tree), group: INITIAL_FLUSH_POINT.group, sources }, onCopied);
  const recent: [TreeId, TreeEntry[]][] = [];
  for (const tree of trees) for await (const page of view.recentWrites(tree, PAGE_WRITES)) recent.push([tree, page]);
  await distribute(slices, recent, (slice, batch) => slices.call(slice, 'applyWrites', batch));
  onCopied(recent.reduce((sum, [, entries]) => sum + entries.filter(({ value }) => value).length, 0));
}

/** Creates a store that is filled with another's entries. `erase` deletes its files if the copy is abandoned. */
export async function createCopyTarget(
  host: Host,
  sliceCount: number,
  tuning: Tuning,
  erase: () => void,
): Promise<SalvageTarget> {
  const abandon = (): void => {
    try {
      erase();
    } finally {
      host.release();
    }
  };
  const slices = await createStore(host, sliceCount, tuning, 'copying').catch((error: unknown) => {
    abandon();
    throw error;
  });
  return {
    add: (tree, entries) => fill(slices, tree, entries),
    async addTrees(view: View, trees, onCopied) {
      if (view instanceof SliceView) await copyView(slices, view, trees, onCopied);
      return view instanceof SliceView;
    },
    async finish() {
      await finishFilling(slices);
      slices.save({ state: 'ready' });
      await slices.stop(false);
      host.release();
    },
    async open() {
      await finishFilling(slices);
      await slices.watermarkPublisher.begin(INITIAL_FLUSH_POINT);
      const router = new Router(slices, INITIAL_FLUSH_POINT, { readOnly: false, sync: true });
      await router.resume().catch(async (error: unknown) => {
        await router.close();
        throw error;
      });
      return router;
    },
    markFinished: () => slices.save({ state: 'ready' }),
    async discard() {
      await slices.stop(false);
      abandon();
    },
  };
}
