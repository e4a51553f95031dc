import { hasCode } from '@slicedb/encoding';
import type { PriorityLease } from '../backend/backend.ts';
import { run, type Task, wait } from '../task.ts';
import type { AutocommitWrite } from './autocommit-write.ts';
import { RetryState } from './retry.ts';
import type { Store } from './store.ts';
import { TransactionBuffer } from './transaction-buffer.ts';

export const MAX_BATCHED = { writes: 256, bytes: 32 * 2 ** 20 };
/** A batch that can be split waits this many milliseconds for a lock or a priority lease. */
const BATCH_PATIENCE = 5;

/** Lets the write queue take writes out of a batch. It then has to commit them some other time. */
export interface Supervisor {
  /** Plans a write into the buffer. Returns false, and leaves the buffer's writes as they were, if it takes the write. */
  plan(write: AutocommitWrite, txnBuffer: TransactionBuffer): Task<boolean>;
  /** If set, a batch is tried only once, and this takes its writes if it meets a conflict or a lock. */
  setAside?(writes: AutocommitWrite[]): Task<void>;
  /** Called once these writes have been accepted, or have failed. */
  ended(writes: AutocommitWrite[]): void;
}

/**
 * Plans all small writes concurrently in throwaway buffers, so that their reads share round trips. The view caches the
 * results, so planning the writes again in order seldom has to wait.
 */
function prefetchReads({ view, catalog }: TransactionBuffer, writes: AutocommitWrite[]): Promise<unknown> {
  const prefetches = writes
    .filter(({ target }) => target.isSmall)
    .map(async (write) => {
      const txnBuffer = new TransactionBuffer(view, catalog);
      await run(write.plan(txnBuffer));
      txnBuffer.free();
    });
  return Promise.all(prefetches);
}

/** Commits the writes in order, several in each commit. */
export function* autocommitInBatches(store: Store, writes: AutocommitWrite[], supervisor?: Supervisor): Task<void> {
  for (let [next, rest]: [number, AutocommitWrite[]] = [0, []]; next < writes.length || rest.length > 0; ) {
    const batch = [...rest, ...writes.slice(next, next + MAX_BATCHED.writes - rest.length)];
    next += batch.length - rest.length;
    rest = [];
    yield* autocommit(store, batch, supervisor, rest);
  }
}

/**
 * Commits writes together, and plans them again after each conflict. The task ends once the commit is accepted, and the
 * callers are answered once it is durable. The writes that do not fit into the commit are moved to `rest`. A job cannot
 * see the writes that are planned before it, so it runs only as the first of a batch, and alone.
 */
export function* autocommit(
  store: Store,
  writes: AutocommitWrite[],
  supervisor?: Supervisor,
  rest?: AutocommitWrite[],
): Task<void> {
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
        if (!supervisor) yield* writes[i].plan(txnBuffer);
        else if (!(yield* supervisor.plan(writes[i], txnBuffer))) {
          writes.splice(i--, 1);
          continue;
        }
        if (writes[i].needsJob) rest?.unshift(...writes.splice(Math.max(i, 1)));
        else if (txnBuffer.writes.bytes > MAX_BATCHED.bytes) rest?.unshift(...writes.splice(i + 1));
      }
      if (writes.length === 0 || writes[0].needsJob) break;
      // Even a write that failed waits for the commit, because its error may be based on data that is not durable yet.
      const accepted = store.commit(txnBuffer, lease, supervisor?.setAside && BATCH_PATIENCE);
      (accepted instanceof Promise ? yield* wait(accepted) : accepted).durable.then(() => {
        for (const write of writes) write.settle();
      }, fail);
      break;
    } catch (error) {
      if (!hasCode(error, 'DB_LOCK_DEADLOCK')) {
        fail(error);
        supervisor?.ended(writes);
        return;
      }
      if (supervisor?.setAside) return yield* supervisor.setAside(writes);
      retry ??= new RetryState();
      retry.add(txnBuffer?.footprint(), started === undefined ? Number.POSITIVE_INFINITY : performance.now() - started);
    } finally {
      txnBuffer?.view.release();
      txnBuffer?.free();
      lease?.release();
    }
  }
  if (writes[0]?.needsJob) yield* writes[0].runJob();
  supervisor?.ended(writes);
}
