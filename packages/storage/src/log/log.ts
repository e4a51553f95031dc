import { hash32 } from '@slicedb/encoding';
import type { Disk, DiskFile, OpenMode } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import type { SliceIdentity, SliceState } from '../flush-point.ts';
import { LogFile } from './log-file.ts';
import type { LogRecord } from './log-record.ts';

/** A file that one huge transaction has blown up is not kept at that size. */
const LARGEST_KEPT = 2 ** 26;

export const logPath = (directory: string, file: number): string => `${directory}/log-${file}`;
export const logSeed = ({ store, slice }: SliceIdentity, file: number): number =>
  hash32(Buffer.from(`${store}/${slice}/${file}`));

/** A slice's log: one file takes new rounds while the other's are checkpointed. */
export class Log {
  /** The records that the runs do not have yet, in round order. */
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
        throw damaged(directory, 'its list of runs is older than its log');
      this.records = found.filter(({ group }) => group > state.group).sort((a, b) => a.group - b.group);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  append(record: LogRecord, sync: boolean): void {
    this.#current.reserve(record);
    this.records.push(record);
    this.#current.append(record);
    if (sync) this.#current.sync();
  }

  /** Makes sure that no crash can bring the round back. */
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

  /** Syncs what has been logged, and goes on in the other file, all of whose rounds the runs have. */
  rotate(flushedGroup: number, shrinks: boolean): void {
    this.#current.sync();
    if (shrinks || this.#other.size > LARGEST_KEPT) this.#other.shrink(flushedGroup);
    else this.#other.restart(flushedGroup);
    [this.#current, this.#other] = [this.#other, this.#current];
  }

  /** For a clean close, when the runs have every round. */
  shrink(flushedGroup: number): void {
    for (const file of [this.#current, this.#other]) file.shrink(flushedGroup);
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.close();
  }
}
