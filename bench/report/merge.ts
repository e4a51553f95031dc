import type { Entrant } from '../contestants/index.ts';
import { judgeAll } from '../workloads/targets.ts';
import type { Workload } from '../workloads/workload.ts';
import type { Figure, Result } from './results.ts';

const isSameWork = (a: Result, b: Result): boolean =>
  a.title === b.title && a.scale === b.scale && a.machine === b.machine;

/** A fresh result with the kept figures of the peers that it left out, and judged again with them. */
export function merge(
  fresh: Result,
  kept: Result | undefined,
  { contestants, targets = [] }: Workload<Entrant>,
): Result {
  if (!kept || !isSameWork(fresh, kept)) return fresh;
  const peers = { ...fresh.peers };
  const figures = contestants.flatMap(({ name }): Figure[] => {
    const [now, before] = [fresh, kept].map((result) => result.figures.find((figure) => figure.name === name));
    if (now) return [now];
    if (!before?.peer) return [];
    peers[before.peer] = kept.peers[before.peer];
    return [{ ...before, earlier: true }];
  });
  return { ...fresh, peers, figures, verdicts: judgeAll(targets, figures, fresh.unit) };
}
