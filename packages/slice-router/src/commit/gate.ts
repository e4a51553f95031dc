import {
  CATALOG_TREE,
  type Cancel,
  type Change,
  type Contention,
  FairLocks,
  type Hold,
  type Mutation,
  type Need,
  type Release,
  type Turn,
  timers,
} from '@slicedb/core';
import { encodeTuple } from '@slicedb/encoding';
import { GuardedReads } from './guarded-reads.ts';

const WHOLE_STORE = Symbol('the whole store');

type Writing = Pick<Change, 'turn' | 'writes'>;

/** A turn or a hold that is in force, and the commits that wait for it to end. */
interface Barrier {
  turn?: Turn;
  stops(write: Mutation): boolean;
  waiting: (() => void)[];
}

/** Of two needs for one resource, the later counts. */
const needsOf = (shared: Iterable<unknown>, exclusive: Iterable<unknown>): Need[] => [
  ...new Map<unknown, Need[1]>([
    ...Array.from(shared, (resource): Need => [resource, 'shared']),
    ...Array.from(exclusive, (resource): Need => [resource, 'exclusive']),
  ]),
];

/** Holds back the commits that would beat a repeated loser, or undo what a load has checked. Others pass. */
export class Gate {
  readonly #barriers = new Set<Barrier>();
  /** Turns that could beat each other come one after another, and so do such holds. */
  readonly #turns = new FairLocks();
  readonly #holds = new FairLocks();

  #barrierTo({ turn, writes }: Writing): Barrier | undefined {
    for (const barrier of this.#barriers)
      if ((!turn || barrier.turn !== turn) && writes.some(barrier.stops)) return barrier;
    return undefined;
  }

  blocks(change: Writing): boolean {
    return this.#barriers.size > 0 && this.#barrierTo(change) !== undefined;
  }

  /** Calls `retry` the moment that what blocks the change ends, before anything can take its place. */
  wait(change: Writing, retry: () => void): void {
    this.#barrierTo(change)?.waiting.push(retry);
  }

  /** For a store that has failed. */
  wakeAll(): void {
    for (const { waiting } of this.#barriers) for (const retry of waiting.splice(0)) retry();
  }

  #raise(barrier: Barrier, release: Release): Release {
    this.#barriers.add(barrier);
    return () => {
      if (!this.#barriers.delete(barrier)) return;
      for (const retry of barrier.waiting.splice(0)) retry();
      release();
    };
  }

  /** The time starts once `ready` has resolved. */
  async takeTurn(milliseconds: number, contention: Contention, ready: () => Promise<unknown>): Promise<Turn> {
    const guarded = new GuardedReads(contention);
    const needs =
      contention.width === 'store'
        ? needsOf([], [WHOLE_STORE])
        : needsOf([WHOLE_STORE, ...guarded.trees.keys()], contention.written);
    const release = await this.#turns.acquire(needs);
    let cancel: Cancel | undefined;
    const turn: Turn = {
      release() {
        cancel?.();
        lower();
      },
    };
    const lower = this.#raise({ turn, stops: (write) => guarded.isChangedBy(write), waiting: [] }, release);
    await ready();
    cancel = timers.after(milliseconds, turn.release);
    return turn;
  }

  async hold({ writes, deletes, databases, waitsForTurns }: Hold): Promise<Release> {
    const records = databases?.map((name) => encodeTuple(name));
    const needs = records
      ? needsOf([WHOLE_STORE, ...deletes, ...records], [...writes, records[0]])
      : needsOf([], [WHOLE_STORE]);
    const stops = ({ tree, key, value }: Mutation): boolean =>
      tree === CATALOG_TREE
        ? records?.includes(key) !== false
        : writes.includes(tree) || (!value && deletes.includes(tree));
    const amongTurns = records ? needsOf([WHOLE_STORE], writes) : needs;
    const leaveTurns = waitsForTurns ? await this.#turns.acquire(amongTurns) : undefined;
    const leaveHolds = await this.#holds.acquire(needs);
    return this.#raise({ stops, waiting: [] }, () => {
      leaveHolds();
      leaveTurns?.();
    });
  }
}
