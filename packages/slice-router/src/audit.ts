// Checks what lies beneath the trees: every byte of every run file, and each tree's placement and size.
import { allFinished, breathe, type TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode } from '@slicedb/encoding';
import {
  damaged,
  type RunFolder,
  type StorageTuning,
  type SurveyOrder,
  type SurveyStep,
  surveyStep,
  type TreeSize,
} from '@slicedb/storage';
import { readSliceList } from '@slicedb/worker';
import type { SliceView } from './read/slice-view.ts';
import type { Slices } from './slices.ts';

/** Does a step of a survey of one slice's files. */
export type Surveyor = (order: SurveyOrder) => Promise<SurveyStep>;

export const surveyorHere =
  (folder: RunFolder, tuning: StorageTuning): Surveyor =>
  (order) =>
    breathe().then(() => surveyStep(folder, order, tuning));

/** The slice's thread, or this one if the store has needed no threads so far. */
export const surveyorOf = (slices: Slices, slice: number): Surveyor =>
  slices.isAwake
    ? (order) => slices.call(slice, 'survey', order)
    : surveyorHere(slices.files[slice].folder, slices.tuning);

/** Counts all of some runs. */
export async function survey(
  surveyor: Surveyor,
  order: Omit<SurveyOrder, 'from'>,
): Promise<TreeSize & { foreign: number }> {
  const total = { records: 0, bytes: 0, foreign: 0 };
  for (let from: string | undefined = ALL_KEYS.gte; from !== undefined; ) {
    const step: SurveyStep = await surveyor({ ...order, from });
    total.records += step.records;
    total.bytes += step.bytes;
    total.foreign += step.foreign;
    from = step.next;
  }
  return total;
}

async function auditTree(surveyor: Surveyor, view: SliceView, slice: number, tree: TreeId): Promise<void> {
  const { slices, hasStrays } = view.base.layout;
  const { folder } = slices[slice].files;
  const { runs, records, bytes } = view.stored(tree, slice);
  folder.checkSizes(runs);
  for (const run of runs) {
    // Alone and whole, since a merge passes over the start that compaction has taken from a file.
    for (const file of run.files) {
      await survey(surveyor, { runs: [{ ...run, files: [{ ...file, gte: ALL_KEYS.gte }] }], readsValues: true });
    }
  }
  if (hasStrays) return;
  const found = await survey(surveyor, { runs, only: { slice, sliceCount: slices.length } });
  if (found.foreign > 0) throw damaged(folder.path, `tree ${tree} has an entry that belongs to another slice`);
  if (found.records !== records || found.bytes !== bytes) {
    throw damaged(
      folder.path,
      `tree ${tree} has ${found.records} entries of ${found.bytes} bytes, not ${records} of ${bytes}`,
    );
  }
}

/** Describes each problem. No reslice may run meanwhile. */
export async function audit(
  view: SliceView,
  store: string,
  surveyorFor: (slice: number, folder: RunFolder) => Surveyor,
): Promise<string[]> {
  const problems: string[] = [];
  const reporting = (check: () => unknown): Promise<unknown> =>
    Promise.resolve()
      .then(check)
      .catch((error: unknown) => {
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        problems.push(error.message);
      });
  await allFinished(
    view.base.layout.slices.map(async ({ files: { folder } }, slice) => {
      const surveyor = surveyorFor(slice, folder);
      await reporting(() => readSliceList(folder.cache.disk, folder.path, { store, slice }));
      for (const tree of view.storedTrees) await reporting(() => auditTree(surveyor, view, slice, tree));
    }),
  );
  return problems.sort();
}
