import { fileURLToPath } from 'node:url';
import { BULK_PRAGMAS, LAYOUTS, ORPHANS } from './sqlite-schema.js';

/**
 * A contestant's `module` exports `openStore(home, options)`, which trials call in a child process.
 * `loadCommand`, if there is one, is the program that loads a CSV file. `peer` is what must be installed.
 */

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));

export const slicedb = {
  name: 'slicedb',
  module: 'slicedb',
  loadCommand: (folder, csv) => ({
    script: CLI,
    args: ['load', folder, 'items', csv, '--key', 'sku', '--index', 'name', '--foreign', 'vendor=vendors:cascade'],
  }),
};

/** A contestant under another name, with other options. */
export const variant = (contestant, name, options) => ({
  ...contestant,
  name,
  options: { ...contestant.options, ...options },
});

const library = (name) => ({ name, peer: name, module: name });

export const betterSqlite = { ...library('better-sqlite3'), options: { layout: 'clustered' } };
export const betterSqliteHeap = variant(betterSqlite, betterSqlite.name, { layout: 'heap' });
export const lmdb = library('lmdb');
export const classicLevel = library('classic-level');

const shell = (name, layout) => ({
  ...variant(betterSqlite, name, { layout }),
  peer: 'sqlite3',
  loadCommand: (folder, csv) => ({
    program: 'sqlite3',
    args: [
      '-bail',
      `${folder}/store.db`,
      `${BULK_PRAGMAS} ${LAYOUTS[layout].beforeRows} BEGIN;`,
      `.import --csv --skip 1 "${csv}" items`,
      `${LAYOUTS[layout].afterRows} ${ORPHANS} COMMIT;`,
    ],
  }),
});

export const sqliteShell = shell('sqlite3 shell', 'heap');
export const sqliteShellClustered = shell('sqlite3 shell, in key order', 'clustered');

export const BERKELEY_DRIVER = fileURLToPath(new URL('../node_modules/.berkeley-db-driver', import.meta.url));

export const berkeleyDb = {
  name: 'Berkeley DB',
  peer: 'berkeley-db',
  module: 'berkeley-db',
  loadCommand: (folder, csv) => ({ program: BERKELEY_DRIVER, args: [folder, 'load', csv] }),
};
