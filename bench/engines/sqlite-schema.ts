/** The tables, indexes and pragmas that better-sqlite3 and the sqlite3 shell share. */
import { availableParallelism } from 'node:os';

/** Pragmas in the order in which they are set. Each value is spelled as SQLite returns it, so it can be read back. */
export type Pragmas = Record<string, string | number>;

export const toSql = (pragmas: Pragmas): string =>
  Object.entries(pragmas)
    .map(([name, value]) => `PRAGMA ${name} = ${value};`)
    .join(' ');

/** SQLite's default limit on the sorter's helper threads. */
const MAX_THREADS = 8;

/** Syncs every commit: 2 means FULL. On macOS, only `fullfsync` makes a sync reach the disk. */
export const DURABLE: Pragmas = { synchronous: 2, fullfsync: 1 };

/** A page cache of 1 GiB. A negative size is in KiB. */
export const LARGE_CACHE: Pragmas = { cache_size: -1048576 };

/** The sorter hands work to its threads each time it has buffered the cache's size, so a small cache sorts fastest. */
export const SORTER_CACHE: Pragmas = { cache_size: -2000 };

/** Pragmas for a load. A rollback journal writes each new page once, whereas a write-ahead log writes it twice. */
export const BULK_PRAGMAS: Pragmas = {
  locking_mode: 'exclusive',
  journal_mode: 'delete',
  ...DURABLE,
  foreign_keys: 0,
  threads: Math.min(availableParallelism(), MAX_THREADS),
  ...SORTER_CACHE,
};

export interface Schema {
  pragmas: Pragmas;
  tables: string;
  /** The statements that build the indexes, which run after the first load has inserted its rows. */
  indexes: string;
}

const FIELDS =
  'name TEXT, price REAL, quantity INTEGER, category TEXT, vendor TEXT REFERENCES vendors ON DELETE CASCADE';
const VENDORS = 'CREATE TABLE vendors (name TEXT PRIMARY KEY, city TEXT) WITHOUT ROWID;';
const SECONDARY_INDEXES = 'CREATE INDEX by_name ON items (name); CREATE INDEX by_vendor ON items (vendor);';
const CLUSTERED_TABLES = `${VENDORS} CREATE TABLE items (sku TEXT PRIMARY KEY, ${FIELDS}) WITHOUT ROWID;`;
const FOR_LOADS: Pragmas = { page_size: 16384, journal_mode: 'delete' };

/** The ways to store the inventory. */
export const LAYOUTS = {
  /** A table in insertion order. It loads fastest, because even its key is indexed afterwards. */
  heap: {
    pragmas: FOR_LOADS,
    tables: `${VENDORS} CREATE TABLE items (sku TEXT NOT NULL, ${FIELDS});`,
    indexes: `CREATE UNIQUE INDEX by_sku ON items (sku); ${SECONDARY_INDEXES}`,
  },
  /** A table in key order. It reads and commits fastest. */
  clustered: {
    pragmas: { page_size: 4096, journal_mode: 'wal' },
    tables: CLUSTERED_TABLES,
    indexes: SECONDARY_INDEXES,
  },
  /** A table in key order, tuned for a load. */
  clusteredForLoad: { pragmas: FOR_LOADS, tables: CLUSTERED_TABLES, indexes: SECONDARY_INDEXES },
} satisfies Record<string, Schema>;

export type Layout = keyof typeof LAYOUTS;

/** The invoice lines, stored like the inventory's heap layout. */
export const INVOICE_HEAP: Schema = {
  pragmas: FOR_LOADS,
  tables: `CREATE TABLE lines (invoice TEXT NOT NULL, line INTEGER NOT NULL, tracking TEXT, customer TEXT, city TEXT,
    product TEXT, description TEXT, quantity INTEGER, price REAL, discount REAL, paid TEXT, ordered TEXT,
    shipped TEXT, note TEXT);`,
  indexes: `CREATE UNIQUE INDEX by_key ON lines (invoice, line);
    CREATE UNIQUE INDEX by_tracking ON lines (tracking);
    CREATE INDEX by_customer ON lines (customer);`,
};

/**
 * Checks the foreign key after a load, with one index seek for each distinct vendor. A vendor that does not exist is
 * inserted into `orphans`, whose CHECK constraint always fails.
 */
export const CHECK_FOREIGN_KEY = `CREATE TEMP TABLE orphans (vendor TEXT CHECK (0));
  WITH RECURSIVE used (name) AS (
    SELECT min(vendor) FROM items
    UNION ALL SELECT (SELECT min(vendor) FROM items WHERE vendor > used.name) FROM used WHERE name IS NOT NULL)
  INSERT INTO orphans SELECT name FROM used WHERE name IS NOT NULL AND name NOT IN (SELECT name FROM vendors);
  DROP TABLE orphans;`;
