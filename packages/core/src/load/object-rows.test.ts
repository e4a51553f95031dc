// Checks that the row kernel and the JavaScript encoder produce the same entries and the same errors for objects.
import { prepareHashing, RetainedShapes } from '@slicedb/encoding';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { entriesOf, mostly, tablesOf, textOf } from '../../../../test/support/row-kernel.js';
import { Catalog } from '../catalog/catalog.ts';
import { RowEncoder } from './row-encoder.ts';

beforeAll(prepareHashing);

const FIRST_SAMPLE = 256;
const FITTING = {
  text: mostly(
    8,
    textOf(['a', '/', '::', 'é', '煎', '😀', '\x02', '\x7f', 'sixteen-letters!'], 0, 5),
    fc
      .tuple(fc.constantFrom('x', 'é', '煎'), fc.constantFrom(10, 11, 31, 32, 85, 86, 255, 256, 2 ** 14))
      .map(([letter, n]) => letter.repeat(n)),
  ),
  number: fc.oneof(
    fc.integer(),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.constantFrom(-0, 64, -33, 2 ** 32),
  ),
  boolean: fc.boolean(),
};
const odd = fc.oneof(
  ...Object.values(FITTING),
  fc.constantFrom(
    null,
    undefined,
    Number.NaN,
    Number.POSITIVE_INFINITY,
    1n,
    new Date(0),
    [1],
    {},
    'a\0',
    '\x01',
    '\ud800',
  ),
  fc.constant('x'.repeat(2 ** 14 + 1)),
);

const FAULTS = {
  none: (record) => record,
  short: (record) => Object.fromEntries(Object.entries(record).slice(0, -1)),
  long: (record) => ({ ...record, more: 1 }),
  reversed: (record) => Object.fromEntries(Object.entries(record).reverse()),
  inherited: (record) => Object.create(record),
  array: (record) => Object.values(record),
};

const loads = (isOrdinary) =>
  fc.array(fc.constantFrom('text', 'text', 'number', 'boolean'), { minLength: 1, maxLength: 17 }).chain((types) => {
    const columns = types.map((type, i) => ({ name: i % 5 === 4 ? `${i}` : `c${i}`, type }));
    const rowOf = (isOdd) =>
      fc.record({
        cells: fc.tuple(...types.map((type) => (isOdd ? mostly(2 * types.length, FITTING[type], odd) : FITTING[type]))),
        fault: isOdd ? mostly(4, fc.constant('none'), fc.constantFrom(...Object.keys(FAULTS))) : fc.constant('none'),
      });
    return fc.record({
      columns: fc.constant(columns),
      table: tablesOf(columns, isOrdinary).filter(({ keyColumns }) => keyColumns.length > 0),
      sample: rowOf(false).filter(({ cells }) => cells.join().length < 9000),
      rows: fc.array(rowOf(!isOrdinary), { maxLength: 20 }),
    });
  });

/** A spy would keep every encoder's WebAssembly memory alive, and a long run would exhaust the address space. */
class CountingEncoder extends RowEncoder {
  plainRows = 0;

  override record(...args: Parameters<RowEncoder['record']>) {
    this.plainRows++;
    return super.record(...args);
  }
}

function encode({ columns, table, sample, rows }, method) {
  const catalog = new Catalog();
  const encoder = new CountingEncoder(catalog.table(table.record), new RetainedShapes(), table.sliceCount);
  const refusals = [sample, ...rows].map(({ cells, fault }, i) => {
    const record = Object.fromEntries(columns.map(({ name }, column) => [name, cells[column]]));
    const key = table.keyColumns.map((name) => record[name]);
    try {
      return encoder[method](key.length > 1 ? key : key[0], FAULTS[fault](record), FIRST_SAMPLE + i);
    } catch (error) {
      return error.message;
    }
  });
  const { parts, ...counts } = encoder.take();
  return { made: { ...counts, refusals, parts: parts.map(entriesOf) }, plainRows: encoder.plainRows };
}

/**
 * Drops the rows that may not fit in the kernel's input buffer. Only 64 KiB of it are sure to be free, a character may
 * take three bytes, and a key's cells are written a second time.
 */
function withoutLongRows(load) {
  const isKey = load.columns.map(({ name }) => load.table.keyColumns.includes(name));
  const fits = ({ cells }) => [...cells, ...cells.filter((_, column) => isKey[column])].join().length < 20_000;
  return { ...load, rows: load.rows.filter(fits) };
}

test('a record that does not fit behind a long one is encoded in JavaScript', () => {
  const columns = [{ name: 'id' }, { name: 'text' }];
  const record = { name: 't', id: 16, tree: 16, type: 'btree', key: 'tuple', value: 'msgpack', indexes: [] };
  const long = '煎'.repeat(2 ** 14);
  const [sample, ...rows] = [
    ['a', ''],
    ['b', long],
    [long, ''],
  ].map((cells) => ({ cells, fault: 'none' }));
  const load = { columns, table: { record, keyColumns: ['id'], sliceCount: 1 }, sample, rows };
  expect(encode(load, 'given')).toEqual({ made: encode(load, 'record').made, plainRows: 2 });
});

test('the kernel takes every record that is like the sample', () => {
  const property = fc.property(loads(true).map(withoutLongRows), (load) => {
    const { made, plainRows } = encode(load, 'given');
    expect(made).toEqual(encode(load, 'record').made);
    expect(plainRows).toBe(1);
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('unusual records are encoded in JavaScript', () => {
  let kernelRows = 0;
  const property = fc.property(loads(false), (load) => {
    const { made, plainRows } = encode(load, 'given');
    expect(made).toEqual(encode(load, 'record').made);
    kernelRows += load.rows.length + 1 - plainRows;
  });
  fc.assert(property, { seed: 2, numRuns: 250 });
  expect(kernelRows).toBeGreaterThan(300);
});
