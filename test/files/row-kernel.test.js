// Compares the WebAssembly row kernel with the JavaScript reader, on delimited text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectSame, inputFile, mostly, tablesOf, textOf, words } from '../support/row-kernel.js';

/** A placeholder that becomes 0xff, which is invalid in UTF-8, when the file is written. */
const BAD_BYTE = '\x1a';
const LETTERS = ['a', 'b', '/', '::', 'é', '煎', '😀', 'sixteen-letters!'];
const MARKS = [' ', '"', "'", ',', ';', '|', '\t', '§', '¢', '\n', '\r', '\r\n'];
const LIMITS = [0, 32, 64, 128, 256, 2 ** 15, 2 ** 16, 2 ** 31, 2 ** 32, 1e15];

/** Generators of valid cells for each column type. */
const FITTING = {
  text: mostly(
    8,
    fc.tuple(textOf(LETTERS, 1, 2), textOf([...LETTERS, ...MARKS], 0, 4)).map(([a, b]) => a + b + a),
    fc.constantFrom(15, 16, 17, 31, 32, 255, 256, 257, 1000).map((length) => 'x'.repeat(length)),
  ),
  number: fc.oneof(
    fc
      .tuple(fc.constantFrom(...LIMITS), fc.constantFrom(-1, 0, 1), fc.constantFrom(1, -1))
      .map(([limit, step, sign]) => String((limit + step) * sign)),
    fc.tuple(fc.integer({ min: -1e7, max: 1e7 }), textOf([...'0123456789'], 1, 7)).map((parts) => parts.join('.')),
    words('-0 -0.0 0.1 1.0 4294967296.0 0.00000000000001 0.30000000000000004 9007199254740991 1.5e3 2.5e-300'),
  ),
  boolean: words('true false TRUE False tRuE'),
  bigint: fc.bigInt({ min: -(2n ** 80n), max: 2n ** 80n }).map(String),
  date: words('2024-01-31 1969-12-31T23:59:59.999Z 2024-02-29T09:30+02:00 0001-01-01 2200-01-01T00:00:00.001Z'),
  json: words('1 -2.5 true "text" "" "\\u0000\\u0001" 12345678901234567890'),
};

const oddCells = fc.oneof(
  words('NA null - 007 +1 1. .5 -.5 1.2.3 1,5 1,234.5 1.234,5 1e5 1E00 1e999 --1 1- 0x10 １ 9007199254740993'),
  words('99999999999999999999999 0.1234567890123456789 9007199254740.993 yes N t 1 0 truee fals falsy 2024-02-30'),
  words('{"a":1} [1,[2]] {"a":{"b":1}} "\\ud800" {'),
  textOf([...MARKS, 'a', '1', '\0', '\x01', '\x02', '\x0b', '\ufeff', '\u00a0'], 0, 4),
  mostly(
    10,
    fc.constant(''),
    fc.constant(`a${BAD_BYTE}`),
    fc.constantFrom(20_000, 65_520, 65_535, 65_536).map((length) => 'x'.repeat(length)),
  ),
);

const dialects = fc.record({
  delimiter: fc.constantFrom(',', ',', ';', '\t', ' ', '\x01', '§', '||', ', ', '¦→¦', '<a-delimiter-of-22-b.>'),
  quote: fc.constantFrom('"', '"', "'", ''),
  keepSpaces: fc.boolean(),
});

const columnLists = mostly(12, fc.integer({ min: 1, max: 6 }), fc.constantFrom(15, 16, 40)).chain((width) =>
  fc
    .array(
      fc.record({
        name: fc.constantFrom('c', 'c', 'é ', '202', ''),
        type: fc.constantFrom('text', 'text', 'text', 'number', 'number', 'boolean', 'bigint', 'date', 'json'),
        origin: fc.constantFrom('inferred', 'declared', 'stored'),
        mark: fc.constantFrom('.', ','),
        grouped: fc.boolean(),
      }),
      { minLength: width, maxLength: width },
    )
    .map((columns) => columns.map((column, i) => ({ ...column, name: `${column.name}${width - i}` }))),
);

function rowsOf(columns, isOrdinary) {
  const cellOf = ({ type = 'text', mark }) => {
    const fitting = FITTING[type].map((text) => (type === 'number' ? text.replace('.', mark ?? '.') : text));
    return fc.record({
      text: isOrdinary ? fitting : mostly(3 * columns.length, fitting, oddCells),
      style: mostly(
        6 * columns.length,
        fc.constantFrom('as needed', 'as needed', 'quoted'),
        isOrdinary ? fc.constant('padded') : fc.constantFrom('padded', 'padded in front', 'padded behind', 'raw'),
      ),
    });
  };
  const kinds = fc.constantFrom('header', 'blank', 'spaces', 'empty cells', 'short', 'long', 'filled to the end');
  const row = fc.record({
    cells: fc.tuple(...columns.map(cellOf)),
    kind: isOrdinary ? fc.constant('row') : mostly(6, fc.constant('row'), kinds),
    end: fc.constantFrom('\n', '\r\n', '\r'),
  });
  return fc.array(row, { minLength: 2, maxLength: 12 });
}

const loads = (isOrdinary) =>
  columnLists
    .chain((columns) =>
      isOrdinary
        ? fc.constant(columns)
        : mostly(
            9,
            fc.constant(columns),
            fc.constant(columns.map((column) => ({ ...column, mark: undefined }))),
            fc.constant(columns.with(-1, { ...columns.at(-1), type: undefined })),
          ),
    )
    .chain((columns) =>
      fc.record({
        columns: fc.constant(columns),
        rows: rowsOf(columns, isOrdinary),
        table: tablesOf(columns, isOrdinary),
        dialect: isOrdinary ? dialects.filter(({ quote }) => quote !== '') : dialects,
        trailing: fc.constantFrom(0, 0, 0, 1, 2),
        nulls: fc.subarray(isOrdinary ? ['NA', 'null'] : ['NA', 'null', '-', '0', '"']),
        hasLastBreak: fc.boolean(),
        isTentative: isOrdinary ? fc.constant(false) : mostly(3, fc.constant(false), fc.constant(true)),
        isPadded: fc.boolean(),
        tolerant: mostly(5, fc.constant(true), fc.constant(false)),
      }),
    );

function spellCell({ text, style }, { delimiter, quote, keepSpaces }, mayPad) {
  const isSpecial = /[\r\n]/.test(text) || text.includes(delimiter[0]) || text.includes(quote);
  const isQuoted = quote !== '' && style !== 'raw' && (isSpecial || style === 'quoted');
  const cell = isQuoted ? quote + text.replaceAll(quote, quote + quote) + quote : text;
  if (!mayPad && (keepSpaces || delimiter === ' ')) return cell;
  return { padded: `  ${cell} `, 'padded in front': ` ${cell}`, 'padded behind': `${cell}  ` }[style] ?? cell;
}

function contentOf({ columns, rows, dialect, trailing, hasLastBreak }, isOrdinary) {
  const lines = rows.map(({ cells, kind, end }, i) => {
    const spelled = cells.map((cell) => spellCell(cell, dialect, !isOrdinary));
    const unnamed = Array(trailing).fill('');
    const parts = {
      row: [...spelled, ...unnamed],
      header: [...columns.map(({ name }) => name), ...unnamed],
      blank: [],
      spaces: ['  '],
      'empty cells': [...spelled.map(() => ''), ...unnamed],
      short: spelled.slice(1),
      long: [...spelled, ...unnamed, 'x'],
      'filled to the end': [...spelled, ...unnamed.map(() => 'NA')],
    }[kind];
    return parts.join(dialect.delimiter) + (hasLastBreak || i < rows.length - 1 ? end : '');
  });
  return Buffer.from(lines.join('')).map((byte) => (byte === BAD_BYTE.charCodeAt(0) ? 0xff : byte));
}

function planOf(load, content) {
  const { columns, dialect, trailing, nulls, isTentative, isPadded, tolerant } = load;
  const { record, keyColumns, sliceCount } = load.table;
  const file = inputFile(content);
  const names = columns.map(({ name }) => name);
  const key = keyColumns.map((name) => names.indexOf(name));
  const table = { file, dialect, names, header: names, width: names.length + trailing, key, nulls };
  const layout = { format: 'delimited', table, columns, isPadded, isTentative };
  const plan = { name: file.name, start: 0, end: file.end, firstLine: 1, columns: names, keyColumns, tolerant, layout };
  return { record, modules: [], shapes: [], sliceCount, file: plan };
}

/** Whether a row has line breaks, and as many delimiters as if each line were a row. The kernel declines such a row. */
function looksLikeJoinedRows({ cells }, { dialect, trailing }) {
  // The kernel counts delimiters that overlap, such as two '||' in '|||'.
  const delimiter = new RegExp(`(?=${dialect.delimiter.replaceAll('|', '\\|')})`);
  const row = [...cells.map(({ text }) => `"${text}"`), ...Array(trailing).fill('')].join(dialect.delimiter);
  const [lines, perRow] = [row.split(/\r\n?|\n/).length, cells.length + trailing - 1];
  return lines > 1 && perRow > 0 && row.split(delimiter).length - 1 === perRow * lines;
}

test('takes every ordinary row but the last, and encodes it as the JavaScript reader does', async () => {
  const property = fc.asyncProperty(loads(true), async (load) => {
    const { results, rows, fallbackRows } = await expectSame(planOf(load, contentOf(load, true)));
    expect(results[0].piece.problems).toEqual([]);
    expect(rows).toBe(load.rows.length);
    const suspects = load.rows.slice(0, -1).filter((row) => looksLikeJoinedRows(row, load));
    expect(fallbackRows).toBeLessThanOrEqual(1 + suspects.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
});

test('leaves to the JavaScript reader a row that a misplaced quote may have joined from two', async () => {
  const fallbackRowsOf = async (row) =>
    (await expectSame(planOf(simpleLoad(['text', 'text']), Buffer.from(`${row}\nx,y\n`)))).fallbackRows;
  expect([await fallbackRowsOf('a,"b\nc,d"'), await fallbackRowsOf('a,"b\nc"')]).toEqual([2, 1]);
});

test('agrees with the JavaScript reader on odd and broken rows, whole or in pieces', async () => {
  let kernelRows = 0;
  const property = fc.asyncProperty(loads(false), fc.array(fc.nat(), { maxLength: 3 }), async (load, places) => {
    const plan = planOf(load, contentOf(load, false));
    const { end } = plan.file;
    const cuts = [0, ...places.map((place) => place % (end + 1)).sort((a, b) => a - b), end];
    const pieces = cuts.slice(1).map((cut, i) => ({ start: cuts[i], end: cut, exact: i === 0 }));
    const { rows, fallbackRows } = await expectSame(plan, [{ start: 0, end, exact: true }, ...pieces]);
    kernelRows += rows - fallbackRows;
  });
  await fc.assert(property, { seed: 2, numRuns: 300 });
  expect(kernelRows).toBeGreaterThan(500);
});

function simpleLoad(types, dialect = {}) {
  const record = { name: 't', id: 16, tree: 16, type: 'recno', key: 'tuple', value: 'msgpack', indexes: [] };
  return {
    columns: types.map((type, i) => ({ name: `c${i}`, type, origin: 'stored', mark: '.' })),
    dialect: { delimiter: ',', quote: '"', keepSpaces: false, ...dialect },
    table: { record, keyColumns: [], sliceCount: 1 },
    trailing: 0,
    nulls: [],
    tolerant: true,
  };
}

test('agrees with the JavaScript reader on a jumble of the characters that matter', async () => {
  const jumbles = fc.string({ unit: fc.constantFrom(...'a10.-,,,"""  \n\n\n\r\0'), maxLength: 120, size: 'max' });
  const dialect = fc.record({ delimiter: fc.constantFrom(',', ',,', ', ', ' ', ' ,'), keepSpaces: fc.boolean() });
  const types = fc.array(fc.constantFrom('text', 'text', 'number'), { minLength: 1, maxLength: 2 });
  const property = fc.asyncProperty(jumbles, dialect, types, async (text, dialect, types) => {
    await expectSame(planOf(simpleLoad(types, dialect), Buffer.from(text)));
  });
  await fc.assert(property, { seed: 3, numRuns: 150 });
});

test('agrees on cells around the longest that it takes, and on rows that reach past a piece', async () => {
  const lengths = [16_380, 16_383, 16_384, 65_534, 65_535, 65_536];
  const content = Buffer.from(lengths.map((length) => `${'x'.repeat(length)}\r\n"a\r\nb"\r\n`).join(''));
  const plan = planOf(simpleLoad(['text']), content);
  const ends = [...Array.from({ length: 14 }, (_, i) => i + 1), 16_391, 40_000, content.length];
  await expectSame(
    plan,
    ends.map((end) => ({ start: 0, end, exact: true })),
  );
});

test('takes no row from a piece that the row before it has covered', async () => {
  const plan = planOf(simpleLoad(['text']), Buffer.from('a long row\nb\nc\nd\n'));
  const { rows } = await expectSame(plan, [{ start: 11, end: 8, exact: true }]);
  expect(rows).toBe(0);
});

test.each(['/', '::', 'é'])('places keys alike wherever the separator %s falls', async (before) => {
  const load = simpleLoad(['text']);
  const record = { ...load.table.record, type: 'btree', sliceBy: { before } };
  const parts = ['', 'a', ':', 'è', before];
  const keys = parts.flatMap((a) => parts.flatMap((b) => parts.map((c) => a + b + c))).filter(Boolean);
  const table = { record, keyColumns: ['c0'], sliceCount: 3 };
  const { fallbackRows } = await expectSame(planOf({ ...load, table }, Buffer.from(keys.join('\n'))));
  expect(fallbackRows).toBe(1);
});

test.each(['.', ','])(
  'reads every arrangement of digits, signs and the mark %j as the JavaScript reader does',
  async (mark) => {
    const nonDigits = ['.', ',', '-', '0', '/', ':', 'e', '\x7f', 'é'];
    const texts = Array.from({ length: 17 }, (_, length) => '91827364550918273'.slice(0, length + 1)).flatMap(
      (digits) => [
        digits,
        ...[...digits].flatMap((_, at) => nonDigits.map((other) => digits.slice(0, at) + other + digits.slice(at + 1))),
      ],
    );
    const withMark = texts.filter((text) => text.length < 9).map((text) => text.slice(0, 2) + mark + text.slice(2));
    const lines = [...texts, ...withMark].flatMap((text) => [text, `-${text}`, `0${text}`]);
    const load = simpleLoad(['number'], { delimiter: ';' });
    load.columns[0].mark = mark;
    const { rows } = await expectSame(planOf(load, Buffer.from(lines.join('\n'))));
    expect(rows).toBeGreaterThan(500);
  },
);

test('finds cells wherever they end in a search window, also behind quoted and padded ones', async () => {
  const lines = Array.from({ length: 140 }, (_, length) => 'x'.repeat(length)).flatMap((text) => [
    `${text},a,,b`,
    `"${text}",a, b ,${text}`,
    `a,${text}\t,"b",`,
  ]);
  const plan = planOf(simpleLoad(Array(4).fill('text')), Buffer.from(lines.join('\r\n')));
  expect(await expectSame(plan)).toMatchObject({ rows: lines.length, fallbackRows: 1 });
});
