// Folds logged rounds into the table, in key order. Each step is a short transaction, so that the log is served in
// between. Only the last records the new state: until then, recovery replays the rounds, which does no harm twice.
import type { TreeId } from '@slicedb/core';
import {
  ALL_KEYS,
  type BatchWriter,
  emptyLineSet,
  entrySize,
  Field,
  NO_BYTES,
  rangeBeyond,
  toBytes,
  viewOf,
} from '@slicedb/encoding';
import type { SliceDisk } from './disk/disk.ts';
import { SortedCursor } from './sort/sorted-cursor.ts';
import { Sorter } from './sort/sorter.ts';
import { treePrefix } from './tree/cells.ts';
import { type SliceState, writeState } from './tree/own-entries.ts';
import { SliceReader } from './tree/slice-reader.ts';
import { TreeWriter } from './tree/tree-writer.ts';

/** A load into a live tree commits by logging, under this id, that its staged tree lies over that one. */
export const LAYERS: TreeId = 0;

export interface Layer {
  tree: TreeId;
  staged: TreeId;
}

export const logLayer = (writes: BatchWriter, { tree, staged }: Layer): void =>
  writes.add(LAYERS, treePrefix(tree) + treePrefix(staged), 0, NO_BYTES);

export const readLayer = (key: string): Layer => ({
  tree: toBytes(key).readUInt32BE(0),
  staged: toBytes(key).readUInt32BE(4),
});

const STEP_BYTES = 8 * 2 ** 20;

/** Numbers the writes in the order in which they were logged, so that the last one to a key counts. */
function sortWrites(disk: SliceDisk, batches: Buffer[]): Sorter {
  const sorter = new Sorter(
    batches.reduce((sum, batch) => sum + batch.length, 0),
    () => disk.tempFile(),
  );
  let line = 0;
  for (const batch of batches) {
    const view = viewOf(batch);
    for (let at = 0; at < batch.length; at += entrySize(view, at)) view.setUint32(at + Field.line, ++line, true);
    sorter.add(batch, 0);
  }
  return sorter;
}

function* mergeLayer(disk: SliceDisk, { tree, staged }: Layer, stepEntries: number): Generator<void, void> {
  for (let range = ALL_KEYS; ; yield) {
    const last = disk.table.write((table) => {
      const entries = new SliceReader(table, disk.name).take(staged, range, stepEntries, STEP_BYTES);
      const writer = TreeWriter.open(table, disk.name, tree, 'update');
      for (const entry of entries) writer.writeEntry(entry);
      writer.finish();
      return entries.at(-1);
    });
    if (!last) return;
    range = rangeBeyond(range, last.key);
  }
}

export function* checkpoint(
  disk: SliceDisk,
  batches: Buffer[],
  state: SliceState,
  stepEntries: number,
): Generator<void, void> {
  const sorter = sortWrites(disk, batches);
  try {
    // A load begins with a checkpoint, so its layer is older than all logged writes to its tree.
    for (const layers = new SortedCursor(sorter.take(LAYERS), emptyLineSet()); layers.next(); ) {
      yield* mergeLayer(disk, readLayer(layers.keyText), stepEntries * 4);
    }

    const trees = sorter.streams;
    let entries: SortedCursor | undefined;
    const step = (): boolean =>
      disk.table.write((table) => {
        let count = 0;
        let bytes = 0;
        while (trees.length > 0) {
          entries ??= new SortedCursor(sorter.take(trees[0]), emptyLineSet());
          const writer = TreeWriter.open(table, disk.name, trees[0], 'update');
          const isFull = (): boolean => count >= stepEntries || bytes >= STEP_BYTES;
          while (!isFull() && entries.next()) {
            if (entries.repeated) continue;
            writer.write(entries);
            count++;
            bytes += entries.keyLength + entries.valueLength;
          }
          writer.finish();
          if (isFull()) return false;
          trees.shift();
          entries = undefined;
        }
        writeState(table, state);
        return true;
      });
    while (!step()) yield;
  } finally {
    sorter.close();
  }
}
