// Commits a very large transaction through the load path. The slices sort its writes into runs, and a small log record
// adds those runs. That avoids blocking the event loop, and keeps the writes out of the memtables.
import { emptyLineSet } from '@slicedb/encoding';
import type { Accepted, Backend } from '../backend/backend.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import type { Loader } from '../backend/loader.ts';
import { SortedKeys } from '../backend/sorted-keys.ts';
import { CATALOG_TREE, FIRST_USER_TREE, type TreeId } from '../format/trees.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

const isSystemTree = (tree: TreeId): boolean => tree < FIRST_USER_TREE;

async function stage(
  loader: Loader,
  txnBuffer: TransactionBuffer,
  hasLease: boolean,
): Promise<Map<TreeId, SortedKeys>> {
  const trees = txnBuffer.writes.trees.filter((tree) => !isSystemTree(tree) && !txnBuffer.drops(tree));
  const router = new EntryRouter(loader.sliceCount);
  const written = new Map(trees.map((tree) => [tree, new SortedKeys()]));
  for (const [tree, keys] of written) {
    for (const page of txnBuffer.writes.pages(tree)) {
      for (const { key, bucket, value } of page) router.add(tree, key, bucket, value, 0);
      keys.add(page.map(({ key }) => key));
      await loader.add(router.take().parts, 0);
    }
  }
  await loader.lockTables({
    writes: trees,
    deletes: [],
    databases: txnBuffer.writes.touches(CATALOG_TREE) ? undefined : txnBuffer.databases,
    waitsForLeases: !hasLease,
  });
  for (const tree of trees)
    await loader.stage({ stream: tree, tree, fresh: false, skip: emptyLineSet() }, async () => {});
  return written;
}

export async function commitAsLoad(
  backend: Backend,
  txnBuffer: TransactionBuffer,
  hasLease: boolean,
): Promise<Accepted> {
  const loader = await backend.startLoad();
  try {
    // Commit the reads without any writes first. If they already conflict, this fails before anything is sorted.
    await backend.commit(txnBuffer.toChange(() => false));
    const loadedKeys = await stage(loader, txnBuffer, hasLease);
    return await loader.commit({ ...txnBuffer.toChange(isSystemTree), loadedKeys });
  } finally {
    await loader.close();
  }
}
