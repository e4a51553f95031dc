// The place of an unsorted duplicate among its key's others: a list of integers, compared element by element, so there
// is always room between two. The first is the database's era. Each load begins a new one, and so comes after every
// duplicate stored before it without having to read them.
import { type ByteString, toByteString, toBytes } from './byte-string.ts';

const WIDTH = 6;
const MIDDLE = 2 ** 47;
/** The gap left between neighbours, so that inserts rarely need a longer list. */
const STEP = 256;

function encode(parts: number[]): ByteString {
  const bytes = Buffer.allocUnsafe(parts.length * WIDTH);
  for (const [i, part] of parts.entries()) bytes.writeUIntBE(part + MIDDLE, i * WIDTH, WIDTH);
  return toByteString(bytes);
}

function decode(position: ByteString): number[] {
  const bytes = toBytes(position);
  return Array.from({ length: bytes.length / WIDTH }, (_, i) => bytes.readUIntBE(i * WIDTH, WIDTH) - MIDDLE);
}

export const loadedPosition = (era: number, line: number): ByteString => encode([era, line * STEP]);

/** A position after `low` and before `high`. Either may be missing. */
export function positionBetween(low: ByteString | undefined, high: ByteString | undefined, era: number): ByteString {
  const before = low === undefined ? [] : decode(low);
  if (high === undefined) return encode(before[0] === era ? [era, before[1] + STEP] : [era, 0]);
  const after = decode(high);
  if (low === undefined) return encode([after[0], after[1] - STEP]);

  let shared = 0;
  while (shared < before.length && before[shared] === after[shared]) shared++;
  if (shared === before.length) return encode([...before, after[shared] - STEP]);
  const gap = after[shared] - before[shared];
  if (shared > 0 && gap > 1) return encode([...before.slice(0, shared), before[shared] + Math.floor(gap / 2)]);
  const next = shared + 1 < before.length ? before[shared + 1] + STEP : 0;
  return encode([...before.slice(0, shared + 1), next]);
}
