// Works out from a store's files what it has committed, and changes nothing. Every way of opening a store starts here.
import type { FlushPoint, RunFolder } from '@slicedb/storage';
import type { Manifest } from '../host/host.ts';
import { decide, slicesAhead } from './decide.ts';
import { type InspectedSlice, inspectSlice } from './inspect-slice.ts';
import { type Replayed, replay } from './replay.ts';

export interface CommittedState {
  /** The end of the committed history. */
  outcome: FlushPoint;
  /** For each slice, what its files hold. */
  found: InspectedSlice[];
  /** For each slice, its trees and unflushed writes after its committed groups have been applied. */
  replayed: Replayed[];
  /** The slices that have flushed groups which other slices have only logged. */
  ahead: number[];
}

/** `folders` has one folder for each slice that takes part in commits (`Manifest.members`). */
export function readCommitted({ id: store, slices: count, state }: Manifest, folders: RunFolder[]): CommittedState {
  const found = folders.map((folder, slice) => inspectSlice(folder, { store, slice }, state !== 'migrated'));
  const paths = folders.map(({ path }) => path);
  const outcome = decide(found, paths);
  const replayed = found.map(({ trees, groups }, slice) => {
    const committed = groups.filter(({ group }) => group <= outcome.group);
    return replay(slice, count, trees, committed);
  });
  return { outcome, found, replayed, ahead: slicesAhead(found) };
}
