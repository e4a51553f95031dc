// Compares the WebAssembly row kernel with the JavaScript reader that it falls back on. For the same input, both must
// produce the same entries, line numbers and problems.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ThreadEncoder } from '@slicedb/core';
import { readBatch } from '@slicedb/encoding';
import { readPiece } from '@slicedb/formats';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'slicedb-row-kernel-'));
afterAll(() => rmSync(folder, { recursive: true }));

export const mostly = (weight, arbitrary, ...rare) => fc.oneof({ weight, arbitrary }, ...rare);
export const textOf = (units, minLength, maxLength) =>
  fc.string({ unit: fc.constantFrom(...units), minLength, maxLength });
export const words = (text) => fc.constantFrom(...text.split(' '));

export function inputFile(content) {
  const file = { path: join(folder, 'input'), name: 'input', end: content.length };
  writeFileSync(file.path, content);
  return file;
}

/**
 * Generates table definitions that the kernel supports. If `isOrdinary` is false, it also generates some that the
 * kernel must decline, or that the rows do not fit.
 */
export function tablesOf(columns, isOrdinary) {
  const names = columns.map(({ name }) => name);
  const isText = (field) => columns.find(({ name }) => name === field)?.type === 'text';
  const fields = mostly(8, fc.constantFrom(...names), fc.constant('absent'));
  const index = fc.record({
    field: fc.oneof(fields, fc.array(fields, { minLength: 1, maxLength: 3 })),
    wantsUtf8: fc.boolean(),
    unique: fc.boolean(),
    local: fc.boolean(),
  });
  const table = fc.record({
    keyColumns: fc.shuffledSubarray(names, { maxLength: Math.min(4, names.length) }),
    wantsUtf8: fc.boolean(),
    sliceBy: fc.constantFrom(
      undefined,
      { parts: 1 },
      { parts: 2 },
      { parts: 3 },
      { before: '/' },
      { before: '::' },
      { before: 'é' },
    ),
    indexes: fc.array(index, { maxLength: 3 }),
    sliceCount: fc.constantFrom(1, 2, 5),
    allowsMismatch: isOrdinary ? fc.constant(false) : mostly(9, fc.constant(false), fc.constant(true)),
  });
  return table.map(({ keyColumns, wantsUtf8, sliceBy, indexes, sliceCount, allowsMismatch }) => {
    const takesText = allowsMismatch || (keyColumns.length === 1 && isText(keyColumns[0]));
    const record = {
      name: 't',
      id: 16,
      tree: 16,
      type: keyColumns.length === 0 ? 'recno' : 'btree',
      key: wantsUtf8 && takesText ? 'utf8' : 'tuple',
      value: 'msgpack',
      sliceBy: sliceBy?.before && !takesText ? undefined : sliceBy,
      indexes: indexes.map(({ wantsUtf8, ...index }, i) => {
        const key = wantsUtf8 && (allowsMismatch || isText(index.field)) ? 'utf8' : 'tuple';
        return { ...index, name: `i${i}`, id: 20 + i, tree: 20 + i, key };
      }),
    };
    return { record, keyColumns, sliceCount };
  });
}

/**
 * Returns a batch's entries as text, sorted by tree and line. A slice's batch has the kernel's entries before those of
 * the JavaScript reader, so the order in the batch cannot be compared.
 */
export const entriesOf = (part) =>
  [...readBatch(part)]
    .sort((a, b) => a.tree - b.tree || a.line - b.line)
    .map(({ tree, line, bucket, key, value }) => JSON.stringify([tree, line, bucket, key, value.toString('latin1')]));

/** Encodes each piece of the input. Returns the results, and the number of rows that the JavaScript reader handled. */
async function encode(plan, pieces, usesKernel) {
  let fallbackRows = 0;
  const encoder = await ThreadEncoder.create(plan, (file, piece, sink) =>
    readPiece(file, piece, {
      forText: usesKernel ? (describe) => sink.forText(describe) : undefined,
      record(key, value, line) {
        fallbackRows++;
        sink.record(key, value, line);
      },
    }),
  );
  const results = pieces.map((piece) => {
    const { parts, shapes: _, ...counts } = encoder.encodePiece(piece);
    return { ...counts, parts: parts.map(entriesOf) };
  });
  return { results, fallbackRows };
}

export async function expectSame(plan, pieces = [{ start: 0, end: plan.file.end, exact: true }]) {
  const { results, fallbackRows } = await encode(plan, pieces, true);
  expect(results).toEqual((await encode(plan, pieces, false)).results);
  return { results, fallbackRows, rows: results.reduce((sum, { rows }) => sum + rows, 0) };
}
