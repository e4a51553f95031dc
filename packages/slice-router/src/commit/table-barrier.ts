import { CATALOG_TREE, type Mutation, type TableLock } from '@slicedb/core';
import { type ByteString, encodeTuple, onlyKey } from '@slicedb/encoding';
import type { KeyLocks } from './key-locks.ts';
import { WriteLog } from './write-log.ts';

/** A load's table lock, with the state that decides which writes it blocks at the moment. */
export class TableBarrier {
  readonly lock: TableLock;
  /** The catalog keys of the locked databases. Undefined means all. */
  readonly #records: ByteString[] | undefined;
  /** The commits that are waiting for this barrier. */
  readonly waiting: (() => void)[] = [];
  /** False while the trees are only reserved. */
  blocksWrites: boolean;
  keyLocks: KeyLocks | undefined;
  #watched: { writes: WriteLog; deletes: WriteLog; maxBytes: number } | undefined;

  constructor(lock: TableLock, blocksWrites: boolean) {
    this.lock = lock;
    this.#records = lock.databases?.map((name) => encodeTuple(name));
    this.blocksWrites = blocksWrites;
  }

  stops({ tree, key, value }: Mutation): boolean {
    const { writes, deletes, keys } = this.lock;
    if (tree === CATALOG_TREE && this.#records?.includes(key) !== false) return true;
    if (this.keyLocks?.covers(tree, key)) return true;
    if (!this.blocksWrites && !this.#isLogFull) return false;
    if (!value && deletes.includes(tree)) return true;
    return writes.includes(tree) && (keys?.get(tree)?.hasAnyIn(onlyKey(key)) ?? true);
  }

  get #isLogFull(): boolean {
    const watched = this.#watched;
    return watched !== undefined && watched.writes.bytes + watched.deletes.bytes > watched.maxBytes;
  }

  /** Starts to log the writes that the lock names. They are blocked while the logs have more than `maxBytes`. */
  watch(maxBytes: number): void {
    this.#watched = { writes: new WriteLog(), deletes: new WriteLog(), maxBytes };
  }

  record(writes: Mutation[], seq: number): void {
    const watched = this.#watched;
    if (!watched) return;
    for (const write of writes) {
      if (this.lock.writes.includes(write.tree)) watched.writes.add(write, seq);
      if (!write.value && this.lock.deletes.includes(write.tree)) watched.deletes.add(write, seq);
    }
  }

  takeLogged(kind: 'writes' | 'deletes', seq: number): Buffer {
    if (!this.#watched) throw new Error('The load is not watching its tables');
    const wasFull = this.#isLogFull;
    const batch = this.#watched[kind].take(seq);
    if (wasFull && !this.#isLogFull) for (const retry of this.waiting.splice(0)) retry();
    return batch;
  }
}
