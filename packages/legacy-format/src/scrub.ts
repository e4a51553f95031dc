// Checks what lies beneath the trees. Each generator does a little in each step.
import type { TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { Recovered } from './recover.ts';
import type { Table } from './table.ts';

const STEP_ENTRIES = 8192;
const STEP_BYTES = 8 * 2 ** 20;

function* scrubTree(table: Table, tree: TreeId, owns: (bucket: number) => boolean): Generator<void, void> {
  const bad = (finding: string): Error => damaged(table.name, `tree ${tree} ${finding}`);
  // A tree was dropped only once no recovery could need it.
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

/** Gives the table as the disk has it now, if all its pages are sound. */
export function* checkedTable(opened: Table): Generator<void, Table> {
  const table = opened.afresh();
  yield* table.checkPages();
  return table;
}

/** Checks each slice's pages, and then the checksums, order, placement and size of the trees and their layers. */
export function* scrubStore(store: Recovered, trees: TreeId[], problems: string[]): Generator<void, void> {
  for (const [slice, { table: opened, layers }] of store.slices.entries()) {
    const table = yield* reporting(checkedTable(opened), problems);
    if (!table) continue;
    const owns = (bucket: number): boolean => store.hasForeignEntries || store.owners[bucket] === slice;
    for (const tree of trees.flatMap((live) => [live, layers.get(live) ?? []].flat())) {
      yield* reporting(scrubTree(table, tree, owns), problems);
    }
  }
}
