import { hash32 } from '@slicedb/encoding';
import type { DiskFile } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import { encodeHeader, findRecords, type LogRecord, RECORD_HEADER } from './log-record.ts';

const MAGIC = 'slicelog';
const At = { size: 8, floor: 16, checksum: 24, end: 28 } as const;
/** The header has a page to itself, so that writing a record never rewrites the header. */
export const FIRST_RECORD = 4096;
const PADDING = Buffer.alloc(FIRST_RECORD - At.end);
const MIN_GROWTH = 2 ** 15;
const MAX_GROWTH = 2 ** 20;

/**
 * One of a slice's two log files. Its space is filled with zeros in advance, so that syncing a record changes no file
 * metadata, and so that a full disk is detected before a record is partly written.
 */
export class LogFile {
  /** Commit groups up to this one may have been overwritten, because they have been flushed. */
  floor = 0;
  size = FIRST_RECORD;
  readonly #file: DiskFile;
  readonly #seed: number;
  #position = FIRST_RECORD;
  #lastRecord = FIRST_RECORD;
  #unsynced = true;
  /** The bytes in which `read` found records. They are kept for `rewriteFound` until the file is next written. */
  #found: Buffer | undefined;

  constructor(file: DiskFile, seed: number) {
    this.#file = file;
    this.#seed = seed;
  }

  create(floor: number): void {
    this.#file.write([Buffer.alloc(FIRST_RECORD)], 0);
    this.restart(floor);
    this.sync();
  }

  read(where: string, epoch: number): LogRecord[] {
    const bytes = Buffer.allocUnsafeSlow(this.#file.size());
    if (this.#file.read(bytes, 0) < FIRST_RECORD) throw damaged(where, 'it is empty or cut short');
    const checksum = hash32(bytes.subarray(0, At.checksum), this.#seed);
    if (checksum !== bytes.readUInt32LE(At.checksum))
      throw damaged(where, "its header is not that of this slice's log");
    if (!bytes.subarray(At.end, FIRST_RECORD).equals(PADDING))
      throw damaged(where, 'its header is not followed by zeros');
    this.size = bytes.readDoubleLE(At.size);
    this.floor = bytes.readDoubleLE(At.floor);
    if (bytes.length < this.size) throw damaged(where, 'it is cut short');
    const records = findRecords(bytes, this.#seed, epoch);
    const last = records.at(-1)?.writes;
    this.#found = last && bytes.subarray(FIRST_RECORD, last.byteOffset + last.length);
    return records;
  }

  /**
   * Rewrites the records that `read` found. After a failed sync, the page cache may hold records that are not on the
   * disk but are marked clean, and a sync alone would not write them.
   */
  rewriteFound(): void {
    if (this.#found) this.#write([this.#found], FIRST_RECORD);
  }

  #writeHeader(): void {
    const header = Buffer.alloc(At.end);
    header.write(MAGIC, 'latin1');
    header.writeDoubleLE(this.size, At.size);
    header.writeDoubleLE(this.floor, At.floor);
    header.writeUInt32LE(hash32(header.subarray(0, At.checksum), this.#seed), At.checksum);
    this.#write([header], 0);
  }

  #markDirty(): void {
    this.#unsynced = true;
    this.#found = undefined;
  }

  #write(parts: Uint8Array[], position: number): void {
    this.#markDirty();
    this.#file.write(parts, position);
  }

  /** Grows the file if the record does not fit. If this fails, the log is unchanged. */
  reserve(record: LogRecord): void {
    const needed = this.#position + RECORD_HEADER + record.writes.length;
    if (needed <= this.size) return;
    const size = needed + Math.min(Math.max(this.size, MIN_GROWTH), MAX_GROWTH);
    // If growing fails, the file is cut back to its actual size and not to `this.size`. After a kill during `shrink`,
    // the header on disk may state a size above `this.size`, and a shorter file would look damaged.
    const sizeBefore = this.#file.size();
    try {
      this.#markDirty();
      this.#file.writeZeros(this.size, size - this.size);
    } catch (error) {
      this.#file.truncate(sizeBefore);
      throw error;
    }
    // The zeros must be durable before the header states the new size, or a crash would look like truncation.
    this.sync();
    this.size = size;
    this.#writeHeader();
  }

  append(record: LogRecord): void {
    this.#lastRecord = this.#position;
    this.#write([encodeHeader(record, this.#seed, this.#position), record.writes], this.#position);
    this.#position += RECORD_HEADER + record.writes.length;
  }

  /** Durably erases the record of the last `append`, even if that call failed. */
  eraseLast(): void {
    this.#position = this.#lastRecord;
    this.#write([Buffer.alloc(RECORD_HEADER)], this.#position);
    this.sync();
  }

  sync(): void {
    if (this.#unsynced) this.#file.sync();
    this.#unsynced = false;
  }

  /** Starts overwriting the file from its beginning. All commit groups up to `floor` must have been flushed. */
  restart(floor: number): void {
    this.floor = floor;
    this.#position = FIRST_RECORD;
    this.#writeHeader();
  }

  /** Like `restart`, but also returns the file's space to the system. */
  shrink(floor: number): void {
    this.size = FIRST_RECORD;
    this.restart(floor);
    this.sync();
    this.#file.truncate(FIRST_RECORD);
  }
}
