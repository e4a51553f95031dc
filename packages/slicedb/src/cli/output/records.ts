import { counted, csvLine, neutralised } from '@slicedb/formats';
import { ColumnFinder, type Found } from './columns.ts';
import { warn } from './messages.ts';
import { print, printLines } from './results.ts';
import { prepareTables, tableLines } from './table.ts';
import { escaped } from './terminal-text.ts';
import { cellText, jsonText } from './values.ts';

const BATCH = 1000;

export interface OutputFlags {
  format?: 'table' | 'jsonl' | 'csv';
  raw?: boolean;
}

/** Starts a pass over the records. Every call must yield the same records. */
export type Records = () => AsyncIterable<Found>;

export const formatOf = ({ format }: OutputFlags) => format ?? (process.stdout.isTTY ? 'table' : 'jsonl');

/** Prints records and returns their number. `keyFields` names the fields that a load took the records' keys from. */
export async function printRecords(
  records: Records,
  keyFields: string[] | undefined,
  flags: OutputFlags,
): Promise<number> {
  const printers = { jsonl: jsonPrinter, table: tablePrinter, csv: csvPrinter };
  const { printBatch, finish } = await printers[formatOf(flags)](new ColumnFinder(keyFields), records, flags);
  let count = 0;
  let batch: Found[] = [];
  for await (const found of records()) {
    count++;
    if (batch.push(found) < BATCH) continue;
    await printBatch(batch);
    batch = [];
  }
  if (batch.length > 0) await printBatch(batch);
  finish?.();
  return count;
}

type Printer = (
  finder: ColumnFinder,
  records: Records,
  flags: OutputFlags,
) => Promise<{ printBatch(batch: Found[]): Promise<void>; finish?(): void }>;

const jsonPrinter: Printer = async () => ({ printBatch: (batch) => printLines(batch.map(jsonText)) });

/** Prints each batch as a separate table, so that a long scan shows output at once. */
const tablePrinter: Printer = async (finder) => {
  await prepareTables();
  const room = process.stdout.isTTY ? process.stdout.columns || 80 : Number.POSITIVE_INFINITY;
  let gap: string[] = [];
  return {
    async printBatch(batch) {
      for (const found of batch) finder.add(found);
      await printLines([...gap, ...tableLines(finder.columns(), batch, room)]);
      gap = [''];
    },
  };
};

/** Reads the records twice, because the header must name the fields of all of them. */
const csvPrinter: Printer = async (finder, records, { raw }) => {
  let isEmpty = true;
  for await (const found of records()) {
    finder.add(found);
    isEmpty = false;
  }
  const columns = finder.columns();
  let guarded = 0;
  const cell = (value: unknown) => {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    const plain = cellText(value);
    const text = raw || isNumber ? plain : neutralised(plain);
    if (text !== plain) guarded++;
    return process.stdout.isTTY ? escaped(text) : text;
  };
  if (!isEmpty) await print(csvLine(columns.map(({ title }) => cell(title))));
  return {
    printBatch: (batch) =>
      print(batch.map((found) => csvLine(columns.map((column) => cell(column.of(found))))).join('')),
    finish() {
      if (guarded === 0) return;
      warn(
        `Put a ' before ${counted(guarded, 'cell')} that a spreadsheet would run as a formula. ` +
          '--raw leaves cells as they are, and export is exact.',
      );
    },
  };
};
