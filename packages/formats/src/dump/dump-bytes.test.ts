import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dumpLine, fromHex, fromPrintable } from './dump-bytes.ts';

test('any bytes round-trip through the hex and printable formats', () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect(fromHex(dumpLine(bytes, false).subarray(1, -1))).toEqual(Buffer.from(bytes));
    expect(fromPrintable(dumpLine(bytes, true).subarray(1, -1))).toEqual(Buffer.from(bytes));
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each(['6', '6g', 'g6', '61 '])('%j is not hex', (text) => {
  expect(fromHex(Buffer.from(text))).toBeUndefined();
});

test.each(['\\', 'a\\0', '\\n1', '\\fg'])('%j is not valid in the printable format', (text) => {
  expect(fromPrintable(Buffer.from(text))).toBeUndefined();
});
