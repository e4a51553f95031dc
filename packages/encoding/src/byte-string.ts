/**
 * Bytes as a string of the characters 0 to 255. Such strings compare in byte order with `<`, work as Map keys, and are
 * far cheaper to make than buffers, so every key is one.
 */
export type ByteString = string;

/** From `gte` up to, but without, `lt`. */
export interface KeyRange {
  gte: ByteString;
  lt: ByteString;
}

/** Every key begins with a type tag, and so lies in this range. */
export const ALL_KEYS: KeyRange = { gte: '', lt: '\xff' };
export const NO_BYTES: Buffer = Buffer.alloc(0);

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const toByteString = (bytes: Uint8Array): ByteString => asBuffer(bytes).toString('latin1');
export const toBytes = (text: ByteString): Buffer => Buffer.from(text, 'latin1');

export const compareKeys = (a: ByteString, b: ByteString): number => (a < b ? -1 : a === b ? 0 : 1);

/** The least key that is greater than `key`. */
export const justAfter = (key: ByteString): ByteString => `${key}\0`;

/** The least key that is greater than all keys that begin with `prefix`. */
export function afterPrefix(prefix: ByteString): ByteString {
  let end = prefix.length - 1;
  while (prefix.charCodeAt(end) === 0xff) end--;
  return prefix.slice(0, end) + String.fromCharCode(prefix.charCodeAt(end) + 1);
}

export const withPrefix = (prefix: ByteString): KeyRange => ({ gte: prefix, lt: afterPrefix(prefix) });
export const onlyKey = (key: ByteString): KeyRange => ({ gte: key, lt: justAfter(key) });

/** What is left of a range once a scan has come to `key`. */
export const rangeBeyond = (range: KeyRange, key: ByteString, reverse?: boolean): KeyRange =>
  reverse ? { gte: range.gte, lt: key } : { gte: justAfter(key), lt: range.lt };

// Below this length a loop beats the call into native code.
const SHORT = 48;

/** Gives the position after the last byte written. */
export function writeByteString(text: ByteString, target: Buffer, at: number): number {
  const { length } = text;
  // Without the length, Node 20 writes nothing if more than 2 GiB of the target are left.
  if (length > SHORT) target.write(text, at, length, 'latin1');
  else for (let i = 0; i < length; i++) target[at + i] = text.charCodeAt(i);
  return at + length;
}
