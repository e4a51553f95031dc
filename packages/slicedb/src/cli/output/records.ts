import { csvLine, neutralised } from '@slicedb/formats';
import { ColumnFinder, type Found } from './columns.ts';
import { print, printLines } from './results.ts';
import { prepareTables, tableLines } from './table.ts';
import { escaped } from './terminal-text.ts';
import { cellText, jsonText } from './values.ts';

const BATCH = 1000;

export interface OutputFlags {
  format?: 'table' | 'jsonl' | 'csv';
  raw?: boolean;
}

/** Each call gives the same records. */
export type Records = () => AsyncIterable<Found>;

/** Gives how many it printed. `keyFields` are the fields in which a loaded record holds its key. */
export async function printRecords(
  records: Records,
  keyFields: string[] | undefined,
  flags: OutputFlags,
): Promise<number> {
  const format = flags.format ?? (process.stdout.isTTY ? 'table' : 'jsonl');
  const printers = { jsonl: jsonPrinter, table: tablePrinter, csv: csvPrinter };
  const printBatch = await printers[format](new ColumnFinder(keyFields), records, flags);
  let count = 0;
  let batch: Found[] = [];
  for await (const found of records()) {
    count++;
    if (batch.push(found) < BATCH) continue;
    await printBatch(batch);
    batch = [];
  }
  if (batch.length > 0) await printBatch(batch);
  return count;
}

type Printer = (
  finder: ColumnFinder,
  records: Records,
  flags: OutputFlags,
) => Promise<(batch: Found[]) => Promise<void>>;

const jsonPrinter: Printer = async () => (batch) => printLines(batch.map(jsonText));

/** Each batch is a table of its own, so that a long scan starts to show at once. */
const tablePrinter: Printer = async (finder) => {
  await prepareTables();
  const room = process.stdout.isTTY ? process.stdout.columns || 80 : Number.POSITIVE_INFINITY;
  let gap: string[] = [];
  return async (batch) => {
    for (const found of batch) finder.add(found);
    await printLines([...gap, ...tableLines(finder.columns(), batch, room)]);
    gap = [''];
  };
};

/** It reads the records twice, since the header must name the fields of them all. */
const csvPrinter: Printer = async (finder, records, { raw }) => {
  let isEmpty = true;
  for await (const found of records()) {
    finder.add(found);
    isEmpty = false;
  }
  const columns = finder.columns();
  const cell = (value: unknown) => {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    const text = raw || isNumber ? cellText(value) : neutralised(cellText(value));
    return process.stdout.isTTY ? escaped(text) : text;
  };
  if (!isEmpty) await print(csvLine(columns.map(({ title }) => cell(title))));
  return (batch) => print(batch.map((found) => csvLine(columns.map((column) => cell(column.of(found))))).join(''));
};
