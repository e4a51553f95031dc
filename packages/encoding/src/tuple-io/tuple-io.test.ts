import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DbError } from '../errors.ts';
import { TupleInput } from './tuple-input.ts';
import { TupleOutput } from './tuple-output.ts';

const vectors = readFileSync(new URL('../../../../test/fixtures/tuples/vectors.tsv', import.meta.url), 'utf8')
  .trimEnd()
  .split('\n')
  .map((line) => line.split('\t'));
const methods = (type, verb) => Object.getOwnPropertyNames(type.prototype).filter((name) => verb.test(name));
const types = methods(TupleOutput, /^write./).map((name) => name.slice('write'.length));
const EINVAL = expect.objectContaining({ name: 'DbError', code: 'EINVAL' });

function parse(type, text) {
  if (text === 'null') return null;
  if (/String|Char|Bytes/.test(type)) return Buffer.from(text, 'hex').swap16().toString('utf16le');
  if (/Long|BigInteger/.test(type)) return BigInt(text);
  if (type === 'Boolean') return text === 'true';
  return /Decimal/.test(type) ? text : Number(text);
}

function read(input, type, value) {
  if (type === 'FixedString') return input.readString(value.length);
  return /Chars|Bytes/.test(type) ? input[`read${type}`](value.length) : input[`read${type}`]();
}

describe.each(types)("Berkeley DB's vectors for %s", (type) => {
  const cases = vectors
    .filter((row) => row[0] === type)
    .map(([, text, hex, back = text]) => ({ value: parse(type, text), hex, back: parse(type, back) }));

  test('are written byte for byte', () => {
    expect(cases.length).toBeGreaterThan(1);
    const written = cases.map(({ value }) => Buffer.from(new TupleOutput()[`write${type}`](value).toBytes()));
    expect(written.map((bytes) => bytes.toString('hex'))).toEqual(cases.map(({ hex }) => hex));
  });

  test('are read and measured one after another, without changing the source', () => {
    const all = cases.map(({ hex }) => hex).join('');
    const source = Buffer.from(all, 'hex');
    const input = new TupleInput(source);
    for (const { value, hex, back } of cases) {
      if (`get${type}ByteLength` in input) expect(input[`get${type}ByteLength`]()).toBe(hex.length / 2);
      expect(read(input, type, value)).toBe(back);
    }
    expect(input.available()).toBe(0);
    expect(source.toString('hex')).toBe(all);
  });

  test('are refused when cut short', () => {
    for (const { value, hex } of cases) {
      for (let length = 0; length < hex.length / 2; length++) {
        expect(() => read(new TupleInput(Buffer.from(hex, 'hex').subarray(0, length)), type, value)).toThrow(EINVAL);
      }
    }
  });
});

test.each([
  ['Byte', [128, -129, 1.5]],
  ['Short', [32768, -32769]],
  ['Int', [2 ** 31, -(2 ** 31) - 1, Number.NaN, '1']],
  ['UnsignedByte', [256, -1]],
  ['UnsignedShort', [65536, -1]],
  ['UnsignedInt', [2 ** 32, -1]],
  ['Long', [2n ** 63n, -(2n ** 63n) - 1n, 2 ** 53]],
  ['PackedInt', [2 ** 31]],
  ['SortedPackedInt', [2 ** 31]],
  ['PackedLong', [2n ** 63n]],
  ['SortedPackedLong', [2n ** 63n]],
  ['Float', [1e39, '1']],
  ['SortedFloat', [-1e39]],
  ['Double', [1n]],
  ['Boolean', [1]],
  ['Char', ['', 'ab', 65]],
  ['Bytes', ['€']],
  ['String', [7]],
  ['BigInteger', [1, 1n << (32767n * 8n)]],
  ['BigDecimal', [0.1, '', '.', '1,5', '1e99999999999']],
  ['SortedBigDecimal', ['NaN', '100e2147483647']],
])('write%s refuses values that do not fit, and writes nothing', (type, values) => {
  const output = new TupleOutput();
  for (const value of [...values, undefined, {}]) expect(() => output[`write${type}`](value)).toThrow(EINVAL);
  expect(output.size()).toBe(0);
});

test.each([
  ['String', 'c34100'],
  ['String', 'e28200'],
  ['String', 'ff4100'],
  ['String', '8000'],
  ['PackedInt', '7c0000000001'],
  ['SortedPackedLong', 'ffffffffffffffffff'],
  ['BigInteger', '8000'],
  ['BigInteger', '800100'],
  ['BigDecimal', '0000'],
  ['SortedBigDecimal', '817f7e'],
])('read%s refuses the malformed %s', (type, hex) => {
  expect(() => new TupleInput(Buffer.from(hex, 'hex'))[`read${type}`]()).toThrow(EINVAL);
});

test('reading random bytes returns a value or throws a DbError', () => {
  const readers = methods(TupleInput, /^(read|get)./);
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 16 }), fc.constantFrom(...readers), (bytes, reader) => {
      try {
        return new TupleInput(bytes)[reader]() !== undefined;
      } catch (error) {
        return error instanceof DbError;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ['Int', fc.integer()],
  ['Long', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['SortedPackedLong', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  ['BigInteger', fc.bigInt()],
  ['SortedDouble', fc.double({ noNaN: true })],
])('%s sorts in numeric order', (type, numbers) => {
  const bytes = (value) => new TupleOutput()[`write${type}`](value).toBytes();
  fc.assert(
    fc.property(numbers, numbers, (a, b) => a === b || Buffer.compare(bytes(a), bytes(b)) < 0 === a < b),
    { seed: 1, numRuns: 500 },
  );
});

test('a tuple grows, holds raw bytes, and can be read again from a mark', () => {
  const long = 'é'.repeat(500);
  const output = new TupleOutput()
    .writeInt(7)
    .writeString(long)
    .write(Uint8Array.of(1, 2, 3));
  const input = new TupleInput(output);
  output.reset().writeInt(8);
  expect(input.readInt()).toBe(7);
  input.mark();
  input.skip(input.getStringByteLength());
  expect(input.read()).toEqual(Uint8Array.of(1, 2, 3));
  input.reset();
  expect(input.readString()).toBe(long);
  expect(output.size()).toBe(4);
});
