// Works out from a damaged store's manifests and logs what each slice has committed. It is the tolerant counterpart of
// `readCommitted`.
import type { TreeId } from '@slicedb/core';
import { Damage, damaged, readBothManifests, type SliceManifest, type StoredTree } from '@slicedb/storage';
import { type Manifest, sliceFolder, sliceOfFolder } from '../host/host.ts';
import { type Replayed, replay } from '../recovery/replay.ts';
import { INITIAL_FLUSH_POINT } from '../slices/create.ts';
import { type DamagedDirectory, salvageLogs } from './salvaged-logs.ts';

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

/** The result of comparing the store's manifest with the slices' own. */
interface Layout extends Pick<Manifest, 'id' | 'slices' | 'members' | 'state'> {
  isGuessed: boolean;
}

/** Takes the layout from the store's manifest if most slices agree with its id, and otherwise from the slices. */
function chooseLayout(
  name: string,
  manifest: Manifest | Damage,
  candidates: (SliceManifest | Damage)[][],
  problems: string[],
): Layout {
  const ids = candidates.flat().flatMap((found) => (isManifest(found) ? found.state.store : []));
  const id = mostCommon(manifest instanceof Damage ? ids : [manifest.id, ...ids]) ?? '';
  if (!(manifest instanceof Damage) && manifest.id === id) return { ...manifest, isGuessed: false };
  const damage = manifest instanceof Damage ? manifest : damaged(name, 'its manifest belongs to another store');
  problems.push(describe(damage, 'The number of slices was taken from the folders.'));
  const count = candidates.findLastIndex((both) => both.some(isManifest)) + 1 || candidates.length;
  return { id, slices: count, members: count, state: 'ready', isGuessed: true };
}

/** `manifest` is the store's manifest, or the damage that keeps it from being read. */
export function salvageSlices(directory: DamagedDirectory, manifest: Manifest | Damage): SalvagedSlices {
  const { disk, name } = directory;
  const problems: string[] = [];
  const folderCount = Math.max(0, ...disk.list(name).map((entry) => sliceOfFolder(entry) + 1));
  const folders = (length: number): string[] => Array.from({ length }, (_, slice) => sliceFolder(directory, slice));
  const candidates = folders(folderCount).map((folder) => readBothManifests(disk, folder));
  const layout = chooseLayout(name, manifest, candidates, problems);

  const manifests = folders(layout.members).map((folder, slice) => {
    const isOwn = ({ state }: SliceManifest): boolean => state.store === layout.id && state.slice === slice;
    return chooseManifest(candidates[slice] ?? readBothManifests(disk, folder), folder, isOwn, problems);
  });
  const [newest] = manifests.filter((found) => found !== undefined).sort(newestFirst);
  const states = manifests.map((found, slice) => {
    return { ...((found ?? newest)?.state ?? INITIAL_FLUSH_POINT), store: layout.id, slice };
  });
  const logs = layout.state === 'migrated' ? undefined : salvageLogs(directory, states);
  for (const damage of logs?.damage ?? [])
    problems.push(
      describe(damage, 'Newer commits may be lost, wholly or in part, so records may be missing or out of date.'),
    );

  const slices = manifests.slice(0, layout.slices).map((found, slice) => {
    const trees = found?.trees ?? new Map<TreeId, StoredTree>();
    return { ...replay(slice, layout.slices, trees, logs?.records[slice] ?? []), lacksRuns: !found };
  });
  return { slices, isLayoutGuessed: layout.isGuessed, mayLackCommits: !!logs?.damage.length, problems };
}
