import type { Change, Contention, Loader, Progress, TreeId, Turn } from '@slicedb/core';
import type { Receipt } from './protocol.ts';

export interface OwnersLoader extends Omit<Loader, 'commit'> {
  isLost(): boolean;
  commit(change: Change, receipt: Receipt): Promise<void>;
}

/**
 * The opening that has the coordinator and the slices: this one, or another. If it is lost, calls fail with
 * `Interrupted`, and the next owner knows by its receipt how a commit has ended.
 */
export interface Owner {
  readonly isLost: boolean;
  /** Resolves once the change is durable. */
  commit(change: Change, receipt: Receipt): Promise<void>;
  hasCommitted(receipt: Receipt): Promise<boolean>;
  allocateTree(): Promise<TreeId>;
  takeTurn(milliseconds: number, contention: Contention): Promise<Turn>;
  startLoad(): Promise<OwnersLoader>;
  compact(): Promise<void>;
  reslice(count: number, onProgress: Progress | undefined): Promise<void>;
  close(): Promise<void>;
}
