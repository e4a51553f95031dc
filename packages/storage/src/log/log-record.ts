import { hash32, MAX_SLICES } from '@slicedb/encoding';

/** What a slice's log says of a round, beside its share of the writes. */
export interface GroupHeader {
  group: number;
  /** Every slice that has a share. The round is committed if all of them have logged it. */
  participants: number[];
  /** When this was written, all slices had synced every round up to this one. */
  durableGroup: number;
}

export interface LogRecord extends GroupHeader {
  epoch: number;
  /** An entry batch. */
  writes: Buffer;
}

const MARK = Buffer.from('\xf7RND', 'latin1');
const At = { checksum: 4, epoch: 8, length: 12, group: 16, durableGroup: 24, participants: 32 } as const;
export const RECORD_HEADER = At.participants + MAX_SLICES / 8;

/** The seed ties a record to its slice and its place, so that a copy inside someone's value is no record. */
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

/** What some bytes claim, if they begin with a header. Nothing has checked it yet. */
export function peekRecord(bytes: Buffer): { epoch: number; group: number; size: number } | undefined {
  if (bytes.length < RECORD_HEADER || bytes.readUInt32LE(0) !== MARK.readUInt32LE(0)) return undefined;
  const size = RECORD_HEADER + bytes.readUInt32LE(At.length);
  return { epoch: bytes.readUInt32LE(At.epoch), group: bytes.readDoubleLE(At.group), size };
}

/** Gives the writes of the record that these bytes are, unless its checksum is wrong. */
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

/** Finds every whole record of the epoch, behind damage too, since those tell damage from a write that was cut short. */
export function findRecords(log: Buffer, seed: number, epoch: number): LogRecord[] {
  const records: LogRecord[] = [];
  for (let position = log.indexOf(MARK); position >= 0; ) {
    const record = decodeRecord(log, position, seed, epoch);
    if (record) records.push(record);
    position = log.indexOf(MARK, position + (record ? RECORD_HEADER + record.writes.length : 1));
  }
  return records;
}
