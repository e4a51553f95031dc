import type { DatabaseStat, SliceStat } from '@slicedb/core';
import { counted, quoted, wholeNumber } from '@slicedb/formats';
import { byteSize } from '../output/quantities.ts';
import { printLines } from '../output/results.ts';
import { bar, escaped, styled } from '../output/terminal-text.ts';
import { jsonText } from '../output/values.ts';
import { type HomeFlags, withStore } from '../store/home.ts';

const BAR_WIDTH = 30;
/** A slice is reported as skewed if it has at least this many times the average number of records. */
const SKEW = 1.5;
/** The slice must also exceed the average by this many records, and by more than chance would explain. */
const MIN_EXCESS_RECORDS = 50;

export function stat(home: string, flags: HomeFlags & { json?: boolean }) {
  return withStore(home, 'read', flags, async (env) => {
    const report = await env.stat();
    if (flags.json) return printLines([jsonText(report)]);
    const { databases, slices } = report;
    const totals = [
      counted(databases.length, 'database'),
      counted(sum(slices, 'records'), 'record'),
      `${byteSize(sum(slices, 'bytes'))} of keys and values`,
    ];
    await printLines([
      `${totals.join(', ')}, on ${counted(slices.length, 'slice')}`,
      ...databases.flatMap((database) => ['', ...describe(database)]),
      '',
      ...sliceBars(slices),
      ...databases.flatMap(skewNote),
    ]);
  });
}

const sum = (slices: SliceStat[], field: keyof SliceStat): number =>
  slices.reduce((total, slice) => total + slice[field], 0);
const words = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(', ');

function describe(database: DatabaseStat): string[] {
  const { name, type, duplicates, recordLength, sliceBy, schema, indexes, records, slices } = database;
  const summary = words(
    counted(records, 'record'),
    byteSize(sum(slices, 'bytes')),
    type,
    duplicates && `${duplicates} duplicates`,
    recordLength !== undefined && `${counted(recordLength, 'byte')} each`,
  );
  const details = [
    ['key', schema?.key.join(', ') || (type === 'recno' || type === 'queue' ? 'record number' : database.key)],
    schema
      ? ['columns', schema.columns.map((column) => `${column.name} (${column.type ?? 'empty'})`).join(', ')]
      : ['value', database.value],
    ...(sliceBy ? [['sliced by', sliceBy === 'function' ? 'a function' : jsonText(sliceBy)]] : []),
    ...indexes.map((index) => ['index', describeIndex(index)]),
    ...indexes.flatMap(({ name: index, foreign }) =>
      foreign ? [['rule', `${index} refers to ${foreign.parent}; on delete ${foreign.onDelete}`]] : [],
    ),
  ];
  const width = Math.max(...details.map(([label]) => label.length));
  return [
    `${styled('bold', escaped(name))}: ${summary}`,
    ...details.map(([label, text]) => `  ${styled('dim', label.padEnd(width))}  ${escaped(text)}`),
  ];
}

function describeIndex({ name, field, entries, unique, multiple, local }: DatabaseStat['indexes'][number]): string {
  const source = field === undefined ? 'a function' : [field].flat().join(',');
  const traits = [unique && 'unique', multiple && 'multiple', local && 'local'];
  return `${name}: ${words(counted(entries, 'entry', 'entries'), source !== name && `on ${source}`, ...traits)}`;
}

function sliceBars(slices: SliceStat[]): string[] {
  const total = sum(slices, 'records') || 1;
  const most = Math.max(1, ...slices.map(({ records }) => records));
  const rows = slices.map(({ records, bytes }, slice) => [
    String(slice),
    `${((100 * records) / total).toFixed(1)}%`,
    wholeNumber(records),
    byteSize(bytes),
  ]);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row, slice) => {
    const [number, ...figures] = row.map((cell, column) => cell.padStart(widths[column]));
    return `slice ${number}  ${styled('cyan', bar(slices[slice].records / most, BAR_WIDTH))}  ${figures.join('  ')}`;
  });
}

function skewNote({ name, records, slices, sliceBy, duplicates }: DatabaseStat): string[] {
  const fair = records / slices.length;
  const most = Math.max(...slices.map((slice) => slice.records));
  if (most < fair * SKEW || most - fair < Math.max(MIN_EXCESS_RECORDS, 5 * Math.sqrt(fair))) return [];
  const slice = slices.findIndex((candidate) => candidate.records === most);
  const percentage = (count: number) => `${Math.round((100 * count) / records)}%`;
  const cause = sliceBy ? 'Many keys share one slice-relevant part.' : duplicates ? 'A key has many duplicates.' : '';
  const note = `slice ${slice} holds ${percentage(most)} of ${quoted(name)}, where ${percentage(fair)} would be even. ${cause}`;
  return [`${styled('yellow', 'Skew:')} ${escaped(note.trimEnd())}`];
}
