import { join } from 'node:path';
import { inBench, ROOT } from '../paths.ts';
import type { Command } from '../run/child-process.ts';
import { BULK_PRAGMAS, INVOICE_HEAP, LAYOUTS, type Layout, ORPHANS } from './sqlite-schema.ts';

export interface Options {
  slices?: number;
  /** Pins its processes to this many cores. */
  cores?: number;
  /** Gives slicedb functions as key creators, in place of fields. */
  functions?: boolean;
  cacheSize?: number;
  /** Lets other processes have the store open too. */
  shared?: boolean;
  /** The size of a pool. */
  connections?: number;
  layout?: Layout;
  indexAfterwards?: boolean;
}

/** Whatever has a row in a table of figures. */
export interface Entrant {
  name: string;
  /** What must be installed. slicedb has none. */
  peer?: string;
}

export interface Contestant extends Entrant {
  /** The file here that exports `openStore(home, options)`, which trials call in a child process. */
  module: string;
  options?: Options;
  /** The same work leaves the same bytes, so a store that equals a checked one need not be read again. */
  repeatable?: boolean;
  /** The program that loads a file, if that is not a trial. */
  loadCommand?: (folder: string, file: string) => Command;
}

const CLI = join(ROOT, 'dist/cli.js');

export const slicedb: Contestant = {
  name: 'slicedb',
  module: 'slicedb',
  loadCommand: (folder, file) => ({
    script: CLI,
    args: ['load', folder, 'items', file, '--key', 'sku', '--index', 'name', '--foreign', 'vendor=vendors:cascade'],
  }),
};

/** A contestant under another name, with other options. */
export const variant = (contestant: Contestant, name: string, options: Options): Contestant => ({
  ...contestant,
  name,
  options: { ...contestant.options, ...options },
});

const library = (name: string): Contestant => ({ name, peer: name, module: name });

export const betterSqlite: Contestant = {
  ...library('better-sqlite3'),
  options: { layout: 'clustered' },
  repeatable: true,
};
export const betterSqliteHeap = variant(betterSqlite, betterSqlite.name, { layout: 'heap' });
export const lmdb = library('lmdb');
export const classicLevel = library('classic-level');
export const duckdb: Contestant = { ...library('duckdb'), name: 'DuckDB' };

const shellImport =
  (table: string, beforeRows: string, afterRows: string): Contestant['loadCommand'] =>
  (folder, csv) => ({
    program: 'sqlite3',
    args: [
      '-bail',
      `${folder}/store.db`,
      `${BULK_PRAGMAS} ${beforeRows} BEGIN;`,
      `.import --csv --skip 1 "${csv}" ${table}`,
      `${afterRows} COMMIT;`,
    ],
  });

const shell = (name: string, layout: Layout): Contestant => ({
  ...variant(betterSqlite, name, { layout }),
  peer: 'sqlite3',
  loadCommand: shellImport('items', LAYOUTS[layout].beforeRows, `${LAYOUTS[layout].afterRows} ${ORPHANS}`),
});

export const sqliteShell = shell('sqlite3 shell', 'heap');
export const sqliteShellClustered = shell('sqlite3 shell, in key order', 'clustered');

export const BERKELEY_DRIVER = inBench('node_modules/.berkeley-db-driver');

export const berkeleyDb: Contestant = {
  name: 'Berkeley DB',
  peer: 'berkeley-db',
  module: 'berkeley-db',
  loadCommand: (folder, csv) => ({ program: BERKELEY_DRIVER, args: [folder, 'load', csv] }),
};

const INVOICE_FLAGS = [
  '--key',
  'invoice,line',
  '--types',
  'line:number',
  '--unique',
  'tracking',
  '--index',
  'customer',
];

/** Those that load the second data set. */
export const invoiceLoaders: Contestant[] = [
  {
    name: slicedb.name,
    module: 'slicedb-invoices',
    loadCommand: (folder, csv) => ({ script: CLI, args: ['load', folder, 'lines', csv, ...INVOICE_FLAGS] }),
  },
  {
    name: sqliteShell.name,
    peer: sqliteShell.peer,
    module: 'sqlite-invoices',
    repeatable: true,
    loadCommand: shellImport('lines', INVOICE_HEAP.beforeRows, INVOICE_HEAP.afterRows),
  },
  { ...duckdb, module: 'duckdb-invoices' },
];
