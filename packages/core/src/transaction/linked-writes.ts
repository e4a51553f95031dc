import { FairLocks, type Need, type Release } from '../fair-locks.ts';
import type { Store } from '../store.ts';
import { run, type Task, wait } from '../task.ts';
import { timers } from '../timers.ts';
import type { Access } from './access.ts';
import { commitInBatches, type PlainWrite } from './plain-write.ts';
import type { WriteQueue } from './write-queue.ts';

const WHOLE_STORE = Symbol('the whole store');

interface Batch {
  writes: PlainWrite[];
  databases: string[];
}

/** A database and all that foreign keys link it with, in either direction and at any remove. */
function* linkedWith(access: Access, database: string): Task<string[]> {
  const names = new Set([database]);
  for (const name of names) {
    const record = (yield* wait(access.findTable(name)))?.record;
    for (const child of record?.children ?? []) names.add(child.database);
    for (const { foreign } of record?.indexes ?? []) if (foreign) names.add(foreign.parent);
  }
  return [...names];
}

/**
 * For a shared store, where a commit may be a round trip to another process. The writes to linked databases that gather
 * during one commit share the next, and those to other databases do not wait for them.
 */
export class LinkedWrites implements WriteQueue {
  readonly #store: Store;
  readonly #locks = new FairLocks();
  /** By database, the batch that a write can still join without passing an earlier one. */
  readonly #gathering = new Map<string, Batch>();

  constructor(store: Store) {
    this.#store = store;
  }

  submit(write: PlainWrite, database: string | undefined): void {
    const goesAlone = write.kind === 'alone';
    const gathering = database === undefined || goesAlone ? undefined : this.#gathering.get(database);
    if (gathering) {
      gathering.writes.push(write);
      return;
    }
    const databases = database === undefined ? undefined : this.#linkedWith(database);
    const batch = { writes: [write], databases: databases ?? [] };
    for (const name of databases ?? [...this.#gathering.keys()]) this.#close(this.#gathering.get(name));
    if (!goesAlone) for (const name of batch.databases) this.#gathering.set(name, batch);
    const needs = batch.databases.map((name): Need => [name, 'exclusive']);
    needs.push([WHOLE_STORE, databases ? 'shared' : 'exclusive']);
    // The callers that the last commit woke make their next writes first.
    this.#locks.request(needs, (release) => timers.soon(() => void this.#commit(batch, release)));
  }

  #linkedWith(database: string): string[] | undefined {
    try {
      const names = run(this.#store.readLatest((access) => linkedWith(access, database)));
      if (Array.isArray(names)) return names;
    } catch {
      // The write itself will meet the error, and report it.
    }
    return undefined;
  }

  #close(batch: Batch | undefined): void {
    for (const name of batch?.databases ?? []) if (this.#gathering.get(name) === batch) this.#gathering.delete(name);
  }

  async #commit(batch: Batch, release: Release): Promise<void> {
    this.#close(batch);
    await run(commitInBatches(this.#store, batch.writes));
    release();
  }
}
