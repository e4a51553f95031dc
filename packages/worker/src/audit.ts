import type { SliceStat, TreeId } from '@slicedb/core';
import { ALL_KEYS, hasCode, rangeBeyond } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { SliceDisk } from './disk/disk.ts';
import { HALF_DROPPED } from './tree/own-entries.ts';
import { SliceReader } from './tree/slice-reader.ts';

const STEP_ENTRIES = 8192;

function* auditTree(
  reader: SliceReader,
  where: string,
  tree: TreeId,
  owns: (bucket: number) => boolean,
): Generator<void, void> {
  const { records, bytes } = reader.size(tree);
  if (records === HALF_DROPPED.records) return;
  const found: SliceStat = { records: 0, bytes: 0 };
  for (let range = ALL_KEYS, previous = ''; ; yield) {
    const entries = reader.take(tree, range, STEP_ENTRIES);
    if (entries.length === 0) break;
    for (const { key, value, bucket } of entries) {
      if (key <= previous) throw damaged(where, `tree ${tree} has keys out of order`);
      if (!owns(bucket)) throw damaged(where, `tree ${tree} has an entry that belongs to another slice`);
      previous = key;
      found.records++;
      found.bytes += key.length + (value?.length ?? 0);
    }
    range = rangeBeyond(range, previous);
  }
  if (found.records !== records || found.bytes !== bytes) {
    throw damaged(
      where,
      `tree ${tree} has ${found.records} entries of ${found.bytes} bytes, not ${records} of ${bytes}`,
    );
  }
}

function* reporting(check: Iterable<void>, problems: string[]): Generator<void, void> {
  try {
    yield* check;
  } catch (error) {
    if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
    problems.push(error.message);
  }
}

/** Checks a slice's pages, and then each tree's checksums, order, placement and size, a little in each step. */
export function* audit(disk: SliceDisk, trees: TreeId[], owns: (bucket: number) => boolean): Generator<void, string[]> {
  const problems: string[] = [];
  yield* reporting(disk.table.checkStructure(), problems);
  // LMDB may crash on the pages that are wrong.
  if (problems.length > 0) return problems;

  const snapshot = disk.table.snapshot();
  try {
    const reader = new SliceReader(snapshot, disk.name);
    for (const tree of trees) yield* reporting(auditTree(reader, disk.name, tree, owns), problems);
    return problems;
  } finally {
    snapshot.close();
  }
}
