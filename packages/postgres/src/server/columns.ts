// Converts between keys or bytes and PostgreSQL's columns and parameters.
import { createHash } from 'node:crypto';
import type { ByteString } from '@slicedb/encoding';

/** Only this many bytes of a key are indexed, because an entry of a PostgreSQL B-tree holds at most 2,704 bytes. */
export const INDEXED_KEY_BYTES = 2000;

/** The `died` version of a row that has not been replaced or deleted: the largest bigint. */
export const ALIVE = '9223372036854775807';

export const keyStart = (key: ByteString): ByteString => key.slice(0, INDEXED_KEY_BYTES);
export const keyRest = (key: ByteString): ByteString => key.slice(INDEXED_KEY_BYTES);

/** Returns a hash of the part of a key that is not indexed, which distinguishes long keys with the same start. */
export const keyDigest = (key: ByteString): ByteString =>
  key.length > INDEXED_KEY_BYTES ? createHash('sha256').update(keyRest(key), 'latin1').digest('binary') : '';

export const fromBytea = (text: string): Buffer => Buffer.from(text.slice('\\x'.length), 'hex');

export const numberArray = (numbers: readonly number[]): string => `{${numbers.join()}}`;

const BYTEA_OID = 17;
export const NULL_LENGTH = -1;

/** Encodes a bytea[] in PostgreSQL's binary format. The text format is twice as long, and may not fit in a string. */
export function byteaArray(items: (ByteString | Buffer | undefined)[]): Buffer {
  const [dimensions, mayHaveNulls, lowerBound] = [1, 1, 1];
  const header = [dimensions, mayHaveNulls, BYTEA_OID, items.length, lowerBound];
  const array = Buffer.allocUnsafe(items.reduce((sum, item) => sum + 4 + (item?.length ?? 0), header.length * 4));
  let at = 0;
  for (const field of header) at = array.writeInt32BE(field, at);
  for (const item of items) {
    at = array.writeInt32BE(item?.length ?? NULL_LENGTH, at);
    if (item) at += typeof item === 'string' ? array.write(item, at, 'latin1') : item.copy(array, at);
  }
  return array;
}
