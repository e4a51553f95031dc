// What the coordinator needs of the world. It has no other I/O, so a simulation can stand in for all of it.
import { DbError } from '@slicedb/encoding';
import { DEFAULT_STORAGE_TUNING, type Disk, damaged, type StorageTuning } from '@slicedb/storage';
import type { Answer, Method, SliceEngine, SliceSetup } from '@slicedb/worker';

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

/** A thread has died before it answered anything. The next most likely will too. */
export class CannotStart extends Error {}

export interface SliceLink {
  /** Requests are begun in the order of the calls. Large buffers among the arguments are given away. */
  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>>;
  /** Closes the slice, and waits until it has let go of its files. */
  close(checkpointed: boolean): Promise<void>;
}

/** What it takes to read a store that another opening may be writing. */
export interface Site {
  /** The store's folder. */
  readonly name: string;
  readonly disk: Disk;
  readManifest(): Manifest | undefined;
  /** Whether the opening with this id still has the store open. */
  isAlive(id: string): Promise<boolean>;
}

export interface Host extends Omit<Site, 'isAlive'> {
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

export function checkUsable({ name }: Pick<Site, 'name'>, manifest: Manifest, wanted: number | undefined): void {
  if (manifest.state === 'copying') throw damaged(name, 'it is a backup or copy that was never finished');
  if (wanted === undefined || wanted === manifest.slices) return;
  throw new DbError(
    'DB_SLICE_CORRUPT',
    `The store ${name} has ${manifest.slices} slices, not ${wanted}. Leave the count out, or reslice the store.`,
  );
}

export const sliceFolder = ({ name }: Pick<Site, 'name'>, slice: number): string => `${name}/slice-${slice}`;

/** The slice that a name in a store's folder stands for, or -1. */
export const sliceOfFolder = (name: string): number => Number(/^slice-(\d+)$/.exec(name)?.[1] ?? -1);

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface Tuning extends StorageTuning {
  /** How much the overlay gathers before a checkpoint. Writers wait once it has twice that. */
  checkpointBytes: number;
  /** How much of checkpointed writes is remembered for validating old transactions. */
  historyBytes: number;
  /** The most that one load sorts in memory, over all slices. */
  loadMemory: number;
  cacheSize: number;
  /** The most records over which an index is built without the load path, if not core's default. */
  smallBuild?: number;
  /** From this many writes on, a change commits as a load. */
  largeCommit: number;
  /** For how many milliseconds a follower trusts a look at the note. All openings of a store must agree on it. */
  lease: number;
}

export const DEFAULT_TUNING: Tuning = {
  ...DEFAULT_STORAGE_TUNING,
  checkpointBytes: 24 * 2 ** 20,
  historyBytes: 64 * 2 ** 20,
  loadMemory: 512 * 2 ** 20,
  cacheSize: 128 * 2 ** 20,
  largeCommit: 2 ** 14,
  lease: 0.01,
};
