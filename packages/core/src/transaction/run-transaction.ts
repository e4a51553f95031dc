import { hasCode } from '@slicedb/encoding';
import type { Transaction } from '../api/handles.ts';
import { thrownByUser } from '../caller-errors.ts';
import { yieldToEventLoop } from '../task.ts';
import { RetryState } from './retry.ts';
import { SelfConflictDetector } from './self-conflicts.ts';
import type { Store } from './store.ts';
import { TransactionHandle } from './transaction.ts';
import type { Footprint } from './transaction-buffer.ts';

const MAX_FAILED_TURNS = 3;

/**
 * Runs `work` in a transaction until it commits. After a conflict it runs in a group with its rivals (see
 * transaction-group.ts) if it can, and otherwise by itself, with a priority lease if need be.
 */
export async function runTransaction<T>(
  store: Store,
  work: (txn: Transaction) => T | Promise<T>,
  retries: number,
): Promise<T> {
  let detector: SelfConflictDetector | undefined;
  let footprint: Footprint | undefined;
  let avoidsGroups = false;
  let failedTurns = 0;
  for (const retry = new RetryState(); ; ) {
    // A group may fail because of another member, so the last attempt that is allowed is made outside any.
    const mayJoin = (conflicts: number): boolean => !avoidsGroups && conflicts < retries;
    const entering = footprint && mayJoin(retry.count) ? store.hotKeys.enter(footprint) : undefined;
    const turn = entering && (await entering);
    if (entering && !turn) avoidsGroups = true;
    // `work` may throw DB_LOCK_DEADLOCK itself, without waiting for any I/O. Yield, so that endless retries cannot
    // block the event loop.
    if (!entering && retry.count > 1) await yieldToEventLoop();
    // After a self-conflict (see self-conflicts.ts) no lease is taken, since it would block the function's own write.
    const lease = retry.count > 0 && !turn && !detector?.count ? await retry.acquireLease(store.backend) : undefined;
    // A group with several members shows real contention, and watching them all would slow it.
    const selfConflicts = !turn || turn.isAlone ? detector : undefined;
    const yieldsToGroups = !turn && !lease && mayJoin(retry.count + 1);
    const started = performance.now();
    const txn = new TransactionHandle(store, undefined, { lease, selfConflicts, turn, yieldsToGroups });
    let isCommitting = false;
    try {
      const result = await (selfConflicts ? selfConflicts.watch(() => work(txn)) : work(txn));
      isCommitting = true;
      if (txn.isOpen) await txn.finish(retry.count < retries);
      if (turn) await turn.confirmReads(txn.txnBuffer);
      return result;
    } catch (thrown) {
      if (!isCommitting) thrownByUser(thrown);
      const error = await txn.giveUp(thrown);
      if (!hasCode(error, 'DB_LOCK_DEADLOCK') || retry.count >= retries) throw error;
      footprint = txn.footprint ?? footprint;
      retry.add(txn.footprint, performance.now() - started);
      const selfConflictError = selfConflicts?.checkConflict(txn.txnBuffer?.reads);
      if (selfConflictError) throw selfConflictError;
      detector ??= new SelfConflictDetector(store);
      // Only a lease of its own is sure to let a transaction finish.
      if (turn) avoidsGroups ||= turn.hasLeft || turn.isAlone || ++failedTurns === MAX_FAILED_TURNS;
      avoidsGroups ||= detector.count > 0;
    }
  }
}
