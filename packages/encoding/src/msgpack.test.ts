import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { SHAPED } from './flat-pack.ts';
import { prepareHashing } from './hash.ts';
import { packValue, unpackValue } from './msgpack.ts';
import { PackedBytes } from './packed-entry.ts';
import { DatabaseShapes, Shapes } from './shapes.ts';

beforeAll(prepareHashing);

const unpack = (bytes, shapes) => unpackValue(new PackedBytes(bytes), 0, bytes.length, shapes, false);
const roundTrip = (value, shapes = new Shapes()) => unpack(packValue(value, new DatabaseShapes(shapes, 16)), shapes);

it('round-trips any plain data', () => {
  const shapes = new Shapes();
  const leaves = [
    fc.string({ unit: 'binary' }),
    fc.double().map((number) => number + 0),
    fc.integer(),
    fc.bigInt(),
    fc.date({ noInvalidDate: true }),
    fc.constantFrom(null, undefined, true),
    fc.uint8Array(),
  ];
  const data = fc.anything({
    values: leaves,
    key: fc.string().filter((name) => name !== '__proto__'),
    withMap: true,
    withSet: true,
  });
  fc.assert(
    fc.property(data, (value) => {
      expect(roundTrip({ value }, shapes)).toEqual({ value });
      expect(roundTrip(value, shapes)).toEqual(value);
    }),
    { seed: 22, numRuns: 1500 },
  );
});

it('treats field names that are special in JavaScript as plain data', () => {
  const value = JSON.parse('{"__proto__":{"x":1},"constructor":2,"a\\"}; throw 1; //":3,"\\u2028":4}');
  const back = roundTrip(value);
  expect(Object.entries(back)).toEqual(Object.entries(value));
  expect(Object.getPrototypeOf(back)).toBe(Object.prototype);
});

it('refuses values that would not be read back intact', () => {
  const cyclic = {};
  cyclic.self = cyclic;
  const nested = JSON.parse('{"a":{"__proto__":1}}');
  for (const value of [cyclic, nested, { f() {} }, [Symbol()], ['\ud800'], { p: Promise.resolve() }, new WeakMap()]) {
    expect(() => roundTrip(value)).toThrow(expect.objectContaining({ code: 'EINVAL' }));
  }
});

it('stores field names in the record once the database has reached its shape limit', () => {
  const shapes = new Shapes();
  const store = (owner, i) => {
    const own = new DatabaseShapes(shapes, owner);
    const bytes = packValue({ [`field${i}`]: i }, own);
    if (own.latest) own.latest.state = 'stored';
    return bytes;
  };
  const packed = Array.from({ length: 1100 }, (_, i) => store(16, i));
  expect(packed.filter((bytes) => bytes[0] === SHAPED)).toHaveLength(1024);
  expect(unpack(packed[1099], shapes)).toEqual({ field1099: 1099 });
  expect(store(18, 1099)[0]).toBe(SHAPED);
});

it('stores a record as the file format specifies', () => {
  expect(packValue({ name: 'a', n: 64 }, new DatabaseShapes(new Shapes(), 16)).toString('hex')).toBe(
    'c1b77caf066392a161cc40',
  );
});
