// Moves entries in bulk, outside the log: between slices, into a copy, and out of existence. Each call is one step.
import type { TreeId } from '@slicedb/core';
import { ALL_KEYS, BatchWriter, type ByteString, justAfter, readBatch, sliceTable } from '@slicedb/encoding';
import type { TableWriter } from './disk/disk.ts';
import { treePrefix } from './tree/cells.ts';
import { KeyCursor, removeValue } from './tree/long-keys.ts';
import { forgetTree, HALF_DROPPED, writeTreeSize } from './tree/own-entries.ts';
import { SliceReader, type TreeEntry } from './tree/slice-reader.ts';
import { TreeWriter, type WriteMode } from './tree/tree-writer.ts';

/** A stretch of a tree, from a key on. */
export interface Stretch {
  tree: TreeId;
  from: ByteString;
  limit: number;
}

export interface Progressed {
  /** Where the next step begins, if there is one. */
  next: ByteString | undefined;
  seen: number;
}

function read(reader: SliceReader, { tree, from, limit }: Stretch): Progressed & { entries: TreeEntry[] } {
  const entries = reader.take(tree, { gte: from, lt: ALL_KEYS.lt }, limit);
  const last = entries.at(-1);
  return { entries, seen: entries.length, next: last && justAfter(last.key) };
}

/** The entries that leave `slice` when the count changes, as one batch for each new slice. */
export function leaving(
  reader: SliceReader,
  stretch: Stretch,
  slice: number,
  counts: { from: number; to: number },
): Progressed & { parts: Buffer[] } {
  const { entries, ...progressed } = read(reader, stretch);
  const [before, after] = [sliceTable(counts.from), sliceTable(counts.to)];
  const writers = Array.from({ length: counts.to }, () => new BatchWriter());
  for (const { key, bucket, value } of entries) {
    if (before[bucket] === slice && after[bucket] !== slice)
      writers[after[bucket]].add(stretch.tree, key, bucket, value);
  }
  return { ...progressed, parts: writers.map((writer) => writer.take()) };
}

export function importBatch(table: TableWriter, where: string, tree: TreeId, batch: Buffer, mode: WriteMode): void {
  const writer = TreeWriter.open(table, where, tree, mode);
  for (const entry of readBatch(batch)) writer.writeEntry(entry);
  writer.finish();
}

/** Deletes the entries that belong to other slices. */
export function purge(
  table: TableWriter,
  where: string,
  stretch: Stretch,
  slice: number,
  sliceCount: number,
): Progressed {
  const { entries, ...progressed } = read(new SliceReader(table, where), stretch);
  const owners = sliceTable(sliceCount);
  const foreign = entries.filter(({ bucket }) => owners[bucket] !== slice);
  if (foreign.length === 0) return progressed;
  const writer = TreeWriter.open(table, where, stretch.tree, 'update');
  for (const { key, bucket } of foreign) writer.writeEntry({ key, bucket, value: undefined });
  writer.finish();
  return progressed;
}

/** Deletes some of a tree's cells, without reading them, and says whether that was all. */
export function dropCells(table: TableWriter, tree: TreeId, limit: number): boolean {
  const prefix = treePrefix(tree);
  const keys: ByteString[] = [];
  const cells = new KeyCursor(table, prefix, prefix, false);
  let finished = false;
  // A long key counts as several.
  for (let work = 0; work < limit && !finished; work += 1 + (cells.key.length >>> 8)) {
    finished = !cells.next();
    if (!finished) keys.push(cells.key);
  }
  cells.close();
  for (const key of keys) removeValue(table, key);
  if (finished) forgetTree(table, tree);
  else writeTreeSize(table, tree, HALF_DROPPED);
  return finished;
}
