import type { Change, Contention, Loader, PriorityLease, Progress, TreeId } from '@slicedb/core';
import type { IdempotencyToken } from '../rpc/protocol.ts';

export interface OwnersLoader extends Omit<Loader, 'commit'> {
  isLost(): boolean;
  commit(change: Change, token: IdempotencyToken): Promise<void>;
}

/**
 * The opening that has the coordinator and the slices: this one, or another. If it is lost, calls fail with
 * `Interrupted`, and the next owner knows by its receipt how a commit has ended.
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
