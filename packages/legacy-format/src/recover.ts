// Works out what a format 1 store has committed, without writing: its tables, and the logged rounds that lie over them.
import type { TreeId } from '@slicedb/core';
import { type ByteString, hash32, readBatch, sliceTable, toBytes } from '@slicedb/encoding';
import type { Manifest } from '@slicedb/slice-router';
import { decide, slicesAhead } from '@slicedb/slice-router';
import { type DiskFile, damaged, type GroupHeader, LogFile, type SliceState } from '@slicedb/storage';
import { newSortedMap, type SortedMap } from './sorted-map.ts';
import { type Entry, Table } from './table.ts';

/** A write to this tree commits a load. Its key is a live tree's number, and that of the staged tree over it. */
const LAYERS: TreeId = 0;

export interface RecoveredSlice {
  table: Table;
  /** By live tree, the staged tree of a load that this slice has not finished merging. */
  layers: Map<TreeId, TreeId>;
}

export interface Recovered {
  slices: RecoveredSlice[];
  /** The slice of each bucket. */
  owners: Uint8Array;
  /** Whether a table may hold entries of other slices, which do not count. */
  hasForeignEntries: boolean;
  /** By tree, the last logged write to each key. It is newer than any layer, since a load begins with a checkpoint. */
  logged: Map<TreeId, SortedMap<Entry>>;
  /** The trees in which a key has changed its slice since the oldest checkpoint, as a new slice callback can make it. */
  treesWithMoves: Set<TreeId>;
}

type OpenFile = (path: string) => DiskFile;

interface Member {
  table: Table;
  flushed: SliceState;
  /** Those after the checkpoint, in order. */
  groups: (GroupHeader & { writes: Buffer })[];
}

function readMember(open: OpenFile, name: string, store: string, slice: number): Member {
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

/** By tree and key, the last write that one slice has logged. */
type LastWrites = Map<TreeId, Map<ByteString, Entry>>;

function replay({ slices, owners }: Recovered, slice: number, batches: Buffer[]): LastWrites {
  const last: LastWrites = new Map();
  for (const { tree, key, bucket, value } of batches.flatMap((batch) => [...readBatch(batch)])) {
    if (tree === LAYERS) {
      slices[slice].layers.set(toBytes(key).readUInt32BE(0), toBytes(key).readUInt32BE(4));
    } else if (owners[bucket] === slice) {
      // One slice may have checkpointed rounds that another has not, so each log speaks for its own slice alone.
      last.set(tree, (last.get(tree) ?? new Map()).set(key, { key, bucket, value }));
    }
  }
  return last;
}

/** A deletion on one slice must not hide the key on another: in its log, or in its table if that is `ahead`. */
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
  const members = names.map((name, slice) => readMember(open, name, manifest.id, slice));
  const committed = decide(members, names).group;
  // The further members of a reslice have a say in what is committed, but own no bucket.
  const owning = members.slice(0, manifest.slices);
  const recovered: Recovered = {
    slices: owning.map(({ table }) => ({ table, layers: new Map() })),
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
