// Decides which of the waiting changes go into a round, and what the round then writes. It does no I/O.
import { CATALOG_TREE, type Change, type Mutation, SHAPES_TREE, type TreeId } from '@slicedb/core';
import { conflict, DbError } from '@slicedb/encoding';
import type { Layers } from '../read/view.ts';
import type { Head } from '../schema.ts';
import { footprintOf, History } from './history.ts';

/** What a load has written out of sight, under the hold with this token. */
export interface Staged {
  token: string;
  freshTrees: TreeId[];
  layers: Layers;
}

export interface Proposal {
  change: Change;
  /** The version that it was planned against. */
  since: number;
  staged: Staged | undefined;
}

export interface PastRound {
  version: number;
  footprint: Buffer;
}

export type Verdict = 'accepted' | 'held' | DbError;

export function isHeldBack({ change, staged }: Proposal, { hold }: Head): boolean {
  if (!hold || staged) return false;
  return change.writes.some(
    ({ tree, value }) => tree === CATALOG_TREE || hold.writes.includes(tree) || (!value && hold.deletes.includes(tree)),
  );
}

export const holdLost = (): DbError =>
  new DbError('DB_UNAVAILABLE', 'The load lost its connection to PostgreSQL, and stored nothing. Load it again.');

/** The one write that does what two of the same key do. */
function combine(earlier: Mutation | undefined, later: Mutation): Mutation {
  if (!earlier || !later.raise || !later.value) return later;
  return earlier.value && earlier.value.compare(later.value) >= 0 ? earlier : { ...later, raise: earlier.raise };
}

export class RoundPlan {
  /** The head that the round follows. */
  readonly before: Head;
  readonly version: number;
  readonly droppedTrees: TreeId[] = [];
  staged: Staged | undefined;
  readonly #history = new History();
  /** The history has every round after this version. */
  readonly #knownSince: number;
  readonly #writes = new Map<TreeId, Map<string, Mutation>>();
  readonly #footprints: Buffer[] = [];

  constructor(before: Head, past: PastRound[]) {
    this.before = before;
    this.version = before.version + 1;
    this.#knownSince = before.version - past.length;
    for (const { version, footprint } of past) this.#history.add(version, footprint);
  }

  judge(proposal: Proposal): Verdict {
    const { change, since, staged } = proposal;
    if (staged && staged.token !== this.before.hold?.token) return holdLost();
    if (isHeldBack(proposal, this.before)) return 'held';
    if (since < this.#knownSince || since >= this.version) return conflict();
    if (this.#history.invalidates(change.reads, since)) return conflict();
    this.#accept(proposal);
    return 'accepted';
  }

  #accept({ change, staged }: Proposal): void {
    const footprint = footprintOf(change.writes, [...change.droppedTrees, ...(staged?.layers.keys() ?? [])]);
    this.#history.add(this.version, footprint);
    this.#footprints.push(footprint);
    this.droppedTrees.push(...change.droppedTrees);
    this.staged ??= staged;
    for (const write of change.writes) {
      const ofTree = this.#writes.get(write.tree) ?? new Map<string, Mutation>();
      this.#writes.set(write.tree, ofTree);
      ofTree.set(write.key, combine(ofTree.get(write.key), write));
    }
  }

  get writes(): Mutation[] {
    return [...this.#writes.values()].flatMap((ofTree) => [...ofTree.values()]);
  }

  get footprint(): Buffer {
    return Buffer.concat(this.#footprints);
  }

  get catalogVersion(): number {
    return this.#writes.has(CATALOG_TREE) || this.#writes.has(SHAPES_TREE) ? this.version : this.before.catalog;
  }
}
