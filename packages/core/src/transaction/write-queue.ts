// The writes made without a transaction. They take effect in the order of the calls, wherever that order could matter,
// and never report a conflict.
import { FairLocks, type Need, type Release } from '../fair-locks.ts';
import type { Store } from '../store.ts';
import { breathe, type MaybePromise, run, type Task, wait } from '../task.ts';
import type { Access } from './access.ts';
import { LinkedWrites } from './linked-writes.ts';
import { commitInBatches, commitPlainly, type PlainWrite } from './plain-write.ts';

export interface WriteQueue {
  /** Without a database, the write may change any. */
  submit(write: PlainWrite, database: string | undefined): void;
}

export function writeQueueOf(store: Store): WriteQueue {
  if (!store.backend.embedded) return new BatchedWrites(store);
  return store.backend.shared ? new LinkedWrites(store) : new EmbeddedWrites(store);
}

const WHOLE_STORE = Symbol('the whole store');

/** A database and all that refer to it, at any remove. Two writes can affect each other only where these meet. */
function* reachOf(access: Access, database: string): Task<Need[]> {
  const names = new Set([database]);
  for (const name of names)
    for (const child of (yield* wait(access.findTable(name)))?.record.children ?? []) names.add(child.database);
  return [[WHOLE_STORE, 'shared'], ...Array.from(names, (name): Need => [name, 'exclusive'])];
}

/** For an embedded store, where a write mostly has its place before its call returns. One that has to wait holds up only those behind it that it could affect. */
class EmbeddedWrites implements WriteQueue {
  readonly #store: Store;
  readonly #locks = new FairLocks();

  constructor(store: Store) {
    this.#store = store;
  }

  submit(write: PlainWrite, database: string | undefined): void {
    const commit = (): MaybePromise<void> => run(commitPlainly(this.#store, [write]));
    if (!this.#locks.isIdle) {
      this.#locks.request(this.#needsOf(database), (release) => releaseAfter(commit(), release));
      return;
    }
    const waiting = commit();
    if (waiting) this.#locks.request(this.#needsOf(database), (release) => releaseAfter(waiting, release));
  }

  #needsOf(database: string | undefined): Need[] {
    try {
      const needs =
        database === undefined ? undefined : run(this.#store.readLatest((access) => reachOf(access, database)));
      if (Array.isArray(needs)) return needs;
    } catch {
      // The write itself will meet the error, and report it.
    }
    return [[WHOLE_STORE, 'exclusive']];
  }
}

function releaseAfter(commit: MaybePromise<void>, release: Release): void {
  if (commit) void commit.then(release);
  else release();
}

/** For a store over a network, where the writes that gather during one commit share the next. */
class BatchedWrites implements WriteQueue {
  readonly #store: Store;
  #waiting: PlainWrite[] = [];
  #draining = false;

  constructor(store: Store) {
    this.#store = store;
  }

  submit(write: PlainWrite): void {
    this.#waiting.push(write);
    if (!this.#draining) run(this.#drain());
  }

  *#drain(): Task<void> {
    this.#draining = true;
    // The callers that the last commit woke make their next writes first.
    for (yield breathe(); this.#waiting.length > 0; yield breathe())
      yield* commitInBatches(this.#store, this.#waiting.splice(0));
    this.#draining = false;
  }
}
