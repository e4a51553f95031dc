import { prepareHashing, readBatch } from '@slicedb/encoding';
import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { Catalog } from '../catalog/catalog.ts';
import { Cell } from './file-contract.ts';
import { RowEncoder } from './row-encoder.ts';

beforeAll(prepareHashing);

function flatRow(cells) {
  const texts = cells.map((cell) => Buffer.from(typeof cell === 'string' ? cell : ''));
  const ends = Int32Array.from(texts, (_, i) => Buffer.concat(texts.slice(0, i + 1)).length);
  const kindOf = (cell) => ({ string: Cell.text, number: Cell.number })[typeof cell] ?? Cell[cell];
  return {
    bytes: Buffer.concat(texts),
    kinds: Uint8Array.from(cells, kindOf),
    starts: ends.map((end, i) => end - texts[i].length),
    ends,
    numbers: Float64Array.from(cells, (cell) => (typeof cell === 'number' ? cell : 0)),
  };
}

const present = fc.oneof(
  fc.string({ unit: 'binary', maxLength: 40 }),
  fc.constantFrom(31, 32, 255, 256, 1020, 1021, 1022, 70_000).map((length) => 'x'.repeat(length)),
  fc.constantFrom(
    63,
    64,
    255,
    256,
    65535,
    65536,
    2 ** 32 - 1,
    2 ** 32,
    -32,
    -33,
    -128,
    -129,
    -32768,
    -32769,
    -(2 ** 31),
  ),
  fc.double({ noNaN: true }),
  fc.boolean(),
);
const cell = fc.oneof({ weight: 5, arbitrary: present }, fc.constant(null));

it.each([
  { width: 4, keyColumns: ['c0'], sliceBy: undefined },
  { width: 17, keyColumns: ['c0', 'c1'], sliceBy: { parts: 1 } },
])('makes from a row of bytes the entries that its object gives: %o', ({ width, keyColumns, sliceBy }) => {
  const columns = Array.from({ length: width }, (_, i) => `c${i}`);
  const index = (id, field, local) => ({ name: `i${id}`, id, tree: id, field, key: 'tuple', local });
  const indexes = [index(19, 'c2', false), index(21, ['c3', 'c2'], true), index(23, 'absent', false)];
  const catalog = new Catalog();
  const table = catalog.table({
    name: 't',
    id: 16,
    tree: 16,
    type: 'btree',
    key: 'tuple',
    value: 'msgpack',
    sliceBy,
    indexes,
  });
  const [fromBytes, fromObjects] = [0, 1].map(() => new RowEncoder(table, catalog.shapes, 3, { columns, keyColumns }));
  const entriesOf = (encoder) =>
    encoder
      .take()
      .parts.map((part) =>
        [...readBatch(part)]
          .map((entry) => ({ ...entry, value: entry.tree === 16 ? table.values.decode(entry.value) : entry.value }))
          .sort((a, b) => a.tree - b.tree),
      );

  fc.assert(
    fc.property(fc.tuple(present, present, ...Array(width - 2).fill(cell)), (cells) => {
      fromBytes.flat(flatRow(cells), 7);
      const value = Object.fromEntries(columns.map((name, i) => [name, cells[i]]));
      fromObjects.record(keyColumns.length > 1 ? cells.slice(0, 2) : cells[0], value, 7);
      expect(entriesOf(fromBytes)).toEqual(entriesOf(fromObjects));
    }),
    { seed: 23, numRuns: 500 },
  );
});
