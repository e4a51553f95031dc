import type { Backend, EnvironmentStat, View, ViewKind } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import type { Follower } from '../follow/follower.ts';

function refuse(): never {
  throw new DbError('EACCES', 'Cannot change the store: it was opened with readOnly. Open the store without it.');
}

/** A read-only opening of a store that others may be writing. It takes no lock, so nobody ever waits for it. */
export class Observer implements Backend {
  readonly embedded = true;
  readonly shared = true;
  readonly readOnly = true;
  readonly scratchDirectory = undefined;
  readonly commits: EnvironmentStat['commits'] = { singleSlice: 0, twoPhase: 0 };
  readonly allocateTree = refuse;
  readonly commit = refuse;
  readonly takeTurn = refuse;
  readonly startLoad = refuse;
  readonly compact = refuse;
  readonly reslice = refuse;
  readonly #follower: Follower;

  constructor(follower: Follower) {
    this.#follower = follower;
  }

  get sliceCount(): number {
    return this.#follower.sliceCount;
  }

  check(): void {}

  view(kind: ViewKind): View {
    return this.#follower.view(kind);
  }

  verify(): Promise<string[]> {
    return this.#follower.verify();
  }

  async close(): Promise<void> {
    this.#follower.close();
  }
}
