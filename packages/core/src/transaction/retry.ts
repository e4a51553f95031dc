import type { Backend, Contention, Turn } from '../backend.ts';
import type { Draft } from './draft.ts';

const LOSSES_BEFORE_A_TURN = 2;
const SHORTEST_TURN_MS = 250;
const LONGEST_TURN_MS = 3_600_000;
/** A turn has room for a run that is this many times as slow as the last. */
const TURN_MARGIN = 4;
/** With each further loss, a turn holds back more. */
const WIDTHS: Contention['width'][] = ['keys', 'trees', 'store'];

/**
 * The runs of one piece of work that keeps losing conflicts. After two, it gets a turn in which commits that would beat
 * it wait. The turn is timed, because the work may itself be waiting for one of those, and it doubles with each loss, so
 * that work of any length finishes in the end.
 */
export class Losses {
  count = 0;
  #contention: Pick<Contention, 'reads' | 'written'> = { reads: [], written: [] };
  /** Of the quickest run, since a slower one may have been waiting for its own turn to end. */
  #milliseconds = Number.POSITIVE_INFINITY;

  add(draft: Draft | undefined, milliseconds: number): void {
    this.count++;
    this.#milliseconds = Math.min(this.#milliseconds, milliseconds);
    if (!draft) return;
    const { reads, written } = this.#contention;
    this.#contention = {
      reads: [...reads.slice(-1), draft.reads],
      written: [...new Set([...written, ...draft.writes.trees])],
    };
  }

  takeTurn(backend: Backend): Promise<Turn> | undefined {
    const extra = this.count - LOSSES_BEFORE_A_TURN;
    if (extra < 0) return undefined;
    const milliseconds =
      Math.max(SHORTEST_TURN_MS, Number.isFinite(this.#milliseconds) ? this.#milliseconds * TURN_MARGIN : 0) *
      2 ** extra;
    return backend.takeTurn(Math.min(milliseconds, LONGEST_TURN_MS), {
      ...this.#contention,
      width: WIDTHS[extra] ?? 'store',
    });
  }
}
