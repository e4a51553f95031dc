import { hash32, MAX_SLICES } from '@slicedb/encoding';

/** What a log record says about its commit group, apart from the slice's writes. */
export interface GroupHeader {
  group: number;
  /** The slices that have writes in the group. The group is committed once all of them have logged it. */
  participants: number[];
  /** When the record was written, every slice had synced all groups up to this one. */
  durableGroup: number;
}

export interface LogRecord extends GroupHeader {
  epoch: number;
  /** The slice's writes, as an entry batch. */
  writes: Buffer;
}

const MARK = Buffer.from('\xf7RND', 'latin1');
const At = { checksum: 4, epoch: 8, length: 12, group: 16, durableGroup: 24, participants: 32 } as const;
export const RECORD_HEADER = At.participants + MAX_SLICES / 8;

/**
 * The checksum depends on the log file and the position, so a copy of a log record inside a user's value is not
 * mistaken for a record.
 */
const checksum = (header: Buffer, writes: Uint8Array, seed: number, position: number): number =>
  hash32(header.subarray(At.epoch), hash32(writes, (seed + position) >>> 0));

export function encodeHeader(record: LogRecord, seed: number, position: number): Buffer {
  const header = Buffer.allocUnsafe(RECORD_HEADER).fill(0, At.participants);
  header.set(MARK);
  header.writeUInt32LE(record.epoch, At.epoch);
  header.writeUInt32LE(record.writes.length, At.length);
  header.writeDoubleLE(record.group, At.group);
  header.writeDoubleLE(record.durableGroup, At.durableGroup);
  for (const slice of record.participants) header[At.participants + (slice >>> 3)] |= 1 << (slice & 7);
  header.writeUInt32LE(checksum(header, record.writes, seed, position), At.checksum);
  return header;
}

/** Reads a record's header without checking the checksum. Returns undefined if the bytes do not start with a header. */
export function peekRecord(bytes: Buffer): { epoch: number; group: number; size: number } | undefined {
  if (bytes.length < RECORD_HEADER || bytes.readUInt32LE(0) !== MARK.readUInt32LE(0)) return undefined;
  const size = RECORD_HEADER + bytes.readUInt32LE(At.length);
  return { epoch: bytes.readUInt32LE(At.epoch), group: bytes.readDoubleLE(At.group), size };
}

/** Returns the record's writes, or undefined if its checksum is wrong. */
export function checkedWrites(record: Buffer, seed: number, position: number): Buffer | undefined {
  const [header, writes] = [record.subarray(0, RECORD_HEADER), record.subarray(RECORD_HEADER)];
  return checksum(header, writes, seed, position) === header.readUInt32LE(At.checksum) ? writes : undefined;
}

function decodeRecord(log: Buffer, position: number, seed: number, epoch: number): LogRecord | undefined {
  const header = log.subarray(position, position + RECORD_HEADER);
  const claim = peekRecord(header);
  if (claim?.epoch !== epoch || position + claim.size > log.length) return undefined;
  const writes = checkedWrites(log.subarray(position, position + claim.size), seed, position);
  if (!writes) return undefined;

  const participants: number[] = [];
  for (let slice = 0; slice < MAX_SLICES; slice++) {
    if (header[At.participants + (slice >>> 3)] & (1 << (slice & 7))) participants.push(slice);
  }
  return { epoch, group: claim.group, durableGroup: header.readDoubleLE(At.durableGroup), participants, writes };
}

/**
 * Finds every intact record of the epoch. The search goes on past a bad record, because the later records let recovery
 * tell damage from a torn write.
 */
export function findRecords(log: Buffer, seed: number, epoch: number): LogRecord[] {
  const records: LogRecord[] = [];
  for (let position = log.indexOf(MARK); position >= 0; ) {
    const record = decodeRecord(log, position, seed, epoch);
    if (record) records.push(record);
    position = log.indexOf(MARK, position + (record ? RECORD_HEADER + record.writes.length : 1));
  }
  return records;
}
