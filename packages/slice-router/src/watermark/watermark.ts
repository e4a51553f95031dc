// The note is a small file in which the opening that writes says how far its logs are committed. It is rewritten in
// place before each acknowledgement and never synced, so it counts only while its writer lives.
import { hash32 } from '@slicedb/encoding';
import { type FlushPoint, type FlushPointJson, flushPointFromJson, flushPointToJson } from '@slicedb/storage';

export const WATERMARK_FILE = 'slicedb.note';
export const WATERMARK_BYTES = 4096;
/** A store without a note is looked at this many times less often. A new writer waits as long before it commits. */
export const IDLE_LEASE_FACTOR = 50;

/** A follower opens the file anew this often, and lets go of deleted runs, even if it is idle. */
export const REOPEN_MS = 250;

export interface Watermark extends FlushPoint {
  /** The id of the opening that writes it. */
  owner: string;
  /** The last round from before its epoch. */
  recovered: number;
  /** These count its writes of the manifest, its checkpoints, and its other changes to the lists of runs. */
  manifests: number;
  flushes: number;
  compactions: number;
  /** For so many milliseconds after each note it acknowledges nothing, so a reader need not look again. */
  readLease: number;
}

/** The stored form, whose field names are part of the file format. */
interface WatermarkJson extends FlushPointJson, Pick<Watermark, 'owner' | 'recovered' | 'manifests'> {
  checkpoints: number;
  lists: number;
  lease: number;
}

function toJson(watermark: Watermark): WatermarkJson {
  const { owner, recovered, manifests, flushes, compactions, readLease } = watermark;
  const { epoch, round, shares } = flushPointToJson(watermark);
  return {
    owner,
    epoch,
    round,
    shares,
    recovered,
    manifests,
    checkpoints: flushes,
    lists: compactions,
    lease: readLease,
  };
}

function fromJson(json: WatermarkJson): Watermark {
  const { owner, recovered, manifests, checkpoints, lists, lease } = json;
  const { epoch, group, groupCounts } = flushPointFromJson(json);
  return {
    owner,
    epoch,
    group,
    groupCounts,
    recovered,
    manifests,
    flushes: checkpoints,
    compactions: lists,
    readLease: lease,
  };
}

const At = { checksum: 0, length: 4, counter: 8, text: 16 } as const;

/** Its length tells a closed store's note from any other. */
export const CLOSED_WATERMARK = Buffer.alloc(At.text);

export function encodeWatermark(watermark: Watermark, counter: number, into: Buffer): Buffer {
  const end = At.text + into.write(JSON.stringify(toJson(watermark)), At.text, 'latin1');
  into.writeUInt32LE(end, At.length);
  into.writeDoubleLE(counter, At.counter);
  into.writeUInt32LE(hash32(into.subarray(At.length, end)), At.checksum);
  return into.subarray(0, end);
}

/** It differs from one note to the next. */
export const stampOf = (bytes: Buffer): string => bytes.toString('latin1', 0, At.text);

export const isClosedWatermark = (bytes: Buffer): boolean =>
  bytes.length < At.text || bytes.readUInt32LE(At.length) === 0;

/** Undefined if it is not whole, as when it is read while it is being written. */
export function decodeWatermark(bytes: Buffer): Watermark | undefined {
  const end = bytes.readUInt32LE(At.length);
  if (end > bytes.length || hash32(bytes.subarray(At.length, end)) !== bytes.readUInt32LE(At.checksum))
    return undefined;
  return fromJson(JSON.parse(bytes.toString('latin1', At.text, end)));
}
