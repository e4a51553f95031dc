import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCell } from './cells.ts';
import { readNumber, readPlainNumber } from './numbers.ts';

const strict = { mark: '.', grouped: false, lenient: false } as const;

function plain(text: string): number | undefined {
  return readPlainNumber(Buffer.from(`9${text}9`), 1, text.length + 1, 0x2e);
}

test('the fast path returns exactly the same value as Number', () => {
  const decimals = fc.stringMatching(/^-?(0|[1-9]\d{0,6})(\.\d{1,8})?$/);
  fc.assert(
    fc.property(decimals, (text) => Object.is(plain(text), Number(text))),
    { seed: 1, numRuns: 20_000 },
  );
});

test('the fast path agrees with readNumber on every text that it accepts', () => {
  const texts = fc.string({ unit: fc.constantFrom(...'0011223456789.-+e'), minLength: 1, maxLength: 20 });
  fc.assert(
    fc.property(texts, (text) => plain(text) === undefined || Object.is(plain(text), readNumber(text, strict)?.value)),
    { seed: 2, numRuns: 20_000 },
  );
});

test('every fraction that JavaScript prints is read back exactly', () => {
  const fractions = fc.double({ noNaN: true, noDefaultInfinity: true }).filter((value) => !Number.isInteger(value));
  fc.assert(
    fc.property(fractions, (value) => readNumber(String(value), strict)?.value === value),
    { seed: 3, numRuns: 5000 },
  );
});

test.each([
  ['1.20', 1.2],
  ['.5', 0.5],
  ['1.5E3', 1500],
  ['1e-05', 0.00001],
  ['9007199254740991', 9007199254740991],
  ['0.10000000000000001', 0.1],
  ['1.000000000000000056e-01', 0.1],
])('%s is a number', (text, value) => {
  expect(readNumber(text, strict)?.value).toBe(value);
});

test.each(
  '007 1E00 12e3 +4912 9007199254740993 10000000000000000000 0.1234567890123456789012 1e+999 1e-999 5. - . 0x10 NaN Infinity 2024-01-02 1,234 １２'.split(
    ' ',
  ),
)('%s is not a number', (text) => {
  expect(readNumber(text, strict)).toBeUndefined();
});

test.each([
  ['number', '007', 7],
  ['number', '+4912', 4912],
  ['number', '1E02', 100],
  ['number', '12345678901234567890', undefined],
  ['bigint', '12345678901234567890', 12345678901234567890n],
  ['bigint', '1.5', undefined],
  ['boolean', 'Yes', true],
  ['boolean', '2', undefined],
  ['date', '2024-02-29', new Date('2024-02-29T00:00:00Z')],
  ['date', '2024-01-31 09:30', new Date('2024-01-31T09:30:00Z')],
  ['date', '2024-01-31T09:30:00.120000+0130', new Date('2024-01-31T08:00:00.120Z')],
  ['date', '2024-01-31T09:30:00.123456Z', undefined],
  ['date', '2023-02-29', undefined],
  ['date', '2024-13-01', undefined],
  ['date', '01/02/2024', undefined],
  ['json', '[1,"a"]', [1, 'a']],
  ['json', '[1,', undefined],
] as const)('in a column declared as %s, %s is read as %s', (type, text, value) => {
  expect(readCell(text, { name: 'a', type, origin: 'declared', mark: '.' })).toEqual(value);
});
