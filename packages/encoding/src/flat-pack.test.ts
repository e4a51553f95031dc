import fc from 'fast-check';
import { Packr } from 'msgpackr';
import { beforeAll, expect, it } from 'vitest';
import { viewOf } from './byte-string.ts';
import { FlatPacker, SHAPED_HEADER } from './flat-pack.ts';
import { NOT_FLAT, shapeIdAt, unpackFlat, unpackFlatField } from './flat-unpack.ts';
import { prepareHashing } from './hash.ts';
import { PackedBytes } from './packed-entry.ts';
import { Shape } from './shapes.ts';

beforeAll(prepareHashing);

const packer = new FlatPacker();

function packFlat(record, shape) {
  const packed = packer.pack(record, shape);
  return packed && Buffer.from(packed);
}

const edges = [
  63,
  64,
  127,
  255,
  256,
  65535,
  65536,
  2 ** 32 - 1,
  2 ** 32,
  -1,
  -32,
  -33,
  -128,
  -129,
  -32768,
  -32769,
  -(2 ** 31),
];
const item = fc.oneof(
  { weight: 6, arbitrary: fc.string({ maxLength: 66, size: 'max' }) },
  fc.string({ unit: 'binary' }),
  fc.constantFrom(...edges, -(2 ** 31) - 1),
  fc.double(),
  fc.constantFrom(null, true, false, undefined, 5n, []),
);

it('encodes and decodes exactly as msgpackr does, or gives up', () => {
  const packr = new Packr({ moreTypes: true });
  const taken = { written: 0, read: 0 };
  fc.assert(
    fc.property(fc.array(item, { maxLength: 18 }), (values) => {
      const record = Object.fromEntries(values.map((value, i) => [`f${i}`, value]));
      const shape = new Shape({ fields: Object.keys(record) });
      const expected = Buffer.from(packr.pack(values));
      const written = packFlat(record, shape);
      if (written) {
        taken.written++;
        expect(shapeIdAt(written, 0)).toBe(shape.id);
        expect(written.subarray(SHAPED_HEADER).toString('hex')).toBe(expected.toString('hex'));
      }
      const stored = Buffer.concat([Buffer.alloc(3 + SHAPED_HEADER), expected]);
      const read = unpackFlat(new PackedBytes(stored), 3, shape);
      expect(unpackFlat(new PackedBytes(stored, viewOf(stored)), 3, shape)).toEqual(read);
      if (read) {
        taken.read++;
        expect(Object.values(read)).toEqual(packr.unpack(expected));
      }
      for (const [i, name] of [...shape.fields, 'absent'].entries()) {
        const field = unpackFlatField(stored.subarray(3), shape, name);
        if (read || field !== NOT_FLAT) expect(field).toEqual(packr.unpack(expected)[i]);
      }
    }),
    { seed: 28, numRuns: 4000 },
  );
  expect(Math.min(taken.written, taken.read)).toBeGreaterThan(1000);
});

it('gives up on a record of another shape', () => {
  const shape = new Shape({ fields: ['a', 'b'] });
  for (const record of [{ a: 1 }, { b: 1, a: 2 }, { a: 1, b: 2, c: 3 }])
    expect(packFlat(record, shape)).toBeUndefined();
});
