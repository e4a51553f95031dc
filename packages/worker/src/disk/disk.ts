// What a slice needs of a disk. The engine touches nothing else, so a simulation can stand in for all of it.
// A full disk is a DbError with the code ENOSPC. Any other error is taken to mean that the slice has failed.
import type { ByteString } from '@slicedb/encoding';

export interface DiskFile {
  size(): number;
  /** Fills `target`, as far as the file goes, and gives the length read. */
  read(target: Buffer, position: number): number;
  write(parts: Uint8Array[], position: number): void;
  truncate(size: number): void;
  sync(): void;
  close(): void;
}

/** The longest key that a table takes. */
export const MAX_TABLE_KEY = 1901;

export interface TableCursor {
  readonly key: ByteString;
  /** Valid until the next call on the table. Use its `length`, as the memory behind it may be longer. */
  readonly value: Uint8Array;
  next(): boolean;
  close(): void;
}

export interface TableReader {
  /** The value is borrowed, as a cursor's is. */
  get(key: ByteString): Uint8Array | undefined;
  /** Goes from `from`, or the nearest key on the way, to the end of the table. It is closed before any write. */
  cursor(from: ByteString, reverse: boolean): TableCursor;
}

export interface TableWriter extends TableReader {
  /** The key is `bytes` up to `keyEnd`, and the value goes on to `end`. `append` says that the key is likely the highest. */
  put(bytes: Buffer, keyEnd: number, end: number, append: boolean): void;
  remove(key: ByteString): void;
}

/** The table as it was at one moment. */
export interface TableSnapshot extends TableReader {
  close(): void;
}

export interface TableSource {
  snapshot(): TableSnapshot;
  close(): void;
}

/** An ordered map of bytes with atomic, durable transactions. */
export interface TableFile extends TableSource {
  write<T>(work: (writer: TableWriter) => T): T;
  /** Checks the file's own structure, a little in each step. It throws DB_VERIFY_BAD. */
  checkStructure(): Iterable<void>;
}

export interface SliceDisk {
  /** For messages. */
  readonly name: string;
  readonly table: TableFile;
  /** Two, used in turn. */
  readonly logs: [DiskFile, DiskFile];
  /** A file that is gone once it is closed, or the process ends. */
  tempFile(): DiskFile;
}

export type OpenMode = 'create' | 'write' | 'read';
