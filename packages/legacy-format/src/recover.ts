// Works out the committed state of a format 1 store without writing to it. That state is each slice's table (its LMDB
// file), plus the committed groups in its log that were not yet flushed to the table.
//
// A format 1 load wrote its entries into a separate, staged tree. After the commit, each slice merged the staged tree
// into the live tree, which is the one that the catalog names.
import type { TreeId } from '@slicedb/core';
import { type ByteString, hash32, readBatch, sliceTable, toBytes } from '@slicedb/encoding';
import type { Manifest } from '@slicedb/slice-router';
import { decide, slicesAhead } from '@slicedb/slice-router';
import { type DiskFile, damaged, type GroupHeader, LogFile, type SliceState } from '@slicedb/storage';
import { newSortedMap, type SortedMap } from './sorted-map.ts';
import { type Entry, Table } from './table.ts';

/** A logged write to this tree commits a load. The write's key is the live tree's id followed by the staged tree's. */
const LOAD_COMMIT_TREE: TreeId = 0;

export interface RecoveredSlice {
  table: Table;
  /** Maps a live tree to the staged tree of a committed load that this slice has not finished merging into it. */
  stagedTrees: Map<TreeId, TreeId>;
}

export interface Recovered {
  slices: RecoveredSlice[];
  /** The slice that owns each bucket. */
  owners: Uint8Array;
  /** Whether a table may hold entries of other slices, as during a reslice. Readers must skip those entries. */
  hasForeignEntries: boolean;
  /**
   * The last logged write to each key, by tree. These writes are newer than any staged tree, because a load began with
   * a flush.
   */
  logged: Map<TreeId, SortedMap<Entry>>;
  /** The trees in which the unflushed writes move a key to another slice, as can happen after a new slice callback. */
  treesWithMoves: Set<TreeId>;
}

type OpenFile = (path: string) => DiskFile;

interface SliceFiles {
  table: Table;
  flushed: SliceState;
  /** The logged commit groups that the table does not contain yet, in order. */
  groups: (GroupHeader & { writes: Buffer })[];
}

function readSlice(open: OpenFile, name: string, store: string, slice: number): SliceFiles {
  const table = new Table(open(`${name}/data.mdb`), name);
  const flushed = table.state();
  if (flushed.store !== store) throw damaged(name, 'it belongs to another store');
  if (flushed.slice !== slice) throw damaged(name, `it is slice ${flushed.slice}, in the wrong place`);
  const records = [0, 1].flatMap((file) => {
    const path = `${name}/log-${file}`;
    const log = new LogFile(open(path), hash32(Buffer.from(`${store}/${slice}/${file}`)));
    const found = log.read(path, flushed.epoch);
    if (log.floor > flushed.group) throw damaged(name, 'its table is older than its log');
    return found;
  });
  const groups = records.filter(({ group }) => group > flushed.group).sort((a, b) => a.group - b.group);
  return { table, flushed, groups };
}

/** The last write that one slice has logged, by tree and key. */
type LastWrites = Map<TreeId, Map<ByteString, Entry>>;

function replay({ slices, owners }: Recovered, slice: number, batches: Buffer[]): LastWrites {
  const last: LastWrites = new Map();
  for (const { tree, key, bucket, value } of batches.flatMap((batch) => [...readBatch(batch)])) {
    if (tree === LOAD_COMMIT_TREE) {
      slices[slice].stagedTrees.set(toBytes(key).readUInt32BE(0), toBytes(key).readUInt32BE(4));
    } else if (owners[bucket] === slice) {
      // One slice may have flushed groups that another has not, so a log is trusted only for its own slice's keys.
      last.set(tree, (last.get(tree) ?? new Map()).set(key, { key, bucket, value }));
    }
  }
  return last;
}

/**
 * Merges the slices' logged writes into `logged`. When a key has moved, its tombstone on the old slice must not hide
 * its value on the new one. That value is in the new slice's log, or in its table if the slice is in `ahead`, the list
 * of slices that have flushed further than the others.
 */
function combine({ slices, owners, logged, treesWithMoves }: Recovered, bySlice: LastWrites[], ahead: number[]): void {
  const storedAhead = (tree: TreeId, key: ByteString): Entry | undefined => {
    for (const slice of ahead) {
      const stored = bySlice[slice].get(tree)?.has(key) ? undefined : slices[slice].table.find(tree, key);
      if (stored?.value && owners[stored.bucket] === slice) return stored;
    }
    return undefined;
  };
  for (const [tree, writes] of bySlice.flatMap((last) => [...last])) {
    const entries = logged.get(tree) ?? newSortedMap<Entry>();
    logged.set(tree, entries);
    for (const [key, write] of writes) {
      const elsewhere = entries.get(key) ?? (write.value ? undefined : storedAhead(tree, key));
      if (elsewhere) treesWithMoves.add(tree);
      entries.set(key, elsewhere?.value ? elsewhere : write);
    }
  }
}

export function recover(open: OpenFile, home: string, manifest: Manifest): Recovered {
  const names = Array.from({ length: manifest.members }, (_, slice) => `${home}/slice-${slice}`);
  const members = names.map((name, slice) => readSlice(open, name, manifest.id, slice));
  const committed = decide(members, names).group;
  // During a reslice, the extra slices help to decide which groups are committed, but own no buckets.
  const owning = members.slice(0, manifest.slices);
  const recovered: Recovered = {
    slices: owning.map(({ table }) => ({ table, stagedTrees: new Map() })),
    owners: sliceTable(manifest.slices),
    hasForeignEntries: manifest.state === 'reslicing',
    logged: new Map(),
    treesWithMoves: new Set(),
  };
  const bySlice = owning.map(({ groups }, slice) => {
    const batches = groups.filter(({ group }) => group <= committed).map(({ writes }) => writes);
    return replay(recovered, slice, batches);
  });
  combine(recovered, bySlice, slicesAhead(owning));
  return recovered;
}
