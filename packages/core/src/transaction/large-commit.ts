// Very many writes commit as a load does: the slices sort them into runs, and one short round names those. That holds
// neither the event loop nor much memory.
import { emptyLineSet } from '@slicedb/encoding';
import { type Accepted, type Backend, CATALOG_TREE, FIRST_USER_TREE, type TreeId } from '../backend.ts';
import { EntryRouter } from '../load/entry-router.ts';
import type { Loader } from '../load/loader.ts';
import type { Draft } from './draft.ts';
import { SortedKeys } from './sorted-keys.ts';

const isSystemTree = (tree: TreeId): boolean => tree < FIRST_USER_TREE;

async function stage(loader: Loader, draft: Draft, hasTurn: boolean): Promise<Map<TreeId, SortedKeys>> {
  const trees = draft.writes.trees.filter((tree) => !isSystemTree(tree) && !draft.drops(tree));
  const router = new EntryRouter(loader.sliceCount);
  const written = new Map(trees.map((tree) => [tree, new SortedKeys()]));
  for (const [tree, keys] of written) {
    for (const page of draft.writes.pages(tree)) {
      for (const { key, bucket, value } of page) router.add(tree, key, bucket, value, 0);
      keys.add(page.map(({ key }) => key));
      await loader.add(router.take().parts, 0);
    }
  }
  await loader.hold({
    writes: trees,
    deletes: [],
    databases: draft.writes.touches(CATALOG_TREE) ? undefined : draft.databases,
    waitsForTurns: !hasTurn,
  });
  for (const tree of trees)
    await loader.stage({ stream: tree, tree, fresh: false, skip: emptyLineSet() }, async () => {});
  return written;
}

export async function commitAsLoad(backend: Backend, draft: Draft, hasTurn: boolean): Promise<Accepted> {
  const loader = await backend.startLoad();
  try {
    // A draft that has lost already is spared the work.
    await backend.commit(draft.toChange(() => false));
    const loadedKeys = await stage(loader, draft, hasTurn);
    return await loader.commit({ ...draft.toChange(isSystemTree), loadedKeys });
  } finally {
    await loader.close();
  }
}
