// What the coordinator needs of the world. It has no other I/O, so a simulation can stand in for all of it.
import { DbError } from '@slicedb/encoding';
import { type Disk, damaged } from '@slicedb/storage';
import type { SliceLink, SliceSetup } from '@slicedb/worker';

export const FORMAT_VERSION = 2;

/** The one thing about a store that is not in a slice. It is replaced atomically. */
export interface Manifest {
  format: number;
  id: string;
  /**
   * - `creating`: nothing has been stored yet, and the slices may be incomplete.
   * - `copying`: a copy of another store that has not finished.
   * - `migrated`: the runs have everything. The logs do not count yet, and files of format 1 may be left.
   * - `reslicing`: slices may hold entries of other slices, which do not count.
   */
  state: 'creating' | 'copying' | 'migrated' | 'ready' | 'reslicing';
  /** The slices over which the buckets are spread. */
  slices: number;
  /** The slices that take part in commits. While reslicing, they can be more. */
  members: number;
}

/** What it takes to read a store that another opening may be writing. */
export interface Directory {
  /** The store's folder. */
  readonly name: string;
  readonly disk: Disk;
  readManifest(): Manifest | undefined;
  /** Whether the opening with this id still has the store open. */
  isAlive(id: string): Promise<boolean>;
}

export interface Host extends Omit<Directory, 'isAlive'> {
  /** Of this opening. No other ever has it. */
  readonly id: string;
  /** Whether it commits for other openings too. */
  readonly isShared: boolean;
  readonly scratchDirectory: string | undefined;
  /** How many slices can work at once. */
  readonly threads: number;
  newStoreId(): string;
  /** Durable when it returns. ENOSPC means that the old one stands; after another error either may. */
  writeManifest(manifest: Manifest): void;
  /** Makes sure that the manifest which was read is the one on the disk. */
  syncManifest(): void;
  /** `onDeath` is called if the slice stops by itself. */
  startSlice(slice: number, setup: SliceSetup, onDeath: (cause: unknown) => void): SliceLink;
  /** A thread of its own that has run the user's preloads, unless there are none. It only reads the slice. */
  startWithPreloads?(setup: SliceSetup): SliceLink | undefined;
  /** Deletes the files of this slice and all after it. */
  removeSlicesFrom(slice: number): void;
  /** Lets another process open the store. */
  release(): void;
}

export const noStoreAt = (home: string): DbError => new DbError('ENOENT', `There is no store at ${home}.`);

export function checkUsable({ name }: Pick<Directory, 'name'>, manifest: Manifest, wanted: number | undefined): void {
  if (manifest.state === 'copying') throw damaged(name, 'it is a backup or copy that was never finished');
  if (wanted === undefined || wanted === manifest.slices) return;
  throw new DbError(
    'DB_SLICE_CORRUPT',
    `The store ${name} has ${manifest.slices} slices, not ${wanted}. Leave the count out, or reslice the store.`,
  );
}

export const sliceFolder = ({ name }: Pick<Directory, 'name'>, slice: number): string => `${name}/slice-${slice}`;

/** The slice that a name in a store's folder stands for, or -1. */
export const sliceOfFolder = (name: string): number => Number(/^slice-(\d+)$/.exec(name)?.[1] ?? -1);
