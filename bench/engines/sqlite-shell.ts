/** Builds the command lines with which the sqlite3 shell loads a CSV file. */
import type { Command } from '../run/child-process.ts';
import {
  BULK_PRAGMAS,
  CHECK_FOREIGN_KEY,
  INVOICE_HEAP,
  LAYOUTS,
  type Pragmas,
  type Schema,
  toSql,
} from './sqlite-schema.ts';

/** Returns SQL that reads the pragmas back. If one has another value, a CHECK constraint with its name fails. */
function checkPragmas(pragmas: Pragmas): string {
  const columns = Object.entries(pragmas).map(([name, value]) => `${name} CHECK (${name} || '' IS '${value}')`);
  const values = Object.keys(pragmas).map((name) => `(SELECT * FROM pragma_${name})`);
  return `CREATE TEMP TABLE pragmas (${columns}); INSERT INTO pragmas VALUES (${values});`;
}

/** Returns a command that runs `steps` in one transaction, and stops at the first error. */
function shell(folder: string, schema: Schema, steps: string[]): Command {
  const check = checkPragmas({ ...schema.pragmas, ...BULK_PRAGMAS });
  return {
    program: 'sqlite3',
    args: ['-bail', `${folder}/store.db`, `${toSql(BULK_PRAGMAS)} ${check} BEGIN;`, ...steps, 'COMMIT;'],
  };
}

const importCsv = (csv: string, table: string): string => `.import --csv --skip 1 "${csv}" ${table}`;

export const importHeap = (folder: string, csv: string): Command =>
  shell(folder, LAYOUTS.heap, [importCsv(csv, 'items'), LAYOUTS.heap.indexes, CHECK_FOREIGN_KEY]);

/** Sorts the rows through a temporary table, which is faster than inserting them in random key order. */
export const importClustered = (folder: string, csv: string): Command =>
  shell(folder, LAYOUTS.clusteredForLoad, [
    'CREATE TEMP TABLE unsorted AS SELECT * FROM items WHERE 0;',
    importCsv(csv, '--schema temp unsorted'),
    'INSERT INTO items SELECT * FROM unsorted ORDER BY sku;',
    LAYOUTS.clusteredForLoad.indexes,
    CHECK_FOREIGN_KEY,
  ]);

export const importInvoices = (folder: string, csv: string): Command =>
  shell(folder, INVOICE_HEAP, [importCsv(csv, 'lines'), INVOICE_HEAP.indexes]);
