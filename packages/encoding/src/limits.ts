import { invalid } from './errors.ts';
import { show } from './show.ts';

const MiB = 2 ** 20;

export const MAX_KEY_BYTES = MiB;
/** The limit on an encoded value: 256 MiB of content, plus room for the framing that a binding adds. */
export const MAX_VALUE_BYTES = 256 * MiB + 64 * 1024;
export const MAX_TRANSACTION_BYTES = 1024 * MiB;
/** The deepest nesting of arrays and objects in a key or value. */
export const MAX_NESTING = 100;
export const MAX_NAME_LENGTH = 255;
export const MAX_SLICES = 256;
/** The most lines in a load's input. Each entry stores the number of its input line in 32 bits. */
export const MAX_LOAD_LINES = 2 ** 32 - 1;

export function checkSliceCount(count: number): number {
  if (Number.isInteger(count) && count >= 1 && count <= MAX_SLICES) return count;
  throw invalid(`The slice count must be a whole number from 1 to ${MAX_SLICES}, not ${show(count)}.`);
}
