// msgpackr and hyparquet decode some strings with a private TextDecoder, which takes a leading U+FEFF for a byte-order
// mark and drops it. Neither has an option to keep it, and the application may have loaded the same copy of msgpackr
// first, so the decoder cannot be replaced when the library loads.
import { TextDecoder } from 'node:util';
import { asBuffer } from './byte-string.ts';

const MARK = Buffer.from('\ufeff');

/** Searching for one byte is several times as fast as searching for three, and most values lack the first. */
export const hasByteOrderMark = (bytes: Buffer): boolean => bytes.includes(MARK[0]) && bytes.includes(MARK);

/**
 * Runs a library's decoder so that it keeps every U+FEFF. `decode` must be synchronous and decode only UTF-8, because
 * the method of all TextDecoders is replaced until it returns.
 */
export function keepingByteOrderMarks<T>(decode: () => T): T {
  const { prototype } = TextDecoder;
  const original = prototype.decode;
  Reflect.set(prototype, 'decode', (bytes: Uint8Array): string => asBuffer(bytes).toString());
  try {
    return decode();
  } finally {
    Reflect.set(prototype, 'decode', original);
  }
}
