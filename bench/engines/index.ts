/** The engines that the benchmark measures: slicedb and its peers, in their various configurations. */
import { join } from 'node:path';
import type { WriteOrder } from 'slicedb';
import { inBench, ROOT } from '../paths.ts';
import type { Command } from '../run/child-process.ts';
import type { Layout } from './sqlite-schema.ts';
import { importClustered, importHeap, importInvoices } from './sqlite-shell.ts';

export interface Options {
  slices?: number;
  /** The number of cores to which the engine's processes are pinned. */
  cores?: number;
  /** Whether slicedb's indexes use functions as key creators instead of field names. */
  functions?: boolean;
  cacheSize?: number;
  /** Whether other processes may have the store open at the same time. */
  shared?: boolean;
  writeOrder?: WriteOrder;
  /** The size of plain PostgreSQL's connection pool. */
  connections?: number;
  /** Whether plain PostgreSQL sends concurrent inserts as one multi-row INSERT. */
  batched?: boolean;
  /** SQLite's table layout. */
  layout?: Layout;
  /** Whether plain PostgreSQL adds its indexes and foreign key after the load. */
  indexAfterwards?: boolean;
}

/** One of the things that a workload compares. Each case has a row in the table of figures. */
export interface Case {
  name: string;
  /** The name of the peer that must be installed for this case. It is absent for slicedb. */
  peer?: string;
}

/** A case that runs one database in one configuration. */
export interface Engine extends Case {
  /** The name of the module in this folder whose `openStore(home, options)` the trials call. */
  module: string;
  options?: Options;
  /** Whether the same work always writes the same bytes. If so, a store identical to a checked one is not checked. */
  deterministic?: boolean;
  /** Returns the command that loads a file. Without one, the `loadFile` trial does the load. */
  loadCommand?: (folder: string, file: string) => Command;
}

const CLI = join(ROOT, 'dist/cli.js');

export const slicedb: Engine = {
  name: 'slicedb',
  module: 'slicedb',
  loadCommand: (folder, file) => ({
    script: CLI,
    args: ['load', folder, 'items', file, '--key', 'sku', '--index', 'name', '--foreign', 'vendor=vendors:cascade'],
  }),
};

/** Returns a copy of an engine with another name and additional options. */
export const variant = (engine: Engine, name: string, options: Options): Engine => ({
  ...engine,
  name,
  options: { ...engine.options, ...options },
});

const library = (name: string): Engine => ({ name, peer: name, module: name });

export const betterSqlite: Engine = {
  ...library('better-sqlite3'),
  options: { layout: 'clustered' },
  deterministic: true,
};
export const betterSqliteHeap = variant(betterSqlite, betterSqlite.name, { layout: 'heap' });
export const lmdb = library('lmdb');
export const classicLevel = library('classic-level');
export const duckdb: Engine = { ...library('duckdb'), name: 'DuckDB' };

const shell = (name: string, layout: Layout, loadCommand: Engine['loadCommand']): Engine => ({
  ...variant(betterSqlite, name, { layout }),
  peer: 'sqlite3',
  loadCommand,
});

export const sqliteShell = shell('sqlite3 shell', 'heap', importHeap);
export const sqliteShellClustered = shell('sqlite3 shell, in key order', 'clusteredForLoad', importClustered);

export const BERKELEY_DRIVER = inBench('node_modules/.berkeley-db-driver');

export const berkeleyDb: Engine = {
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

/** The engines that load the invoice lines. */
export const invoiceLoaders: Engine[] = [
  {
    name: slicedb.name,
    module: 'slicedb-invoices',
    loadCommand: (folder, csv) => ({ script: CLI, args: ['load', folder, 'lines', csv, ...INVOICE_FLAGS] }),
  },
  {
    name: sqliteShell.name,
    peer: sqliteShell.peer,
    module: 'sqlite-invoices',
    deterministic: true,
    loadCommand: importInvoices,
  },
  { ...duckdb, module: 'duckdb-invoices' },
];
