import { hasCode } from '@slicedb/encoding';
import type { Range } from '../index.ts';
import type { LevelStore } from './level-store.ts';

/** A put, or a delete if there is no value. */
export interface Change {
  key: Uint8Array;
  value?: Uint8Array;
}

interface Batch {
  changes: Change[];
  resolve(): void;
  reject(error: unknown): void;
}

/** Bounds the memory that clearing a large range takes. */
const DELETES_PER_COMMIT = 10_000;

/**
 * Applies writes in call order, which concurrent transactions do not guarantee. One commit runs at a time, and the
 * batches that arrive meanwhile are combined into the next one.
 */
export class WriteQueue {
  readonly #store: LevelStore;
  #last: Promise<unknown> = Promise.resolve();
  /**
   * The last group of batches in the queue. It is undefined once that group has started or a clear is queued after it.
   */
  #openGroup: Batch[] | undefined;

  constructor(store: LevelStore) {
    this.#store = store;
  }

  write(changes: Change[]): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#openGroup ??= this.#startGroup();
      this.#openGroup.push({ changes, resolve, reject });
    });
  }

  clear(range: Range<Uint8Array>): Promise<void> {
    this.#openGroup = undefined;
    return this.#enqueue(async () => {
      let deletes: Change[] = [];
      for await (const key of this.#store.db.keys(range)) {
        if (deletes.push({ key }) < DELETES_PER_COMMIT) continue;
        await this.#commit(deletes);
        deletes = [];
      }
      await this.#commit(deletes);
    });
  }

  async drain(): Promise<void> {
    await this.#last;
  }

  #enqueue(job: () => Promise<void>): Promise<void> {
    const done = this.#last.then(job);
    this.#last = Promise.allSettled([done]).then(() => undefined);
    return done;
  }

  #startGroup(): Batch[] {
    const group: Batch[] = [];
    this.#enqueue(() => {
      if (this.#openGroup === group) this.#openGroup = undefined;
      return this.#settle(group);
    });
    return group;
  }

  async #settle(group: Batch[]): Promise<void> {
    try {
      await this.#commit(group.flatMap((batch) => batch.changes));
      for (const batch of group) batch.resolve();
    } catch (error) {
      // One invalid batch, such as one with too long a key, must not fail the others. So retry each one separately.
      if (group.length > 1 && hasCode(error, 'EINVAL')) for (const batch of group) await this.#settle([batch]);
      else for (const batch of group) batch.reject(error);
    }
  }

  #commit(changes: Change[]): Promise<void> {
    const { env, db } = this.#store;
    return env.transaction(async (txn) => {
      const options = { txn };
      for (const { key, value } of changes) await (value ? db.put(key, value, options) : db.delete(key, options));
    });
  }
}
