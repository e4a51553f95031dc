// Checks what lies beneath the trees: every byte of every run file, and each tree's placement and size.
import { breathe, type TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode } from '@slicedb/encoding';
import { damaged, type SurveyOrder, type SurveyStep, surveyStep, type TreeSize } from '@slicedb/storage';
import { readSliceList } from '@slicedb/worker';
import type { SliceView } from './read/slice-view.ts';
import type { Slices } from './slices.ts';

/** Counts all of some runs: on the slice's thread, or on this one if the store has needed no threads so far. */
export async function survey(
  slices: Slices,
  slice: number,
  order: Omit<SurveyOrder, 'from' | 'folder'>,
): Promise<TreeSize & { foreign: number }> {
  const folder = slices.files[slice].folder.path;
  const total = { records: 0, bytes: 0, foreign: 0 };
  for (let from: string | undefined = ALL_KEYS.gte; from !== undefined; ) {
    const next: SurveyOrder = { ...order, folder, from };
    const step: SurveyStep = slices.isAwake
      ? await slices.call(slice, 'survey', next)
      : await breathe().then(() => surveyStep(slices.cache, next, slices.tuning));
    total.records += step.records;
    total.bytes += step.bytes;
    total.foreign += step.foreign;
    from = step.next;
  }
  return total;
}

async function auditTree(slices: Slices, view: SliceView, slice: number, tree: TreeId): Promise<void> {
  const { folder } = slices.files[slice];
  const { runs, records, bytes } = view.stored(tree, slice);
  folder.checkSizes(runs);
  for (const run of runs) {
    // Alone and whole, since a merge passes over the start that compaction has taken from a file.
    for (const file of run.files) {
      await survey(slices, slice, { runs: [{ ...run, files: [{ ...file, gte: ALL_KEYS.gte }] }], readsValues: true });
    }
  }
  if (view.base.layout.hasStrays) return;
  const found = await survey(slices, slice, { runs, only: { slice, sliceCount: slices.count } });
  if (found.foreign > 0) throw damaged(folder.path, `tree ${tree} has an entry that belongs to another slice`);
  if (found.records !== records || found.bytes !== bytes) {
    throw damaged(
      folder.path,
      `tree ${tree} has ${found.records} entries of ${found.bytes} bytes, not ${records} of ${bytes}`,
    );
  }
}

/** Describes each problem. No reslice may run meanwhile. */
export async function audit(slices: Slices, view: SliceView): Promise<string[]> {
  const problems: string[] = [];
  const reporting = (check: () => unknown): Promise<unknown> =>
    Promise.resolve()
      .then(check)
      .catch((error: unknown) => {
        if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
        problems.push(error.message);
      });
  await slices.each(async (slice) => {
    const { path } = slices.files[slice].folder;
    await reporting(() => readSliceList(slices.host.disk, path, { store: slices.manifest.id, slice }));
    for (const tree of view.storedTrees) await reporting(() => auditTree(slices, view, slice, tree));
  }, slices.count);
  return problems.sort();
}
