// The coordinator does all its I/O and threading through these interfaces, so that the simulation can replace them.
import { DbError } from '@slicedb/encoding';
import type { Disk } from '@slicedb/storage';
import type { SliceLink, SliceSetup } from '@slicedb/worker';

export const FORMAT_VERSION = 2;

/** The store's manifest, which is its only durable state outside the slices. It is replaced atomically. */
export interface Manifest {
  format: number;
  id: string;
  /**
   * - `creating`: nothing has been stored yet, and the slices may be incomplete.
   * - `copying`: the store is an unfinished backup or copy.
   * - `migrated`: a migration has put everything into the runs. The logs are ignored, and files of format 1 may remain.
   * - `reslicing`: slices may hold foreign entries, which belong to other slices and are ignored.
   */
  state: 'creating' | 'copying' | 'migrated' | 'ready' | 'reslicing';
  /** The number of slices that own buckets. */
  slices: number;
  /**
   * The number of members, which are the slices that take part in commits. It exceeds `slices` only during a reslice,
   * when slices that are being added or removed own no buckets.
   */
  members: number;
}

/** Read access to a store that another instance may be writing. */
export interface Directory {
  /** The path of the store's folder. */
  readonly name: string;
  readonly disk: Disk;
  readManifest(): Manifest | undefined;
  /** Whether the instance with this id still has the store open. */
  isAlive(id: string): Promise<boolean>;
}

/** Exclusive access to a store: its lock, its manifest, and threads for its slices. */
export interface Host extends Omit<Directory, 'isAlive'> {
  /** This instance's unique id. */
  readonly id: string;
  /** True if this instance is the owner of a shared store, and so also commits the other instances' changes. */
  readonly isShared: boolean;
  readonly scratchDirectory: string | undefined;
  /** The number of slices that can work in parallel. */
  readonly threads: number;
  newStoreId(): string;
  /**
   * The new manifest is durable on return. After a DbError the old manifest is intact. After any other error, the disk
   * may have the old or the new one.
   */
  writeManifest(manifest: Manifest): void;
  /** Makes the current manifest durable, in case the process that wrote it was killed before its sync. */
  syncManifest(): void;
  /** Starts a slice's engine on a thread. `onDeath` is called if that thread dies. */
  startSlice(slice: number, setup: SliceSetup, onDeath: (cause: unknown) => void): SliceLink;
  /**
   * Starts a read-only engine on a separate thread that runs the process's preloads (`--import`, `--require` or a
   * loader), which the user's modules may need. Returns undefined if the process has no preloads.
   */
  startWithPreloads?(setup: SliceSetup): SliceLink | undefined;
  /** Deletes the folders of this slice and all higher ones. */
  removeSlicesFrom(slice: number): void;
  /** Releases the lock, so that another instance can open the store. */
  release(): void;
}

export const noStoreAt = (home: string): DbError => new DbError('ENOENT', `There is no store at ${home}.`);

export function checkUsable({ name }: Pick<Directory, 'name'>, manifest: Manifest, wanted: number | undefined): void {
  if (manifest.state === 'copying') {
    const finding = `${name} is damaged: it is a backup or copy that was never finished`;
    throw new DbError('DB_VERIFY_BAD', `${finding}. Delete it, and make it again.`);
  }
  if (wanted === undefined || wanted === manifest.slices) return;
  throw new DbError(
    'DB_SLICE_CORRUPT',
    `The store ${name} has ${manifest.slices} slices, not ${wanted}. Leave the count out, or reslice the store.`,
  );
}

export const sliceFolder = ({ name }: Pick<Directory, 'name'>, slice: number): string => `${name}/slice-${slice}`;

/** Returns the slice number of a folder name such as `slice-3`, or -1 for any other name. */
export const sliceOfFolder = (name: string): number => Number(/^slice-(\d+)$/.exec(name)?.[1] ?? -1);
