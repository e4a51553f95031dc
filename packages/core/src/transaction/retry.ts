import type { Backend, Turn } from '../backend.ts';

const LOSSES_BEFORE_RUNNING_ALONE = 2;
const FIRST_TURN_MS = 250;
const LONGEST_TURN_MS = 3_600_000;

/**
 * Lets a repeated loser run alone. The turn is timed, because the loser may itself be waiting for another commit, and
 * it doubles with each loss, so that work of any length finishes in the end.
 */
export function turnAfter(losses: number, backend: Backend): Promise<Turn> | undefined {
  const extra = losses - LOSSES_BEFORE_RUNNING_ALONE;
  return extra < 0 ? undefined : backend.takeTurn(Math.min(FIRST_TURN_MS * 2 ** extra, LONGEST_TURN_MS));
}
