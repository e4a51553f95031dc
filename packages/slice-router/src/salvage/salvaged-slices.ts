// Works out from a damaged store's manifests and logs what each slice has committed. It is the tolerant counterpart of
// `readCommitted`.
import type { TreeId } from '@slicedb/core';
import {
  Damage,
  damaged,
  type FlushPoint,
  orDamage,
  readBothManifests,
  type SalvagedLog,
  type SliceManifest,
  type StoredTree,
  salvageLog,
} from '@slicedb/storage';
import { type Directory, type Manifest, sliceFolder, sliceOfFolder } from '../host/host.ts';
import { decide } from '../recovery/decide.ts';
import { type Replayed, replay } from '../recovery/replay.ts';

export type DamagedDirectory = Omit<Directory, 'isAlive'>;

export interface SalvagedSlices {
  /** For each slice that owns buckets, its trees and unflushed writes. */
  slices: (Replayed & { lacksRuns: boolean })[];
  /** True if the store's manifest is lost, so that the number of slices is only that of the folders. */
  isLayoutGuessed: boolean;
  mayLackCommits: boolean;
  problems: string[];
}

export const describe = ({ where, finding }: Damage, consequence: string): string =>
  `${where} is damaged: ${finding}. ${consequence}`;

const isManifest = (found: SliceManifest | Damage): found is SliceManifest => !(found instanceof Damage);

const newestFirst = (a: SliceManifest, b: SliceManifest): number =>
  b.state.epoch - a.state.epoch || b.state.group - a.state.group || b.nextFile - a.nextFile;

function mostCommon(ids: string[]): string | undefined {
  const votes = (id: string): number => ids.filter((other) => other === id).length;
  return ids.toSorted((a, b) => votes(b) - votes(a))[0];
}

/** Returns the newer of a slice's manifest and its spare, leaving out one of another slice or store. */
function chooseManifest(
  both: (SliceManifest | Damage)[],
  folder: string,
  isOwn: (manifest: SliceManifest) => boolean,
  problems: string[],
): SliceManifest | undefined {
  const [chosen] = both.filter(isManifest).filter(isOwn).sort(newestFirst);
  const [first] = both;
  if (chosen === first) return chosen;
  const damage = isManifest(first) ? damaged(folder, 'its slice manifest is outdated or not its own') : first;
  const outcome = chosen ? 'Its spare copy was used.' : "Without it, the slice's run files cannot be read.";
  problems.push(describe(damage, outcome));
  return chosen;
}

/**
 * Returns the last commit group to keep when recovery's own rule fails. Only one group is in flight at a time, so every
 * group before the last logged one was committed. The last one was not, if an intact log shows that it is incomplete.
 */
function lastKeptGroup(flushed: FlushPoint[], logs: SalvagedLog[]): number {
  const [last] = logs.flatMap(({ records }) => records.slice(-1)).sort((a, b) => b.group - a.group);
  if (!last) return 0;
  const lacksIt = (slice: number): boolean =>
    logs[slice]?.damage.length === 0 && logs[slice].records.at(-1)?.group !== last.group;
  const isFlushed = flushed.some(({ group }) => group >= last.group);
  return !isFlushed && last.participants.some(lacksIt) ? last.group - 1 : last.group;
}

/** `manifest` is the store's manifest, or the damage that keeps it from being read. */
export function salvageSlices(directory: DamagedDirectory, manifest: Manifest | Damage): SalvagedSlices {
  const { disk, name } = directory;
  const problems: string[] = [];
  const folderCount = Math.max(0, ...disk.list(name).map((entry) => sliceOfFolder(entry) + 1));
  const folders = (length: number): string[] => Array.from({ length }, (_, slice) => sliceFolder(directory, slice));
  const candidates = folders(folderCount).map((folder) => readBothManifests(disk, folder));
  const stored = manifest instanceof Damage ? undefined : manifest;
  const ids = candidates.flat().flatMap((found) => (isManifest(found) ? found.state.store : []));
  const store = mostCommon(stored ? [stored.id, ...ids] : ids) ?? '';
  const layout = stored?.id === store ? stored : { slices: folderCount, members: folderCount, state: 'ready' };
  if (layout !== stored) {
    const damage = manifest instanceof Damage ? manifest : damaged(name, 'its manifest belongs to another store');
    problems.push(describe(damage, 'The number of slices was taken from the folders.'));
  }

  const paths = folders(layout.members);
  const manifests = paths.map((folder, slice) => {
    const isOwn = ({ state }: SliceManifest): boolean => state.store === store && state.slice === slice;
    return chooseManifest(candidates[slice] ?? readBothManifests(disk, folder), folder, isOwn, problems);
  });
  const [newest] = manifests.filter((found) => found !== undefined).sort(newestFirst);
  const flushed = manifests.map((found) => (found ?? newest)?.state ?? { epoch: 1, group: 0, groupCounts: [] });
  const logs = paths.map((folder, slice): SalvagedLog => {
    if (layout.state === 'migrated') return { records: [], damage: [] };
    return salvageLog(disk, folder, { ...flushed[slice], store, slice });
  });

  const reports = logs.map(({ records }, slice) => ({ flushed: flushed[slice], groups: records }));
  const outcome = orDamage(() => decide(reports, paths));
  const logDamage = logs.flatMap(({ damage }) => damage);
  if (outcome instanceof Damage && logDamage.length === 0) logDamage.push(outcome);
  for (const damage of logDamage) {
    const consequence = 'Newer commits may be lost, wholly or in part, so the copy may have older values.';
    problems.push(describe(damage, consequence));
  }
  const last = outcome instanceof Damage || logDamage.length > 0 ? lastKeptGroup(flushed, logs) : outcome.group;

  const slices = manifests.slice(0, layout.slices).map((found, slice) => {
    const kept = logs[slice].records.filter(({ group }) => group <= last);
    const trees = found?.trees ?? new Map<TreeId, StoredTree>();
    return { ...replay(slice, layout.slices, trees, kept), lacksRuns: !found };
  });
  return { slices, isLayoutGuessed: layout !== stored, mayLackCommits: logDamage.length > 0, problems };
}
