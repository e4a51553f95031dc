import { invalid, MAX_VALUE_BYTES, NO_BYTES, show } from '@slicedb/encoding';
import type { Part } from '../api/options.ts';
import type { Keyspace } from '../catalog/keyspace.ts';
import type { Table } from '../catalog/table.ts';

const isCount = (value: number): boolean => Number.isSafeInteger(value) && value >= 0;

/** Validates the `partial` option, and returns a copy so that the caller may change the object afterwards. */
export function checkPart(space: Keyspace, part: Part | undefined): Part | undefined {
  if (part === undefined) return undefined;
  if (space.values.kind !== 'bytes')
    throw invalid(`The ${space.label} has no 'bytes' values, so it has no partial ones.`);
  if (!isCount(part?.offset) || !isCount(part.length)) {
    throw invalid(`In ${space.label}, partial needs an offset and a length from 0, and ${show(part)} has not.`);
  }
  return { offset: part.offset, length: part.length };
}

export const readPart = (bytes: Buffer, part: Part | undefined): Buffer =>
  part ? bytes.subarray(part.offset, part.offset + part.length) : bytes;

/** Replaces a part of `old` with `bytes`. If the part starts beyond the end of `old`, the gap is padded. */
export function replacePart(table: Table, old: Buffer | undefined, bytes: Buffer, { offset, length }: Part): Buffer {
  const { recordLength, pad = 0 } = table.record;
  if (recordLength !== undefined && (bytes.length !== length || offset + length > recordLength)) {
    throw invalid(`In ${table.label}, a partial put must keep the record at its fixed ${recordLength} bytes.`);
  }
  const tail = (old ?? NO_BYTES).subarray(offset + length);
  const size = recordLength ?? offset + bytes.length + tail.length;
  if (size > MAX_VALUE_BYTES)
    throw invalid(`In ${table.label}, a value holds at most 256 MiB, and this one is larger.`);
  const result = Buffer.alloc(size, pad);
  if (old) result.set(old.subarray(0, offset));
  result.set(bytes, offset);
  result.set(tail, offset + bytes.length);
  return result;
}
