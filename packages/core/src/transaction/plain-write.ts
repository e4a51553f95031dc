import { hasCode } from '@slicedb/encoding';
import type { Turn } from '../backend.ts';
import type { Store } from '../store.ts';
import { run, type Task, wait } from '../task.ts';
import { Draft } from './draft.ts';
import { Losses } from './retry.ts';

/** A write without a transaction. */
export interface PlainWrite {
  /**
   * - `small`: about one key, so that planning it twice costs little.
   * - `alone`: it starts only once the writes before it are committed.
   */
  readonly kind: 'small' | 'alone' | undefined;
  /** Plans it, and notes how that went. */
  plan(draft: Draft): Task<void>;
  /** Reports how the latest planning went. */
  settle(): void;
  readonly fail: (error: unknown) => void;
}

export class Call<T> implements PlainWrite {
  readonly kind: PlainWrite['kind'];
  readonly fail: (error: unknown) => void;
  readonly #work: (draft: Draft) => Task<T>;
  readonly #succeed: (result: T) => void;
  #outcome: { result: T } | { error: unknown } | undefined;

  constructor(
    work: (draft: Draft) => Task<T>,
    succeed: (result: T) => void,
    fail: (error: unknown) => void,
    kind?: PlainWrite['kind'],
  ) {
    this.kind = kind;
    this.#work = work;
    this.#succeed = succeed;
    this.fail = fail;
  }

  *plan(draft: Draft): Task<void> {
    const savepoint = draft.beginCall();
    try {
      this.#outcome = { result: yield* this.#work(draft) };
    } catch (error) {
      draft.rollBack(savepoint);
      this.#outcome = { error };
    }
  }

  settle(): void {
    if (this.#outcome && 'result' in this.#outcome) this.#succeed(this.#outcome.result);
    else this.fail(this.#outcome?.error);
  }
}

const MOST_BATCHED = { writes: 256, bytes: 32 * 2 ** 20 };

/**
 * Plans each write by itself, all at once, so that their reads share round trips. The view remembers those, and planning
 * them again in order then seldom has to wait.
 */
function rehearse({ view, catalog }: Draft, writes: PlainWrite[]): Promise<unknown> {
  const rehearsals = writes
    .filter(({ kind }) => kind === 'small')
    .map(async (write) => {
      const draft = new Draft(view, catalog);
      await run(write.plan(draft));
      draft.free();
    });
  return Promise.all(rehearsals);
}

/** Commits the writes in their order, many at a time. */
export function* commitInBatches(store: Store, writes: PlainWrite[]): Task<void> {
  for (let done = 0; done < writes.length; ) {
    const batch = writes.slice(done, done + MOST_BATCHED.writes);
    yield* commitPlainly(store, batch);
    done += batch.length;
  }
}

/**
 * Commits writes together, planning them again until they meet no conflict. It ends once they have their place. If they
 * are too large together, it cuts the list short.
 */
export function* commitPlainly(store: Store, writes: PlainWrite[]): Task<void> {
  const fail = (error: unknown): void => {
    for (const write of writes) write.fail(error);
  };
  for (let losses: Losses | undefined; ; ) {
    const started = losses && performance.now();
    let turn: Turn | undefined;
    let draft: Draft | undefined;
    try {
      if (losses) turn = yield* wait(losses.takeTurn(store.backend));
      const view = store.view('head');
      draft = new Draft(view instanceof Promise ? yield* wait(view) : view, store.catalog);
      if (writes.length > 1 && !store.backend.embedded) yield rehearse(draft, writes);
      for (let i = 0; i < writes.length; i++) {
        yield* writes[i].plan(draft);
        if (draft.writes.bytes > MOST_BATCHED.bytes) writes.length = i + 1;
      }
      // Even a refusal waits for this, as it may rest on a write that is not durable yet.
      const accepted = store.commit(draft, turn);
      (accepted instanceof Promise ? yield* wait(accepted) : accepted).durable.then(() => {
        for (const write of writes) write.settle();
      }, fail);
      return;
    } catch (error) {
      if (!hasCode(error, 'DB_LOCK_DEADLOCK')) return fail(error);
      losses ??= new Losses();
      losses.add(draft, started === undefined ? Number.POSITIVE_INFINITY : performance.now() - started);
    } finally {
      draft?.view.release();
      draft?.free();
      turn?.release();
    }
  }
}
