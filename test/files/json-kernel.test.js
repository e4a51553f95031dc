// Compares the WebAssembly row kernel with the JavaScript reader, on JSON Lines.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSame, inputFile, mostly, tablesOf, textOf, words } from '../support/row-kernel.js';

const PIECES = String.raw`a / :: é 煎 😀 sixteen-letters! \" \\ \/ \b \f \n \r \t \u00e9 \u20AC \u0002 \u007f \u0080 \u07ff \u0800 \uffff \ud83d\ude00 \udbff\udfff } ,`;
const strings = (pieces, least) => textOf(pieces.split(' '), least, 6).map((text) => `"${text}"`);

/** Generators of valid JSON values for each column type. */
const FITTING = {
  text: mostly(
    8,
    strings(PIECES, 0),
    fc.constantFrom(31, 32, 255, 256, 5000).map((n) => `"${'é'.repeat(n)}"`),
  ),
  number: fc.oneof(
    fc.integer().map(String),
    words('0 -0 -0.0 63 64 -32 -33 4294967296 1.50 1e5 1E-2 2.5e+3 0.30000000000000004 9007199254740991'),
  ),
  boolean: words('true false'),
  date: words('"2024-01-31" "2024-02-29T09:30+02:00"'),
  bigint: words('"12345678901234567890123" "-7"'),
};
FITTING.json = fc.oneof(FITTING.text, FITTING.number, FITTING.boolean);

const odd = fc.oneof(
  FITTING.json,
  words(
    'null nul nulll tru truee fals falsy True 007 +1 1. .5 - 1e 1e999 9007199254740993 0x10 {} [1] {"a":1} "NA" "" "',
  ),
  strings(`${String.raw`a \u0000 \u0001 \ud83d \ude00 \ud83d\u0041 \u12 \u00g0 \x \ `}\t \x01 "`, 1),
  fc.constant(''),
);

const columnLists = fc
  .array(
    fc.record({
      name: fc.constantFrom('c', 'c', 'é "', '__proto__'),
      isRenamed: mostly(5, fc.constant(false), fc.constant(true)),
      type: fc.constantFrom('text', 'text', 'number', 'number', 'boolean', 'json', 'date', 'bigint'),
      origin: fc.constantFrom('inferred', 'declared', 'stored'),
      converts: fc.boolean(),
    }),
    { minLength: 1, maxLength: 5 },
  )
  .map((columns) =>
    columns.map(({ name, isRenamed, ...column }, i) => {
      const written = i === 0 ? name : name + i;
      return { ...column, written, name: isRenamed ? `${9 - i}` : written };
    }),
  );

function linesOf(columns, isOrdinary) {
  const valuesFor = ({ type }) => (isOrdinary ? FITTING[type] : mostly(3 * columns.length, FITTING[type], odd));
  const faults = words('none reversed short long twice unclosed trailing blank array comma');
  const line = fc.record({
    values: fc.tuple(...columns.map(valuesFor)),
    space: fc.constantFrom('', '', ' ', ' \t'),
    fault: isOrdinary ? fc.constant('none') : mostly(4, fc.constant('none'), faults),
    end: fc.constantFrom('\n', '\r\n'),
  });
  const spell = ({ values, space, fault, end }) => {
    const all = values.map((value, i) => [JSON.stringify(columns[i].written), ':', value].join(space));
    const changed = {
      reversed: all.toReversed(),
      short: all.slice(0, -1),
      long: [...all, '"x":1'],
      twice: [...all, all[0]],
    };
    const object = ['', '{', (changed[fault] ?? all).join(`${space},${space}`), '}', ''].join(space);
    const broken = {
      unclosed: object.replace(/}\s*$/, ''),
      trailing: `${object}x`,
      blank: space,
      array: `[${object}]`,
      comma: `${object},`,
    };
    return (broken[fault] ?? object) + end;
  };
  return fc.array(line.map(spell), { minLength: 2, maxLength: 12 });
}

const loads = (isOrdinary) =>
  columnLists.chain((columns) =>
    fc.record({
      columns: fc.constant(columns),
      lines: linesOf(columns, isOrdinary),
      table: tablesOf(columns, isOrdinary),
      nulls: fc.subarray(isOrdinary ? ['NA'] : ['NA', '', 'a', '0']),
      isTentative: isOrdinary ? fc.constant(false) : mostly(3, fc.constant(false), fc.constant(true)),
    }),
  );

function planOf({ columns, lines, table: { record, keyColumns, sliceCount }, nulls, isTentative }) {
  const file = inputFile(Buffer.from(lines.join('')));
  const layout = {
    format: 'json',
    paths: [],
    file,
    columns,
    key: keyColumns,
    nulls,
    hasLongNumbers: false,
    isTentative,
  };
  const names = columns.map(({ name }) => name);
  const plan = {
    name: file.name,
    start: 0,
    end: file.end,
    firstLine: 1,
    columns: names,
    keyColumns,
    tolerant: true,
    layout,
  };
  return { record, modules: [], shapes: [], sliceCount, file: plan };
}

test('takes every ordinary line but the last, and encodes it as the JavaScript reader does', async () => {
  const property = fc.asyncProperty(loads(true), async (load) => {
    const { rows, fallbackRows } = await expectSame(planOf(load));
    expect(rows).toBe(load.lines.length);
    expect(fallbackRows).toBeLessThanOrEqual(1);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test('agrees with the JavaScript reader on odd and broken lines, whole or in pieces', async () => {
  let kernelRows = 0;
  const property = fc.asyncProperty(loads(false), fc.nat(), async (load, place) => {
    const plan = planOf(load);
    const [cut, { end }] = [place % (plan.file.end + 1), plan.file];
    const pieces = [0, cut].map((start) => ({ start, end, exact: start === 0 }));
    const { rows, fallbackRows } = await expectSame(plan, pieces);
    kernelRows += rows - fallbackRows;
  });
  await fc.assert(property, { seed: 2, numRuns: 400 });
  expect(kernelRows).toBeGreaterThan(500);
});
