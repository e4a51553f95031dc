import { hasCode } from '@slicedb/encoding';
import type { Turn } from '../backend.ts';
import type { Store } from '../store.ts';
import { run, type Task, wait } from '../task.ts';
import { Draft } from './draft.ts';
import { turnAfter } from './retry.ts';

interface Call {
  plan(draft: Draft): Task<void>;
  /** Reports how the latest planning went. */
  settle(): void;
  readonly fail: (error: unknown) => void;
}

class QueuedCall<T> implements Call {
  readonly fail: (error: unknown) => void;
  readonly #work: (draft: Draft) => Task<T>;
  readonly #succeed: (result: T) => void;
  #outcome: { result: T } | { error: unknown } = { error: undefined };

  constructor(work: (draft: Draft) => Task<T>, succeed: (result: T) => void, fail: (error: unknown) => void) {
    this.#work = work;
    this.#succeed = succeed;
    this.fail = fail;
  }

  *plan(draft: Draft): Task<void> {
    try {
      this.#outcome = { result: yield* draft.attempt(this.#work) };
    } catch (error) {
      this.#outcome = { error };
    }
  }

  settle(): void {
    if ('result' in this.#outcome) this.#succeed(this.#outcome.result);
    else this.fail(this.#outcome.error);
  }
}

/** Over a network, the calls that gathered during one commit share the next. */
const NETWORK_BATCH = 256;

/** The writes made without a transaction. They take effect in the order of the calls, and never report a conflict. */
export class WriteQueue {
  readonly #store: Store;
  #waiting: Call[] = [];
  #draining = false;

  constructor(store: Store) {
    this.#store = store;
  }

  submit<T>(work: (draft: Draft) => Task<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waiting.push(new QueuedCall(work, resolve, reject));
      if (!this.#draining) run(this.#drain());
    });
  }

  *#drain(): Task<void> {
    const batchSize = this.#store.backend.embedded ? 1 : NETWORK_BATCH;
    this.#draining = true;
    while (this.#waiting.length > 0) {
      const calls = this.#waiting;
      this.#waiting = [];
      for (let i = 0; i < calls.length; i += batchSize) yield* this.#commit(calls.slice(i, i + batchSize));
    }
    this.#draining = false;
  }

  *#commit(calls: Call[]): Task<void> {
    const store = this.#store;
    const fail = (error: unknown): void => {
      for (const call of calls) call.fail(error);
    };
    for (let losses = 0; ; losses++) {
      let turn: Turn | undefined;
      let draft: Draft | undefined;
      try {
        if (losses > 0) turn = yield* wait(turnAfter(losses, store.backend));
        draft = new Draft(yield* wait(store.view('head')), store.catalog);
        for (const call of calls) yield* call.plan(draft);
        // Even a refusal waits for this, as it may rest on a write that is not durable yet.
        const { durable } = yield* wait(store.commit(draft, turn));
        durable.then(() => {
          for (const call of calls) call.settle();
        }, fail);
        return;
      } catch (error) {
        if (!hasCode(error, 'DB_LOCK_DEADLOCK')) return fail(error);
      } finally {
        draft?.view.release();
        turn?.release();
      }
    }
  }
}
