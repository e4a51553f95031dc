// Decides which commit groups survive a crash. A group is committed once every participant has logged it, and nothing
// else records that decision. So recovery keeps the longest unbroken series of complete groups. That includes every
// acknowledged commit, because groups are acknowledged in order.

import type { FlushPoint } from '@slicedb/storage';
import { countParticipation, damaged } from '@slicedb/storage';
import type { SliceReport } from './inspect-slice.ts';

/**
 * Returns the point to which every slice must flush. The point has a new epoch, which invalidates the log records of
 * the groups that were not kept.
 */
export function decide(reports: SliceReport[], names: string[]): FlushPoint {
  // A slice flushes a group only after all slices have synced it, so the furthest flush point is committed.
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

  // A crash can lose only groups that were not synced. If a record says that the first incomplete group was synced, a
  // log is damaged.
  const witness = reports.findIndex(({ groups }) => groups.some(({ durableGroup }) => durableGroup > group));
  if (witness >= 0) {
    const where = lacking === undefined ? `A log beside or in ${names[witness]}` : `The log of ${names[lacking]}`;
    throw damaged(where, `the acknowledged commit group ${group + 1} cannot be read`);
  }
  return { epoch: Math.max(...reports.map(({ flushed }) => flushed.epoch)) + 1, group, groupCounts };
}

/** Returns the slices that have completed a flush which some other slice has not. */
export function slicesAhead(reports: Pick<SliceReport, 'flushed'>[]): number[] {
  const oldest = Math.min(...reports.map(({ flushed }) => flushed.group));
  return [...reports.keys()].filter((slice) => reports[slice].flushed.group > oldest);
}
