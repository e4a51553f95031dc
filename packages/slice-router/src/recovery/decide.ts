// A round is committed once every participant has logged it; there is no other record of the decision. So recovery
// keeps the longest run of complete rounds. All that was acknowledged is in it, as rounds are acknowledged in order.

import type { FlushPoint } from '@slicedb/storage';
import { countParticipation, damaged } from '@slicedb/storage';
import type { SliceReport } from './inspect-slice.ts';

/** Gives the checkpoint that every slice is to reach. Its new epoch voids all later rounds. */
export function decide(reports: SliceReport[], names: string[]): FlushPoint {
  // No slice checkpoints a round before all have synced it, so one slice's checkpoint speaks for all.
  const furthest = reports.map(({ flushed }) => flushed).reduce((a, b) => (b.group > a.group ? b : a));
  for (const [slice, { flushed, groups }] of reports.entries()) {
    const has = (flushed.groupCounts[slice] ?? 0) + groups.filter(({ group }) => group <= furthest.group).length;
    if (has !== (furthest.groupCounts[slice] ?? 0))
      throw damaged(names[slice], 'it lacks commits that other slices have');
  }

  const logged = reports.map(({ groups }) => new Map(groups.map((header) => [header.group, header])));
  const groupCounts = [...furthest.groupCounts];
  let { group } = furthest;
  let lacking: number | undefined;
  for (;;) {
    const next = group + 1;
    const participants = logged.find((groups) => groups.has(next))?.get(next)?.participants;
    lacking = participants?.find((slice) => !logged[slice]?.has(next));
    if (!participants || lacking !== undefined) break;
    countParticipation(groupCounts, participants);
    group = next;
  }

  // A crash can only cut off rounds that were not synced yet. A hole before a synced one is damage.
  const witness = reports.findIndex(({ groups }) => groups.some(({ durableGroup }) => durableGroup > group));
  if (witness >= 0) {
    const where = lacking === undefined ? `A log beside or in ${names[witness]}` : `The log of ${names[lacking]}`;
    throw damaged(where, `the acknowledged round ${group + 1} cannot be read`);
  }
  return { epoch: Math.max(...reports.map(({ flushed }) => flushed.epoch)) + 1, group, groupCounts };
}

/** The slices that have finished a checkpoint which another has not. */
export function slicesAhead(reports: Pick<SliceReport, 'flushed'>[]): number[] {
  const oldest = Math.min(...reports.map(({ flushed }) => flushed.group));
  return [...reports.keys()].filter((slice) => reports[slice].flushed.group > oldest);
}
