// Commits a very large transaction through the load path. The slices sort its writes into runs, and a small log record
// adds those runs. That avoids blocking the event loop, and keeps the writes out of the memtables.
import { emptyLineSet } from '@slicedb/encoding';
import { type Accepted, type Backend, Blocked, type PriorityLease } from '../backend/backend.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import type { Loader, TableLock } from '../backend/loader.ts';
import { SortedKeys } from '../backend/sorted-keys.ts';
import { CATALOG_TREE, FIRST_USER_TREE, type TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

const isSystemTree = (tree: TreeId): boolean => tree < FIRST_USER_TREE;

/**
 * If a long job has reserved one of its trees, a change of up to this many times `largeCommit` commits through the logs
 * instead. That blocks the event loop for a moment, but as a load it would wait for the whole job.
 */
const LOGGED_BESIDE_JOB = 16;

/** The trees to which the buffer has written records or index entries. */
export const writtenTrees = (txnBuffer: TransactionBuffer): TreeId[] =>
  txnBuffer.writes.trees.filter((tree) => !isSystemTree(tree) && !txnBuffer.drops(tree));

/** Adds a tree's buffered writes to a load, in a stream with the tree's id. */
export async function addWrites(
  loader: Loader,
  { writes }: TransactionBuffer,
  tree: TreeId,
  keys?: SortedKeys,
): Promise<void> {
  const router = new EntryRouter(loader.sliceCount);
  for (const page of writes.pages(tree)) {
    for (const { key, bucket, value } of page) router.add(tree, key, bucket, value, 0);
    keys?.add(page.map(({ key }) => key));
    await loader.add(router.take().parts, 0);
  }
}

/** Stages the streams that have these trees' ids, without any checks. */
export async function stageTrees(loader: Loader, trees: Iterable<TreeId>): Promise<void> {
  for (const tree of trees)
    await loader.stage({ stream: tree, tree, fresh: false, skip: emptyLineSet() }, async () => {});
}

const lockFor = (txnBuffer: TransactionBuffer): TableLock => ({
  writes: writtenTrees(txnBuffer),
  deletes: [],
  databases: txnBuffer.writes.touches(CATALOG_TREE) ? undefined : txnBuffer.databases,
});

async function commitAsLoad(loader: Loader, txnBuffer: TransactionBuffer, hasLease: boolean): Promise<Accepted> {
  const lock = lockFor(txnBuffer);
  const keys = new Map(lock.writes.map((tree) => [tree, new SortedKeys()]));
  for (const tree of lock.writes) await addWrites(loader, txnBuffer, tree, keys.get(tree));
  await loader.lockTables({ ...lock, waitsForLeases: !hasLease, keys });
  await stageTrees(loader, lock.writes);
  return loader.commit(txnBuffer.toChange(isSystemTree));
}

export async function commitLarge(
  backend: Backend,
  txnBuffer: TransactionBuffer,
  lease: PriorityLease | undefined,
  patience: number | undefined,
): Promise<Accepted> {
  const mayBeLogged = txnBuffer.writes.seq < LOGGED_BESIDE_JOB * (backend.largeCommit ?? 0);
  const commitLogged = (): MaybePromise<Accepted> => backend.commit(txnBuffer.toChange(undefined, lease, patience));
  // A load cannot give up waiting for its lock.
  if (patience !== undefined) return mayBeLogged ? commitLogged() : Promise.reject(new Blocked());
  const loader = await backend.startLoad();
  try {
    // Commit the reads without any writes first. If they already conflict, this fails before anything is sorted.
    await backend.commit(txnBuffer.toChange(() => false));
    if (!mayBeLogged || !(await loader.online?.isReserved(lockFor(txnBuffer))))
      return await commitAsLoad(loader, txnBuffer, lease !== undefined);
  } finally {
    await loader.close();
  }
  return commitLogged();
}
