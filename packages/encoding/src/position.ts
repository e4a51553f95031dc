// A database with unsorted duplicates keeps several values under one key, in the order in which the user placed them. A
// position records a value's place in that order. It is a list of integers that is compared element by element, so
// there is always room for a new position between two others.
// The first integer is the database's load generation, a counter that each load increments. A load's duplicates
// therefore sort after all stored ones, and the load does not have to read the stored ones.
import { type ByteString, toByteString, toBytes } from './byte-string.ts';

const WIDTH = 6;
const MIDDLE = 2 ** 47;
/** The gap left between neighbouring positions, so that inserts rarely need a longer list. */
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

/** Returns the position of the duplicate that a load reads from `line`. */
export const loadedPosition = (generation: number, line: number): ByteString => encode([generation, line * STEP]);

/**
 * Returns a position after `low` and before `high`. An undefined bound means that there is no neighbour on that side.
 */
export function positionBetween(
  low: ByteString | undefined,
  high: ByteString | undefined,
  generation: number,
): ByteString {
  const before = low === undefined ? [] : decode(low);
  if (high === undefined) return encode(before[0] === generation ? [generation, before[1] + STEP] : [generation, 0]);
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
