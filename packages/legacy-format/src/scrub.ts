// Checks the files of a format 1 store for damage. The generators yield at intervals, so the event loop can run.
import type { TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { Recovered } from './recover.ts';
import type { Table } from './table.ts';

const STEP_ENTRIES = 8192;
const STEP_BYTES = 8 * 2 ** 20;

function* scrubTree(table: Table, tree: TreeId, owns: (bucket: number) => boolean): Generator<void, void> {
  const bad = (finding: string): Error => damaged(table.name, `tree ${tree} ${finding}`);
  // Format 1 deleted a tree's entries only after dropping the tree for good. So if the catalog still names a partly
  // deleted tree, the store is damaged.
  const size = table.size(tree);
  if (!size) throw bad('is in use, but partly deleted');
  let [records, bytes, bytesAtPause, previous] = [0, 0, 0, ''];
  for (const { key, value, bucket } of table.walk(tree, ALL_KEYS, false)) {
    if (key <= previous) throw bad('has keys out of order');
    if (!owns(bucket)) throw bad('has an entry that belongs to another slice');
    previous = key;
    records++;
    bytes += key.length + (value?.length ?? 0);
    if (records % STEP_ENTRIES !== 0 && bytes - bytesAtPause < STEP_BYTES) continue;
    bytesAtPause = bytes;
    yield;
  }
  if (records !== size.records || bytes !== size.bytes) {
    throw bad(`has ${records} entries of ${bytes} bytes, not ${size.records} of ${size.bytes}`);
  }
}

/** Runs a check, and adds any damage that it finds to `problems` instead of throwing. */
function* reporting<T>(check: Generator<void, T>, problems: string[]): Generator<void, T | undefined> {
  try {
    yield;
    return yield* check;
  } catch (error) {
    if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    problems.push(error.message);
    return undefined;
  }
}

/** Reopens a slice's LMDB file with an empty cache, checks all its pages, and returns the reopened table. */
export function* checkedTable(opened: Table): Generator<void, Table> {
  const table = opened.reopen();
  yield* table.checkPages();
  return table;
}

/**
 * Checks each slice's pages, and then the checksums, order, placement and size of each of `trees`. If a committed load
 * has not been merged into a tree yet, that load's staged tree is checked too.
 */
export function* scrubStore(store: Recovered, trees: TreeId[], problems: string[]): Generator<void, void> {
  for (const [slice, { table: opened, stagedTrees }] of store.slices.entries()) {
    const table = yield* reporting(checkedTable(opened), problems);
    if (!table) continue;
    const owns = (bucket: number): boolean => store.hasForeignEntries || store.owners[bucket] === slice;
    for (const tree of trees.flatMap((live) => [live, stagedTrees.get(live) ?? []].flat())) {
      yield* reporting(scrubTree(table, tree, owns), problems);
    }
  }
}
