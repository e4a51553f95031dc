// A round is committed once every participant has logged it; there is no other record of the decision. So recovery
// keeps the longest run of complete rounds. All that was acknowledged is in it, as rounds are acknowledged in order.
import { damaged } from '@slicedb/storage';
import type { Checkpoint, SliceReport } from '@slicedb/worker';

/** Gives the checkpoint that every slice is to reach. Its new epoch voids all later rounds. */
export function decide(reports: SliceReport[], names: string[]): Checkpoint {
  // No slice checkpoints a round before all have synced it, so one slice's checkpoint speaks for all.
  const furthest = reports.map(({ checkpoint }) => checkpoint).reduce((a, b) => (b.round > a.round ? b : a));
  for (const [slice, { checkpoint, rounds }] of reports.entries()) {
    const has = (checkpoint.shares[slice] ?? 0) + rounds.filter(({ round }) => round <= furthest.round).length;
    if (has !== (furthest.shares[slice] ?? 0)) throw damaged(names[slice], 'it lacks commits that other slices have');
  }

  const logged = reports.map(({ rounds }) => new Map(rounds.map((header) => [header.round, header])));
  const shares = [...furthest.shares];
  let { round } = furthest;
  let lacking: number | undefined;
  for (;;) {
    const next = round + 1;
    const participants = logged.find((rounds) => rounds.has(next))?.get(next)?.participants;
    lacking = participants?.find((slice) => !logged[slice]?.has(next));
    if (!participants || lacking !== undefined) break;
    countShares(shares, participants);
    round = next;
  }

  // A crash can only cut off rounds that were not synced yet. A hole before a synced one is damage.
  const witness = reports.findIndex(({ rounds }) => rounds.some(({ durableRound }) => durableRound > round));
  if (witness >= 0) {
    const where = lacking === undefined ? `A log beside or in ${names[witness]}` : `The log of ${names[lacking]}`;
    throw damaged(where, `the acknowledged round ${round + 1} cannot be read`);
  }
  return { epoch: Math.max(...reports.map(({ checkpoint }) => checkpoint.epoch)) + 1, round, shares };
}

/** The slices that have finished a checkpoint which another has not. */
export function slicesAhead(reports: Pick<SliceReport, 'checkpoint'>[]): number[] {
  const oldest = Math.min(...reports.map(({ checkpoint }) => checkpoint.round));
  return [...reports.keys()].filter((slice) => reports[slice].checkpoint.round > oldest);
}

export function countShares(shares: number[], participants: number[]): void {
  for (const slice of participants) {
    while (shares.length <= slice) shares.push(0);
    shares[slice]++;
  }
}
