import type { Disk, DiskFile } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import type { SliceState } from '../flush-point.ts';
import { logPath, logSeed } from './log.ts';
import { FIRST_RECORD } from './log-file.ts';
import { checkedWrites, type LogRecord, peekRecord, RECORD_HEADER } from './log-record.ts';

/**
 * A record's length is unknown until its header is read, so this many bytes are read ahead for each expected record.
 */
const READ_AHEAD_BYTES = { perRecord: 4096, most: 2 ** 18 };

export type LoggedGroup = Pick<LogRecord, 'group' | 'writes'>;

/** How far one slice's log is committed, according to the commit watermark. */
export interface LogMark {
  group: number;
  /** How many of the commit groups up to `group` this slice took part in. */
  groupCount: number;
  /** The writer's epoch. Groups up to `recovered` were logged before that epoch began. */
  epoch: number;
  recovered: number;
}

interface Place {
  file: number;
  position: number;
}

/**
 * Reads a slice's log while another process writes it. The watermark says how many records there must be, so a record
 * that the writer has overwritten is detected as missing.
 */
export class LogTail {
  readonly #directory: string;
  readonly #files: DiskFile[] = [];
  readonly #seeds: number[];
  readonly #manifestEpoch: number;
  #group: number;
  #groupCount: number;
  #next: Place | undefined;
  /**
   * Bytes read ahead from `#next`. They are dropped after each `readTo`, because they may belong to a group that is
   * later aborted and overwritten.
   */
  #ahead: Buffer | undefined;

  /** Starts after the last commit group that `state` says has been flushed. */
  constructor(disk: Disk, directory: string, state: SliceState) {
    this.#directory = directory;
    this.#seeds = [0, 1].map((file) => logSeed(state, file));
    this.#manifestEpoch = state.epoch;
    this.#group = state.group;
    this.#groupCount = state.groupCounts[state.slice] ?? 0;
    try {
      for (const file of [0, 1]) this.#files.push(disk.open(logPath(directory, file), 'read'));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Returns the records between the previous call and `mark`. After an error, this object must not be used again. */
  readTo(mark: LogMark): LoggedGroup[] {
    const records: LoggedGroup[] = [];
    for (; this.#groupCount < mark.groupCount; this.#groupCount++) {
      const record = (this.#next && this.#take(this.#next, mark)) ?? this.#takeFirst(mark);
      if (!record) throw damaged(this.#directory, `its log lacks a commit after commit group ${this.#group}`);
      records.push(record);
    }
    this.#ahead = undefined;
    if (this.#group > mark.group) throw damaged(this.#directory, `its manifest is ahead of commit group ${mark.group}`);
    return records;
  }

  #isWanted(claim: { epoch: number; group: number }, { group, epoch, recovered }: LogMark): boolean {
    const isInRange = claim.group > this.#group && claim.group <= group;
    return isInRange && claim.epoch === (claim.group <= recovered ? this.#manifestEpoch : epoch);
  }

  #read({ file, position }: Place, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, this.#files[file].read(bytes, position));
  }

  /** Finds the next record at the start of either file, which is where the log continues after a flush or recovery. */
  #takeFirst(mark: LogMark): LoggedGroup | undefined {
    const starts = [0, 1].flatMap((file) => {
      const place = { file, position: FIRST_RECORD };
      const claim = peekRecord(this.#read(place, RECORD_HEADER));
      return claim && this.#isWanted(claim, mark) ? { place, group: claim.group } : [];
    });
    const [earliest] = starts.sort((a, b) => a.group - b.group);
    this.#ahead = undefined;
    return earliest && this.#take(earliest.place, mark);
  }

  #take(place: Place, mark: LogMark): LoggedGroup | undefined {
    const { file, position } = place;
    const guess = Math.min((mark.groupCount - this.#groupCount) * READ_AHEAD_BYTES.perRecord, READ_AHEAD_BYTES.most);
    let bytes = this.#ahead && this.#ahead.length >= RECORD_HEADER ? this.#ahead : this.#read(place, guess);
    const claim = peekRecord(bytes);
    if (!claim || !this.#isWanted(claim, mark)) return undefined;
    if (bytes.length < claim.size) {
      if (position + claim.size > this.#files[file].size()) return undefined;
      bytes = this.#read(place, Math.max(claim.size, guess));
    }
    // The writer may have overwritten or truncated the file between the two reads.
    if (bytes.length < claim.size) return undefined;
    const writes = checkedWrites(bytes.subarray(0, claim.size), this.#seeds[file], position);
    if (!writes || peekRecord(bytes)?.group !== claim.group) return undefined;
    this.#ahead = bytes.subarray(claim.size);
    this.#next = { file, position: position + claim.size };
    this.#group = claim.group;
    return { group: claim.group, writes };
  }

  close(): void {
    for (const file of this.#files.splice(0)) file.close();
  }
}
