import { hash32 } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import type { SliceDisk } from '../disk/disk.ts';
import type { SliceState } from '../tree/own-entries.ts';
import { LogFile } from './log-file.ts';
import type { LogRecord } from './log-record.ts';

/** A file that one huge transaction has blown up is not kept at that size. */
const LARGEST_KEPT = 2 ** 26;

/** A slice's log: one file takes new rounds while the other's are checkpointed. */
export class Log {
  /** The records that the table does not have yet, in round order. */
  records: LogRecord[] = [];
  #current: LogFile;
  #other: LogFile;

  constructor(disk: SliceDisk, state: SliceState, create: boolean) {
    const seedOf = (file: number): number => hash32(Buffer.from(`${state.store}/${state.slice}/${file}`));
    const files = disk.logs.map((file, i) => new LogFile(file, seedOf(i)));
    [this.#current, this.#other] = files;
    if (create) {
      for (const file of files) file.create(state.round);
      return;
    }
    const found = files.flatMap((file, i) => file.read(`${disk.name}/log-${i}`, state.epoch));
    if (files.some(({ floor }) => floor > state.round)) throw damaged(disk.name, 'its table is older than its log');
    this.records = found.filter(({ round }) => round > state.round).sort((a, b) => a.round - b.round);
  }

  append(record: LogRecord, sync: boolean): void {
    this.#current.reserve(record);
    this.records.push(record);
    this.#current.append(record);
    if (sync) this.#current.sync();
  }

  /** Makes sure that no crash can bring the round back. */
  abort(round: number): void {
    if (this.records.at(-1)?.round !== round) return;
    this.records.pop();
    this.#current.eraseLast();
  }

  sync(): void {
    for (const file of [this.#current, this.#other]) {
      file.rewriteFound();
      file.sync();
    }
  }

  /** Syncs what has been logged, and goes on in the other file, all of whose rounds the table has. */
  rotate(checkpointedRound: number): void {
    this.#current.sync();
    if (this.#other.size > LARGEST_KEPT) this.#other.shrink(checkpointedRound);
    else this.#other.restart(checkpointedRound);
    [this.#current, this.#other] = [this.#other, this.#current];
  }

  /** For a clean close, when the table has every round. */
  shrink(checkpointedRound: number): void {
    for (const file of [this.#current, this.#other]) file.shrink(checkpointedRound);
  }
}
