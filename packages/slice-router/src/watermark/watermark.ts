// The commit watermark is a small file in which the writing instance says how far the logs are committed. The instances
// that read the store meanwhile are called replicas. The file is rewritten in place before each acknowledgement. It is
// never synced, so it is valid only while its writer is alive.
import { hash32 } from '@slicedb/encoding';
import { type FlushPoint, type FlushPointJson, flushPointFromJson, flushPointToJson } from '@slicedb/storage';

export const WATERMARK_FILE = 'slicedb.note';
export const WATERMARK_BYTES = 4096;
/**
 * While a store has no writer, a replica relies on one read of the file for this many times the usual `readLease`. A
 * new writer therefore waits that long before it acknowledges its first commit.
 */
export const IDLE_LEASE_FACTOR = 50;

/** A replica reopens the file this often, even when idle. It then also closes the run files that have been deleted. */
export const REOPEN_MS = 250;

export interface Watermark extends FlushPoint {
  /** The id of the writing instance. */
  owner: string;
  /** The last commit group that was logged before the writer's epoch. */
  recovered: number;
  /**
   * How often the writer has replaced the store's manifest, flushed, and compacted. A replica reloads when these
   * change.
   */
  manifests: number;
  flushes: number;
  compactions: number;
  /**
   * The writer waits this many milliseconds after each update before it acknowledges a commit. So a replica can rely on
   * one read of the file for that long.
   */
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
  return {
    owner,
    ...flushPointToJson(watermark),
    recovered,
    manifests,
    checkpoints: flushes,
    lists: compactions,
    lease: readLease,
  };
}

function fromJson(json: WatermarkJson): Watermark {
  const { owner, recovered, manifests, checkpoints, lists, lease } = json;
  return {
    owner,
    ...flushPointFromJson(json),
    recovered,
    manifests,
    flushes: checkpoints,
    compactions: lists,
    readLease: lease,
  };
}

const At = { checksum: 0, length: 4, counter: 8, text: 16 } as const;

/** A header with length 0, which marks the store as closed. */
export const CLOSED_WATERMARK = Buffer.alloc(At.text);

export function encodeWatermark(watermark: Watermark, counter: number, into: Buffer): Buffer {
  const end = At.text + into.write(JSON.stringify(toJson(watermark)), At.text, 'latin1');
  into.writeUInt32LE(end, At.length);
  into.writeDoubleLE(counter, At.counter);
  into.writeUInt32LE(hash32(into.subarray(At.length, end)), At.checksum);
  return into.subarray(0, end);
}

/** Returns the stamp, which is the header as a string. It includes a counter, so it changes with every update. */
export const stampOf = (bytes: Buffer): string => bytes.toString('latin1', 0, At.text);

export const isClosedWatermark = (bytes: Buffer): boolean =>
  bytes.length < At.text || bytes.readUInt32LE(At.length) === 0;

/** Returns undefined if the checksum is wrong, as when the file was read in the middle of a write. */
export function decodeWatermark(bytes: Buffer): Watermark | undefined {
  const end = bytes.readUInt32LE(At.length);
  if (end > bytes.length || hash32(bytes.subarray(At.length, end)) !== bytes.readUInt32LE(At.checksum))
    return undefined;
  return fromJson(JSON.parse(bytes.toString('latin1', At.text, end)));
}
