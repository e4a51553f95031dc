import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FilePlan, Piece, RowSink } from '@slicedb/core';
import { invalid } from '@slicedb/encoding';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { readPiece } from './read-piece.ts';

const folder = mkdtempSync(join(tmpdir(), 'slicedb-pieces-'));
afterAll(() => rmSync(folder, { recursive: true }));

function planFor(content, layoutOf): FilePlan {
  const file = { path: join(folder, 'input'), name: 'input', end: Buffer.byteLength(content) };
  writeFileSync(file.path, content);
  const layout = structuredClone({ isTentative: false, ...layoutOf(file) });
  return { name: 'input', start: 0, end: file.end, firstLine: 1, columns: [], keyColumns: [], tolerant: true, layout };
}

function delimited(content, types, dialect = {}) {
  const names = types.map((_, index) => `c${index}`);
  return planFor(content, (file) => ({
    format: 'delimited',
    columns: types.map((type, index) => ({ name: names[index], type, origin: 'stored', mark: '.' })),
    table: {
      file,
      dialect: { delimiter: ',', quote: '"', keepSpaces: false, ...dialect },
      names,
      header: [],
      width: types.length,
      key: [],
      nulls: [],
    },
  }));
}

const jsonLines = (content) =>
  planFor(content, (file) => ({ format: 'json', file, columns: [], key: [], paths: [], nulls: [] }));

function readOne(plan: FilePlan, piece: Piece) {
  const rows = [];
  const sink: RowSink = {
    record(_, record, line) {
      const value = plan.layout.format === 'delimited' ? Object.values(record) : record;
      if (value[0] === 'refuse me') throw invalid('The store says no.');
      rows.push({ line, value });
    },
  };
  return { rows, ...readPiece(plan, piece, sink) };
}

/** Reads all pieces as a load does: each piece guesses its first row, and is read again if the guess was wrong. */
function readAll(plan: FilePlan, cuts: number[] = []) {
  const all = { rows: [], problems: [], misses: 0 };
  const starts = [0, ...new Set(cuts.filter((cut) => cut > 0 && cut < plan.end).sort((a, b) => a - b))];
  let position = 0;
  let line = 1;
  for (const [index, start] of starts.entries()) {
    const end = starts[index + 1] ?? plan.end;
    let piece = readOne(plan, { start, end, exact: index === 0 });
    if (piece.start !== position) {
      all.misses++;
      piece = readOne(plan, { start: position, end, exact: true });
    }
    all.rows.push(...piece.rows.map((row) => ({ ...row, line: row.line + line })));
    all.problems.push(...piece.problems.map((problem) => ({ ...problem, line: problem.line + line })));
    position = piece.end;
    line += piece.lines;
  }
  expect(position).toBe(plan.end);
  return all;
}

const every = (step: number, end: number) => Array.from({ length: Math.ceil(end / step) }, (_, index) => index * step);

function expectSameForEveryCut(plan: FilePlan) {
  const { rows, problems } = readAll(plan);
  const ways = [...every(1, plan.end).map((cut) => [cut]), ...[1, 2, 3, 7].map((step) => every(step, plan.end))];
  for (const cuts of ways) {
    const { misses, ...found } = readAll(plan, cuts);
    expect(found).toEqual({ rows, problems });
  }
  return { rows, problems };
}

const textOf = (units: string[], maxLength: number) => fc.string({ unit: fc.constantFrom(...units), maxLength });

describe('delimited text', () => {
  const cell = fc.record({
    text: textOf(['a', 'b', '1', ' ', '"', ',', ';', '|', '\t', '\n', '\r', '\r\n', 'é', '§', '煎', '😀', '\0'], 5),
    isQuoted: fc.boolean(),
  });
  const files = fc.integer({ min: 1, max: 4 }).chain((width) =>
    fc.record({
      width: fc.constant(width),
      delimiter: fc.constantFrom(',', ';', '\t', '§', '||'),
      keepSpaces: fc.boolean(),
      hasLastBreak: fc.boolean(),
      rows: fc.array(
        fc.record({
          cells: fc.array(cell, { minLength: width, maxLength: width }),
          end: fc.constantFrom('\n', '\r\n', '\r'),
        }),
        { maxLength: 5 },
      ),
    }),
  );

  test('returns the same rows as csv-parse, however the file is split into pieces', () => {
    const property = fc.property(files, ({ width, delimiter, keepSpaces, hasLastBreak, rows }) => {
      const spell = ({ text, isQuoted }) =>
        isQuoted || /["\r\n\t\0]/.test(text) || text.includes(delimiter[0]) ? `"${text.replaceAll('"', '""')}"` : text;
      const lines = rows.map(
        ({ cells, end }, index) =>
          cells.map(spell).join(delimiter) + (hasLastBreak || index < rows.length - 1 ? end : ''),
      );
      const content = lines.join('');
      const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true };
      // Do not trim if the delimiter is a tab, because csv-parse would trim the delimiter too.
      const trims = !keepSpaces && delimiter !== '\t';
      const expected = parse(content, { ...options, trim: trims })
        .filter((cells) => cells.some((text) => text !== ''))
        .map((cells) => cells.map((text) => text || null));
      const found = expectSameForEveryCut(
        delimited(content, Array(width).fill('text'), { delimiter, keepSpaces: !trims }),
      );
      expect(found.problems).toEqual([]);
      expect(found.rows.map(({ value }) => value)).toEqual(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('reads arbitrary bytes the same way, however the file is split into pieces', () => {
    const bytes = fc.array(fc.constantFrom(...Buffer.from('a1.,,"""  \n\n\r'), 0xc3, 0xa9, 0xff), { maxLength: 40 });
    const property = fc.property(bytes, (content) => {
      const { rows } = expectSameForEveryCut(delimited(Buffer.from(content), ['text', 'number']));
      expect(JSON.stringify(rows)).not.toContain('\ufffd');
    });
    fc.assert(property, { seed: 2, numRuns: 400 });
  });

  test('counts blank lines and line breaks inside quotes in line numbers', () => {
    const { rows } = expectSameForEveryCut(delimited('a,"1\n2\r\n3\r4"\r\n\n  \n,\nb,x\rc,y', ['text', 'text']));
    expect(rows.map(({ line }) => line)).toEqual([1, 8, 9]);
  });

  test('continues at the next line after a misplaced quote', () => {
    const { rows, problems } = expectSameForEveryCut(
      delimited('a,"open\nb,5" nail\nc,"x"y\nd,"never\ne,1\n', ['text', 'text']),
    );
    expect(rows.map(({ value }) => value)).toEqual([
      ['b', '5" nail'],
      ['e', '1'],
    ]);
    expect(problems.map(({ line }) => line)).toEqual([1, 3, 4]);
    expect(problems[2].message).toMatch(/column 'c1' opens a quote that is never closed/);
  });

  test('reports an error from the sink as a row problem, and stops unless the plan is tolerant', () => {
    const plan = delimited('a\nrefuse me\nb\n', ['text']);
    const piece = { start: 0, end: plan.end, exact: true };
    expect(readOne(plan, piece).rows).toHaveLength(2);
    expect(readOne({ ...plan, tolerant: false }, piece)).toMatchObject({
      rows: [{ line: 0 }],
      problems: [{ line: 1, code: 'EINVAL', message: 'The store says no.' }],
    });
  });

  test.each(['\n', '\r\n'])(
    'reads rows that extend far past their piece, with %j at any offset near the end of the window',
    (end) => {
      for (let length = 16_380; length < 16_392; length++) {
        const [plain, inQuotes] = ['x'.repeat(length), `é""${end}`.repeat(20_000)];
        const plan = delimited(`a,${plain}${end}b,"${inQuotes}"${end}c,é${end}`, ['text', 'text']);
        const { rows, problems } = readAll(plan, [5, length + 100, length + 30_000]);
        expect(problems).toEqual([]);
        expect(rows).toEqual([
          { line: 1, value: ['a', plain] },
          { line: 2, value: ['b', inQuotes.replaceAll('""', '"')] },
          { line: 20_003, value: ['c', 'é'] },
        ]);
      }
    },
  );

  test('guesses the first row correctly among multi-line cells, so no piece is read twice', () => {
    const content = Array.from({ length: 200 }, (_, row) => `${row},"Dear Sir,\nthank you.\n\nYours",x\n`).join('');
    const plan = delimited(content, ['number', 'text', 'text']);
    expect(readAll(plan, every(101, plan.end)).misses).toBe(0);
  });

  test('throws if the file shrinks while it is read', () => {
    const plan = delimited('a\nb\n', ['text']);
    writeFileSync(join(folder, 'input'), 'a');
    expect(() => readAll(plan)).toThrow(/became shorter/);
  });
});

describe('JSON Lines', () => {
  test('returns each object, however the file is split into pieces', () => {
    const value = fc.oneof(
      textOf(['a', '"', '\\', '\n', 'é', '😀', '1234567890'], 4),
      fc.integer(),
      fc.double({ min: 1e-9, max: 1e9, noNaN: true }),
    );
    const line = fc.record({
      object: fc.dictionary(fc.constantFrom('a', 'b'), value),
      end: fc.constantFrom('\n', '\r\n', '\r', '\n \n'),
    });
    const property = fc.property(fc.array(line, { maxLength: 4 }), (lines) => {
      const found = expectSameForEveryCut(
        jsonLines(lines.map(({ object, end }) => JSON.stringify(object) + end).join('')),
      );
      expect(found.problems).toEqual([]);
      expect(found.rows.map((row) => row.value)).toEqual(lines.map(({ object }) => object));
    });
    fc.assert(property, { seed: 3, numRuns: 100 });
  });
});
