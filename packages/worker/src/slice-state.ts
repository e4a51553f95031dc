import { type Disk, damaged, type RunList, readRunList } from '@slicedb/storage';

/** A point in the store's history that a slice's runs have reached. */
export interface Checkpoint {
  /** Counts the openings that wrote. A log record from another epoch does not count. */
  epoch: number;
  /** The runs have every round up to this one, and all of them are committed. */
  round: number;
  /** By slice, in how many of those rounds it took part. */
  shares: number[];
}

export interface SliceIdentity {
  store: string;
  slice: number;
}

export type SliceState = SliceIdentity & Checkpoint;

export function readSliceList(disk: Disk, directory: string, { store, slice }: SliceIdentity): RunList<SliceState> {
  const list = readRunList<SliceState>(disk, directory);
  if (list.state.store !== store) throw damaged(directory, 'it belongs to another store');
  if (list.state.slice !== slice) throw damaged(directory, `it is slice ${list.state.slice}, in the wrong place`);
  return list;
}
