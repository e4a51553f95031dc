// The physical part of `verify`. It reads every byte of every run file, and checks that each entry is on the right
// slice and that each tree has its recorded size.
import {
  allFinished,
  FIRST_USER_TREE,
  liveTrees,
  run,
  SYSTEM_TREES,
  type TreeId,
  yieldToEventLoop,
} from '@slicedb/core';
import { ALL_KEYS, hasCode, messageOf } from '@slicedb/encoding';
import {
  checkSpares,
  damaged,
  type RunFolder,
  readOwnSliceManifest,
  type ScrubRequest,
  type ScrubStep,
  type StorageTuning,
  scrubStep,
  type TreeSize,
} from '@slicedb/storage';
import type { Slices } from '../slices/slices.ts';
import { nameDamage } from './name-damage.ts';
import type { SliceView } from './slice-view.ts';

/** Runs one step of a scrub of one slice's files. */
export type Scrubber = (request: ScrubRequest) => Promise<ScrubStep>;

export const inThreadScrubber =
  (folder: RunFolder, tuning: StorageTuning): Scrubber =>
  (request) =>
    yieldToEventLoop().then(() => scrubStep(folder, request, tuning));

/** Scrubs on the slice's thread, or on this one if the store's threads have not been started. */
export const scrubberOf = (slices: Slices, slice: number): Scrubber =>
  slices.isStarted
    ? (request) => slices.call(slice, 'scrub', request)
    : inThreadScrubber(slices.files[slice].folder, slices.tuning);

/** Reads the requested runs to their end, and returns the totals. */
export async function scrub(
  scrubber: Scrubber,
  request: Omit<ScrubRequest, 'from'>,
): Promise<TreeSize & { foreign: number }> {
  const total = { records: 0, bytes: 0, foreign: 0 };
  for (let from: string | undefined = ALL_KEYS.gte; from !== undefined; ) {
    const step: ScrubStep = await scrubber({ ...request, from });
    total.records += step.records;
    total.bytes += step.bytes;
    total.foreign += step.foreign;
    from = step.next;
  }
  return total;
}

async function scrubTree(scrubber: Scrubber, view: SliceView, slice: number, tree: TreeId): Promise<void> {
  const { slices, hasForeignEntries } = view.version.layout;
  const { folder } = slices[slice].files;
  const { runs, records, bytes, uncounted } = view.stored(tree, slice);
  folder.checkSizes(runs);
  for (const run of runs) {
    // A partly compacted file is normally read only from its `gte` key. Reset that bound, so that every block is
    // checked.
    for (const file of run.files) {
      await scrub(scrubber, { runs: [{ ...run, files: [{ ...file, gte: ALL_KEYS.gte }] }], readsValues: true });
    }
  }
  if (hasForeignEntries) return;
  const found = await scrub(scrubber, { runs, only: { slice, sliceCount: slices.length } });
  if (found.foreign > 0) throw damaged(folder.path, `tree ${tree} has an entry that belongs to another slice`);
  if (!uncounted && (found.records !== records || found.bytes !== bytes)) {
    throw damaged(
      folder.path,
      `tree ${tree} has ${found.records} entries of ${found.bytes} bytes, not ${records} of ${bytes}`,
    );
  }
}

/** Returns the trees that have runs, without the dropped ones, whose runs stay until the next flush. */
async function treesInUse(view: SliceView): Promise<TreeId[]> {
  try {
    const live = new Set(await run(liveTrees(view)));
    return view.storedTrees.filter((tree) => tree < FIRST_USER_TREE || live.has(tree));
  } catch (error) {
    if (hasCode(error, 'DB_VERIFY_BAD')) return view.storedTrees;
    throw error;
  }
}

/**
 * Returns a description of each problem found. A concurrent reslice can cause false reports, so the caller must exclude
 * one or retry.
 */
export async function scrubStore(
  view: SliceView,
  store: string,
  scrubberFor: (slice: number, folder: RunFolder) => Scrubber,
): Promise<string[]> {
  const problems: string[] = [];
  const trees = await treesInUse(view);
  const reporting = (check: () => unknown): Promise<unknown> =>
    Promise.resolve()
      .then(check)
      .catch((error: unknown) => {
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        problems.push(messageOf(nameDamage(error, view)));
      });
  await allFinished(
    view.version.layout.slices.map(async ({ files: { folder } }, slice) => {
      const scrubber = scrubberFor(slice, folder);
      await reporting(() => readOwnSliceManifest(folder.cache.disk, folder.path, { store, slice }));
      const vital = SYSTEM_TREES.flatMap((tree) => view.stored(tree, slice).runs);
      for (const { where, finding } of checkSpares(folder, vital))
        problems.push(
          `${where} is damaged: ${finding}. It is only a spare copy, so delete it while the store is closed.`,
        );
      for (const tree of trees) await reporting(() => scrubTree(scrubber, view, slice, tree));
    }),
  );
  return problems.sort();
}
