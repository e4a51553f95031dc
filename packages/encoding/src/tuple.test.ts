import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareKeys, toByteString, toBytes } from './byte-string.ts';
import { decodeTuple, encodeTuple, openEnded, tupleEnd } from './tuple.ts';

const seeded = { seed: 20, numRuns: 2000 };

const text = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 4 }),
  fc.string({ unit: fc.constantFrom('\0', '\x01', '\x02', 'a') }),
);
const { key } = fc.letrec((tie) => ({
  key: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, false),
    fc.double({ noNaN: true }).map((number) => number + 0),
    fc.integer({ min: -2, max: 2 }),
    fc.bigInt(),
    fc.bigInt({ min: -300n, max: 300n }),
    text,
    fc.date({ noInvalidDate: true }),
    fc.uint8Array({ maxLength: 4 }),
    fc.uint8Array({ max: 2, maxLength: 4 }),
    fc.array(tie('key'), { maxLength: 3 }),
  ),
}));

function rank(value) {
  if (value === null) return 0;
  if (value instanceof Date) return 5;
  if (value instanceof Uint8Array) return 6;
  return Array.isArray(value) ? 7 : ['boolean', 'number', 'bigint', 'string'].indexOf(typeof value) + 1;
}

function naturalOrder(a, b) {
  if (rank(a) !== rank(b)) return Math.sign(rank(a) - rank(b));
  if (typeof a === 'string') return naturalOrder(...[a, b].map((s) => [...s].map((c) => c.codePointAt(0))));
  if (rank(a) < 6) return Number(a > b) - Number(a < b);
  for (let i = 0; i < Math.min(a.length, b.length); i++) if (naturalOrder(a[i], b[i])) return naturalOrder(a[i], b[i]);
  return Math.sign(a.length - b.length);
}

describe('the tuple encoding', () => {
  it('round-trips any key, whatever bytes follow it', () => {
    fc.assert(
      fc.property(key, fc.uint8Array(), (value, rest) => {
        const encoded = encodeTuple(value);
        expect(tupleEnd(encoded + toByteString(rest))).toBe(encoded.length);
        expect(decodeTuple(encoded + toByteString(rest))).toStrictEqual(value);
      }),
      seeded,
    );
  });

  it('sorts naturally within a type, and by type', () => {
    fc.assert(
      fc.property(key, key, (a, b) => {
        expect(compareKeys(encodeTuple(a), encodeTuple(b))).toBe(naturalOrder(a, b));
      }),
      seeded,
    );
  });

  it('matches an encoded prefix exactly when the string starts with that prefix', () => {
    fc.assert(
      fc.property(text, text, (a, b) => {
        expect(encodeTuple(a).startsWith(openEnded(encodeTuple(b)))).toBe(a.startsWith(b));
      }),
      seeded,
    );
  });

  it.each([
    [null, '10'],
    [false, '20'],
    [true, '21'],
    [-0, '308000000000000000'],
    [1, '30bff0000000000000'],
    [-1, '30400fffffffffffff'],
    [256n, '41000000020100'],
    [-1n, '40fffffffefe'],
    ['é\0\x01', '50c3a90101010200'],
    [new Date(1), '60bff0000000000000'],
    [Uint8Array.of(0, 255), '700101ff00'],
    [['a', []], '80506100800000'],
  ])('stores %o as the file format specifies', (value, hex) => {
    expect(toBytes(encodeTuple(value)).toString('hex')).toBe(hex);
  });

  it('refuses values that cannot be keys', () => {
    const cyclic = [];
    cyclic.push(cyclic);
    for (const value of [
      undefined,
      Number.NaN,
      '\ud800',
      new Date(Number.NaN),
      {},
      [undefined],
      cyclic,
      'é'.repeat(2 ** 19 + 1),
    ]) {
      expect(() => encodeTuple(value)).toThrow(expect.objectContaining({ code: 'EINVAL' }));
    }
  });

  it('decodes random bytes to a key or to DB_VERIFY_BAD', () => {
    const byte = fc.oneof(fc.constantFrom(0, 1, 0x10, 0x30, 0x40, 0x41, 0x50, 0x70, 0x80, 0xff), fc.nat(255));
    const outcomes = new Set();
    fc.assert(
      fc.property(fc.array(byte, { maxLength: 24 }), (bytes) => {
        try {
          decodeTuple(String.fromCharCode(...bytes));
          outcomes.add('key');
        } catch (error) {
          outcomes.add(error.code);
        }
      }),
      { ...seeded, numRuns: 10_000 },
    );
    expect(outcomes).toEqual(new Set(['key', 'DB_VERIFY_BAD']));
  });
});
