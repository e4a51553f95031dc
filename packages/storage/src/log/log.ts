import { hash32 } from '@slicedb/encoding';
import type { Disk, DiskFile, OpenMode } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import type { SliceIdentity, SliceState } from '../flush-point.ts';
import { LogFile } from './log-file.ts';
import type { LogRecord } from './log-record.ts';

/** A log file that a huge transaction has grown beyond this size is truncated when it is next reused. */
const LARGEST_KEPT = 2 ** 26;

export const logPath = (directory: string, file: number): string => `${directory}/log-${file}`;
export const logSeed = ({ store, slice }: SliceIdentity, file: number): number =>
  hash32(Buffer.from(`${store}/${slice}/${file}`));

/**
 * A slice's write-ahead log. It has two files: one takes new commit groups while the groups in the other are being
 * flushed.
 */
export class Log {
  /** The records that have not been flushed yet, in the order of their commit groups. */
  records: LogRecord[] = [];
  #current: LogFile;
  #other: LogFile;

  readonly #files: DiskFile[] = [];

  constructor(disk: Disk, directory: string, state: SliceState, mode: OpenMode) {
    const open = (file: number): LogFile => {
      this.#files[file] = disk.open(logPath(directory, file), mode);
      return new LogFile(this.#files[file], logSeed(state, file));
    };
    try {
      const files = [open(0), open(1)];
      [this.#current, this.#other] = files;
      if (mode === 'create') {
        for (const file of files) file.create(state.group);
        disk.syncDirectory(directory);
        return;
      }
      const found = files.flatMap((file, i) => file.read(logPath(directory, i), state.epoch));
      if (files.some(({ floor }) => floor > state.group))
        throw damaged(directory, 'its slice manifest is older than its log');
      this.records = found.filter(({ group }) => group > state.group).sort((a, b) => a.group - b.group);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** The bytes of the two files that hold no unflushed write. A burst of writes leaves them large. */
  get unusedBytes(): number {
    return this.#current.size + this.#other.size - this.records.reduce((sum, { writes }) => sum + writes.length, 0);
  }

  append(record: LogRecord, sync: boolean): void {
    this.#current.reserve(record);
    this.records.push(record);
    this.#current.append(record);
    if (sync) this.#current.sync();
  }

  /** Erases the group's record, if this slice logged it, so that recovery cannot bring it back. */
  abort(group: number): void {
    if (this.records.at(-1)?.group !== group) return;
    this.records.pop();
    this.#current.eraseLast();
  }

  sync(): void {
    for (const file of [this.#current, this.#other]) {
      file.rewriteFound();
      file.sync();
    }
  }

  /** Syncs the current file and switches to the other one, whose records must all have been flushed. */
  rotate(flushedGroup: number, shrinks: boolean): void {
    this.#current.sync();
    if (shrinks || this.#other.size > LARGEST_KEPT) this.#other.shrink(flushedGroup);
    else this.#other.restart(flushedGroup);
    [this.#current, this.#other] = [this.#other, this.#current];
  }

  /** Truncates both files. It is called at a clean close, when every commit group has been flushed. */
  shrink(flushedGroup: number): void {
    for (const file of [this.#current, this.#other]) file.shrink(flushedGroup);
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.close();
  }
}
