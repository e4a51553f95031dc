import { AsyncResource } from 'node:async_hooks';
import { hasCode } from '@slicedb/encoding';
import type { PriorityLease } from '../backend/backend.ts';
import { run, type Task, wait } from '../task.ts';
import { RetryState } from './retry.ts';
import type { Store } from './store.ts';
import { TransactionBuffer } from './transaction-buffer.ts';

/**
 * - `small`: the write is about one key, so it is cheap to plan it an extra time to prefetch its reads.
 * - `alone`: the write is never batched with others, so it starts only after the commits of the earlier writes that
 *   could affect it have been accepted.
 */
export type WriteKind = 'small' | 'alone' | undefined;

/** A write made without a transaction. It is planned again after a conflict, so its caller never sees one. */
export interface AutocommitWrite {
  readonly kind: WriteKind;
  /** Makes `plan` run in the current async context. A write that is queued calls this while its caller is running. */
  keepContext(): void;
  /** Adds its writes to the buffer, and remembers its result or error. */
  plan(txnBuffer: TransactionBuffer): Task<void>;
  /** Reports the outcome of the latest `plan` to the caller. */
  settle(): void;
  readonly fail: (error: unknown) => void;
}

export class AutocommitCall<T> implements AutocommitWrite {
  readonly kind: WriteKind;
  readonly fail: (error: unknown) => void;
  readonly #work: (txnBuffer: TransactionBuffer) => Task<T>;
  readonly #succeed: (result: T) => void;
  #context: AsyncResource | undefined;
  #outcome: { result: T } | { error: unknown } | undefined;

  constructor(
    work: (txnBuffer: TransactionBuffer) => Task<T>,
    succeed: (result: T) => void,
    fail: (error: unknown) => void,
    kind?: WriteKind,
  ) {
    this.kind = kind;
    this.#work = work;
    this.#succeed = succeed;
    this.fail = fail;
  }

  keepContext(): void {
    this.#context = new AsyncResource('SliceDbWrite');
  }

  plan(txnBuffer: TransactionBuffer): Task<void> {
    const task = this.#plan(txnBuffer);
    // A task that has to wait resumes in the context in which it was started.
    return this.#context ? wait(this.#context.runInAsyncScope(run<void>, undefined, task)) : task;
  }

  *#plan(txnBuffer: TransactionBuffer): Task<void> {
    const savepoint = txnBuffer.beginCall();
    try {
      this.#outcome = { result: yield* this.#work(txnBuffer) };
    } catch (error) {
      txnBuffer.rollBack(savepoint);
      this.#outcome = { error };
    }
  }

  settle(): void {
    if (this.#outcome && 'result' in this.#outcome) this.#succeed(this.#outcome.result);
    else this.fail(this.#outcome?.error);
  }
}

const MAX_BATCHED = { writes: 256, bytes: 32 * 2 ** 20 };

/**
 * Plans all small writes concurrently in throwaway buffers, so that their reads share round trips. The view caches the
 * results, so planning the writes again in order seldom has to wait.
 */
function prefetchReads({ view, catalog }: TransactionBuffer, writes: AutocommitWrite[]): Promise<unknown> {
  const prefetches = writes
    .filter(({ kind }) => kind === 'small')
    .map(async (write) => {
      const txnBuffer = new TransactionBuffer(view, catalog);
      await run(write.plan(txnBuffer));
      txnBuffer.free();
    });
  return Promise.all(prefetches);
}

/** Commits the writes in order, several in each commit. */
export function* autocommitInBatches(store: Store, writes: AutocommitWrite[]): Task<void> {
  for (let done = 0; done < writes.length; ) {
    const batch = writes.slice(done, done + MAX_BATCHED.writes);
    yield* autocommit(store, batch);
    done += batch.length;
  }
}

/**
 * Commits writes together, and plans them again after each conflict. The task ends once the commit is accepted, and the
 * callers are answered once it is durable. If the writes are too large for one commit, the `writes` array is truncated
 * to those that fit, and the caller must commit the rest.
 */
export function* autocommit(store: Store, writes: AutocommitWrite[]): Task<void> {
  const fail = (error: unknown): void => {
    for (const write of writes) write.fail(error);
  };
  for (let retry: RetryState | undefined; ; ) {
    const started = retry && performance.now();
    let lease: PriorityLease | undefined;
    let txnBuffer: TransactionBuffer | undefined;
    try {
      if (retry) lease = yield* wait(retry.acquireLease(store.backend));
      const view = store.view('head');
      txnBuffer = new TransactionBuffer(view instanceof Promise ? yield* wait(view) : view, store.catalog);
      if (writes.length > 1 && store.backend.capabilities.prefetchesReads) yield prefetchReads(txnBuffer, writes);
      for (let i = 0; i < writes.length; i++) {
        yield* writes[i].plan(txnBuffer);
        if (txnBuffer.writes.bytes > MAX_BATCHED.bytes) writes.length = i + 1;
      }
      // Even a write that failed waits for the commit, because its error may be based on data that is not durable yet.
      const accepted = store.commit(txnBuffer, lease);
      (accepted instanceof Promise ? yield* wait(accepted) : accepted).durable.then(() => {
        for (const write of writes) write.settle();
      }, fail);
      return;
    } catch (error) {
      if (!hasCode(error, 'DB_LOCK_DEADLOCK')) return fail(error);
      retry ??= new RetryState();
      retry.add(txnBuffer, started === undefined ? Number.POSITIVE_INFINITY : performance.now() - started);
    } finally {
      txnBuffer?.view.release();
      txnBuffer?.free();
      lease?.release();
    }
  }
}
