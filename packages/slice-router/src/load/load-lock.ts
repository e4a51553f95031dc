import { Interrupted, ignore, type ReadSet, type Release, spansOf, type TableLock } from '@slicedb/core';
import type { KeyRange } from '@slicedb/encoding';
import { filesOf, runsOf } from '@slicedb/storage';
import type { Committer, ViewRef } from '../commit/committer.ts';
import { KeyLocks, readsOf } from '../commit/key-locks.ts';
import type { RouterParts } from '../commit/router-parts.ts';
import { TableBarrier } from '../commit/table-barrier.ts';
import type { IngestedRuns } from '../read/version.ts';

/** The share of `loadMemory` that a load may use for its key locks, or for the keys that it must catch up with. */
const KEY_MEMORY = 1 / 4;

/** One load's table lock. `OnlineLoader` describes how a lock that only reserves its trees is used. */
export class LoadLock {
  readonly #parts: RouterParts;
  readonly #committer: Committer;
  readonly #barrier: TableBarrier;
  readonly release: Release;

  static async take(
    parts: RouterParts,
    committer: Committer,
    lock: TableLock,
    blocksWrites: boolean,
  ): Promise<LoadLock> {
    const barrier = new TableBarrier(lock, blocksWrites);
    return new LoadLock(parts, committer, barrier, await parts.barriers.lockTables(barrier));
  }

  private constructor(parts: RouterParts, committer: Committer, barrier: TableBarrier, release: Release) {
    this.#parts = parts;
    this.#committer = committer;
    this.#barrier = barrier;
    this.release = release;
  }

  get #maxKeyBytes(): number {
    return this.#parts.slices.tuning.loadMemory * KEY_MEMORY;
  }

  /** Resolves once new views show every commit that has been accepted so far. */
  async published(): Promise<void> {
    await this.#parts.groupCommitter.settled.catch(ignore);
    this.#parts.slices.check();
  }

  watch(): void {
    this.#barrier.watch(this.#maxKeyBytes);
  }

  takeLogged(seen: ViewRef, kind: 'writes' | 'deletes'): Buffer {
    const seq = this.#committer.seqOf(seen);
    if (seq < 0) throw new Interrupted();
    return this.#barrier.takeLogged(kind, seq);
  }

  blockWrites(): Promise<void> {
    this.#barrier.blocksWrites = true;
    return this.published();
  }

  async lockKeys(seen: ViewRef, locks: ReadSet): Promise<boolean> {
    this.#barrier.keyLocks ??= new KeyLocks(this.#maxKeyBytes);
    this.#barrier.keyLocks.add(locks);
    const { mvcc } = this.#parts;
    const [reads, since] = [readsOf(locks), this.#committer.seqOf(seen)];
    // A step's keys are usually close together, so checking the range around them is enough, and much quicker.
    if (!mvcc.invalidates(spansOf(reads), since) || !mvcc.invalidates(reads, since)) return true;
    await this.published();
    return false;
  }

  /** Describes the keys that the load's runs may hold, so that a change which has read only other keys can commit. */
  keysOf({ tree, added }: IngestedRuns): IngestedRuns['keys'] {
    const { keyLocks, lock } = this.#barrier;
    if (!keyLocks) return lock.keys?.get(tree);
    const files = filesOf(runsOf(added));
    return {
      bytes: Math.ceil(keyLocks.bytes / Math.max(lock.writes.length, 1)),
      hasAnyIn: (range: KeyRange) =>
        files.some(({ gte, lt }) => gte < range.lt && range.gte < lt) && keyLocks.mayHaveChanged(tree, range),
    };
  }
}
