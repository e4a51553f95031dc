/**
 * Bytes held as a string of the characters 0 to 255. Every encoded key is one, because such strings compare in byte
 * order with `<`, work as Map keys, and are far cheaper to create than buffers.
 */
export type ByteString = string;

/** The keys from `gte`, inclusive, to `lt`, exclusive. */
export interface KeyRange {
  gte: ByteString;
  lt: ByteString;
}

/** The range of all keys. Every key starts with a type tag, and all tags are below 0xff. */
export const ALL_KEYS: KeyRange = { gte: '', lt: '\xff' };
export const NO_BYTES: Buffer = Buffer.alloc(0);

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const toByteString = (bytes: Uint8Array): ByteString => asBuffer(bytes).toString('latin1');
export const toBytes = (text: ByteString): Buffer => Buffer.from(text, 'latin1');

export const compareKeys = (a: ByteString, b: ByteString): number => (a < b ? -1 : a === b ? 0 : 1);

/** Returns the smallest key that is greater than `key`. */
export const justAfter = (key: ByteString): ByteString => `${key}\0`;

/** Returns the smallest key that is greater than every key that starts with `prefix`. */
export function afterPrefix(prefix: ByteString): ByteString {
  let end = prefix.length - 1;
  while (prefix.charCodeAt(end) === 0xff) end--;
  return prefix.slice(0, end) + String.fromCharCode(prefix.charCodeAt(end) + 1);
}

export const withPrefix = (prefix: ByteString): KeyRange => ({ gte: prefix, lt: afterPrefix(prefix) });
export const onlyKey = (key: ByteString): KeyRange => ({ gte: key, lt: justAfter(key) });

/** Returns the part of a range that remains after a scan has read `key`. */
export const rangeBeyond = (range: KeyRange, key: ByteString, reverse?: boolean): KeyRange =>
  reverse ? { gte: range.gte, lt: key } : { gte: justAfter(key), lt: range.lt };

// Up to this length, copying in a loop is faster than calling Node's native code.
const SHORT = 48;

/** Writes `text` to `target` at offset `at`, and returns the offset after it. */
export function writeByteString(text: ByteString, target: Buffer, at: number): number {
  const { length } = text;
  // Pass the length explicitly. Without it, Node 20 writes nothing if more than 2 GiB of the target remain.
  if (length > SHORT) target.write(text, at, length, 'latin1');
  else for (let i = 0; i < length; i++) target[at + i] = text.charCodeAt(i);
  return at + length;
}
