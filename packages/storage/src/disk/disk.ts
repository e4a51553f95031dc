// The file operations that a store uses. They are an interface so that the simulation can replace the disk. A call
// that the system refuses, as on a full disk or without a free descriptor, throws a DbError and may be repeated. After
// any other error, the file's state is unknown.

export interface DiskFile {
  size(): number;
  /** Reads until `target` is full or the file ends, and returns the number of bytes read. */
  read(target: Uint8Array, position: number): number;
  write(parts: Uint8Array[], position: number): void;
  /** Allocates space by writing zeros, so that later small writes there cannot fail for lack of room. */
  writeZeros(position: number, length: number): void;
  truncate(size: number): void;
  sync(): void;
  /** Like `sync`, but does not block the thread. The file must stay open until the promise settles. */
  syncInBackground(): Promise<void>;
  close(): void;
}

/** `create` replaces any existing file. In the other modes, a missing file throws DB_VERIFY_BAD. */
export type OpenMode = 'create' | 'write' | 'read';

/** Creating, renaming or removing a file is durable only after its directory has been synced. */
export interface Disk {
  open(path: string, mode: OpenMode): DiskFile;
  /** Creates a file that disappears when it is closed or the process ends. */
  openTemporary(directory: string): DiskFile;
  /** Returns undefined if the file does not exist. */
  sizeOf(path: string): number | undefined;
  list(directory: string): string[];
  /** Atomically replaces `to`. */
  rename(from: string, to: string): void;
  /** Like `rename`, but also syncs the directory. If it throws a DbError, nothing has been renamed. */
  renameDurably(from: string, to: string): void;
  /** Does nothing if there is no such file. */
  remove(path: string): void;
  /** Creates the directory if it does not exist, and syncs its parent. */
  makeDirectory(path: string): void;
  syncDirectory(path: string): void;
}
