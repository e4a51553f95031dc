import { ALL_KEYS, hasCode } from '@slicedb/encoding';
import type { Progress } from '../api/options.ts';
import type { CopyTarget, StoredEntry } from '../backend/backend.ts';
import { Pages, type Scanner } from '../backend/pages.ts';
import { liveTrees } from '../catalog/catalog.ts';
import type { TreeId } from '../format/trees.ts';
import type { Access } from '../read/access.ts';
import { type Task, wait, yieldToEventLoop } from '../task.ts';

const BATCH_BYTES = 8 * 2 ** 20;

/**
 * Copies a view into a new store. Entries are copied as they are stored, so none of the user's code is needed, and
 * checksums are verified on the way. The fast copy, `addTrees`, opens the view's files again. If another instance has
 * deleted them meanwhile, the copy starts over and scans the view instead.
 */
export function* copyStore(access: Access, createTarget: () => Promise<CopyTarget>, onProgress?: Progress): Task<void> {
  try {
    yield* copyOnce(access, createTarget, onProgress, true);
  } catch (error) {
    if (!access.view.isBorrowed || !hasCode(error, 'DB_VERIFY_BAD')) throw error;
    yield* copyOnce(access, createTarget, onProgress, false);
  }
}

function* copyOnce(
  access: Access,
  createTarget: () => Promise<CopyTarget>,
  onProgress: Progress | undefined,
  mayReadFiles: boolean,
): Task<void> {
  const trees = yield* liveTrees(access);
  let total = 0;
  if (onProgress) for (const tree of trees) total += yield* access.size(tree);

  const target = yield* wait(createTarget());
  try {
    let done = 0;
    const onCopied = (entries: number): void => {
      done += entries;
      onProgress?.({ phase: 'copying', done, total: Math.max(done, total) });
    };
    const isCopied = mayReadFiles && (yield* wait(target.addTrees?.(access.view, trees, onCopied)));
    for (const tree of isCopied ? [] : trees) yield* copyTree(access, tree, target, onCopied);
    yield* wait(target.finish());
  } catch (error) {
    yield* wait(target.discard());
    throw error;
  }
}

export function* copyTree(
  source: Scanner,
  tree: TreeId,
  target: Pick<CopyTarget, 'add'>,
  onCopied?: (entries: number) => void,
): Task<void> {
  for (const pages = new Pages(source, tree, ALL_KEYS); pages.more; ) {
    const batch = yield* nextBatch(pages);
    if (batch.length > 0) yield* wait(target.add(tree, batch));
    onCopied?.(batch.length);
  }
}

function* nextBatch(pages: Pages): Task<StoredEntry[]> {
  const batch: StoredEntry[] = [];
  for (let bytes = 0; pages.more && bytes < BATCH_BYTES; yield* wait(yieldToEventLoop())) {
    for (const entry of yield* pages.next()) {
      batch.push(entry);
      bytes += entry.key.length + entry.value.length + 64;
    }
  }
  return batch;
}
