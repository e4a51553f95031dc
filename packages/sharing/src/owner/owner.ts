import type { Change, Contention, Loader, OnlineLoader, PriorityLease, Progress, TreeId } from '@slicedb/core';
import type { IdempotencyToken } from '../rpc/protocol.ts';

export interface OwnersLoader extends Omit<Loader, 'commit' | 'blocksReslice'> {
  readonly online: OnlineLoader;
  isLost(): boolean;
  commit(change: Change, token: IdempotencyToken): Promise<void>;
}

/**
 * The instance that runs the coordinator and the slices, which may be this one. If the owner is lost, calls fail with
 * `Interrupted`, and the next owner can tell from a commit's idempotency token whether it happened.
 */
export interface Owner {
  readonly isLost: boolean;
  /** Resolves once the change is durable. */
  commit(change: Change, token: IdempotencyToken): Promise<void>;
  hasCommitted(token: IdempotencyToken): Promise<boolean>;
  allocateTree(): Promise<TreeId>;
  acquireLease(milliseconds: number, contention: Contention): Promise<PriorityLease>;
  startLoad(): Promise<OwnersLoader>;
  compact(): Promise<void>;
  reslice(count: number, onProgress: Progress | undefined): Promise<void>;
  close(): Promise<void>;
}
