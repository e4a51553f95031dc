// All that a store's files need of a disk, so that a simulation can stand in for it.
// A full disk is a DbError with the code ENOSPC. Any error that is no DbError leaves the file's state unknown.

export interface DiskFile {
  size(): number;
  /** Fills `target`, as far as the file goes, and gives the length read. */
  read(target: Uint8Array, position: number): number;
  write(parts: Uint8Array[], position: number): void;
  /** Claims the space for small writes to come. */
  writeZeros(position: number, length: number): void;
  truncate(size: number): void;
  sync(): void;
  /** Like `sync`, but the thread goes on meanwhile. The file must stay open until it ends. */
  syncInBackground(): Promise<void>;
  close(): void;
}

/** `create` replaces what is there. With the others, a missing file is DB_VERIFY_BAD. */
export type OpenMode = 'create' | 'write' | 'read';

/** A name that is made, changed or removed is durable only once its directory has been synced. */
export interface Disk {
  open(path: string, mode: OpenMode): DiskFile;
  /** A file that is gone once it is closed, or the process ends. */
  openTemporary(directory: string): DiskFile;
  /** Undefined if there is no such file. */
  sizeOf(path: string): number | undefined;
  list(directory: string): string[];
  /** Atomically replaces `to`. */
  rename(from: string, to: string): void;
  /** Does nothing if there is no such file. */
  remove(path: string): void;
  /** Makes the directory, durably, unless it is there. */
  makeDirectory(path: string): void;
  syncDirectory(path: string): void;
}
