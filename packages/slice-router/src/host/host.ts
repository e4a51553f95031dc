// What the coordinator needs of the world. It has no other I/O, so a simulation can stand in for all of it.
import type { Answer, Method, SliceEngine, TableSource } from '@slicedb/worker';

export const FORMAT_VERSION = 1;

/** The one thing about a store that is not in a slice. It is replaced atomically. */
export interface Manifest {
  format: number;
  id: string;
  /**
   * - `creating`: nothing has been stored yet, and the slices may be incomplete.
   * - `copying`: a copy of another store that has not finished.
   * - `reslicing`: slices may hold entries of other slices, which do not count.
   */
  state: 'creating' | 'copying' | 'ready' | 'reslicing';
  /** The slices over which the buckets are spread. */
  slices: number;
  /** The slices that take part in commits. While reslicing, they can be more. */
  members: number;
}

export interface SliceLink {
  /** For messages. */
  readonly name: string;
  /** Requests are served in the order of the calls. Large buffers among the arguments are given away. */
  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>>;
  /** The slice's table, for reading on this thread. The slice must be open. */
  openTable(): TableSource;
  /** Closes the slice, and waits until it has let go of its files. */
  close(checkpointed: boolean): Promise<void>;
}

export interface Host {
  readonly name: string;
  readonly scratchDirectory: string | undefined;
  newStoreId(): string;
  readManifest(): Manifest | undefined;
  /** Durable when it returns. ENOSPC means that the old one stands; after another error either may. */
  writeManifest(manifest: Manifest): void;
  /** Makes sure that the manifest which was read is the one on the disk. */
  syncManifest(): void;
  /** `onDeath` is called if the slice stops by itself. */
  startSlice(slice: number, onDeath: (cause: unknown) => void): SliceLink;
  /** Deletes the files of this slice and all after it. */
  removeSlicesFrom(slice: number): void;
  /** Lets another process open the store. */
  release(): void;
}

/** Sizes that trade memory and pauses against throughput. None of them changes a result. */
export interface Tuning {
  /** How much the overlay gathers before a checkpoint. Writers wait once it has twice that. */
  checkpointBytes: number;
  /** How much of checkpointed writes is remembered for validating old transactions. */
  historyBytes: number;
  /** Entries in one step of a checkpoint, where each may cost a page. */
  checkpointStep: number;
  /** Entries in one step of a load, which writes them in order. */
  loadStep: number;
  /** Entries in one step of a move or a drop. */
  moveStep: number;
  /** What one load sorts in memory, over all slices. */
  loadMemory: number;
  /** The most records over which an index is built without the load path, if not core's default. */
  smallBuild?: number;
}

export const DEFAULT_TUNING: Tuning = {
  checkpointBytes: 24 * 2 ** 20,
  historyBytes: 64 * 2 ** 20,
  checkpointStep: 4096,
  loadStep: 131072,
  moveStep: 16384,
  loadMemory: 512 * 2 ** 20,
};
