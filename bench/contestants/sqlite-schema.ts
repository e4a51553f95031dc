import { availableParallelism } from 'node:os';

const FIELDS =
  'name TEXT, price REAL, quantity INTEGER, category TEXT, vendor TEXT REFERENCES vendors ON DELETE CASCADE';
const VENDORS = 'CREATE TABLE vendors (name TEXT PRIMARY KEY, city TEXT) WITHOUT ROWID;';
export const LARGE_CACHE = 'PRAGMA cache_size = -1048576;';

// The sorter hands a run to its threads each time it has filled the cache's size, so a small cache builds indexes fastest.
const SECONDARIES = `PRAGMA cache_size = -2000;
  CREATE INDEX by_name ON items (name);
  CREATE INDEX by_vendor ON items (vendor);`;

/** A heap loads fastest, since even its key is indexed afterwards. A table in key order reads and commits fastest. */
export const LAYOUTS = {
  heap: {
    tables: `PRAGMA page_size = 16384; ${VENDORS} CREATE TABLE items (sku TEXT NOT NULL, ${FIELDS});`,
    beforeRows: 'PRAGMA cache_size = -2000;',
    afterRows: `CREATE UNIQUE INDEX by_sku ON items (sku); ${SECONDARIES}`,
  },
  clustered: {
    tables: `${VENDORS} CREATE TABLE items (sku TEXT PRIMARY KEY, ${FIELDS}) WITHOUT ROWID;`,
    beforeRows: LARGE_CACHE,
    afterRows: SECONDARIES,
  },
};

export type Layout = keyof typeof LAYOUTS;

/** The second data set, in the same way as the first one's heap. */
export const INVOICE_HEAP = {
  tables: `PRAGMA page_size = 16384;
    CREATE TABLE lines (invoice TEXT NOT NULL, line INTEGER NOT NULL, tracking TEXT, customer TEXT, city TEXT,
      product TEXT, description TEXT, quantity INTEGER, price REAL, discount REAL, paid TEXT, ordered TEXT,
      shipped TEXT, note TEXT);`,
  beforeRows: LAYOUTS.heap.beforeRows,
  afterRows: `CREATE UNIQUE INDEX by_key ON lines (invoice, line);
    CREATE UNIQUE INDEX by_tracking ON lines (tracking);
    CREATE INDEX by_customer ON lines (customer);`,
};

/** A rollback journal writes new pages once, where a write-ahead log writes them twice. */
export const BULK_PRAGMAS = `PRAGMA locking_mode = EXCLUSIVE; PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL;
  PRAGMA foreign_keys = OFF; PRAGMA threads = ${availableParallelism()};`;

/** Checks the foreign key once a vendor, through the finished index. An orphan breaks the CHECK. */
export const ORPHANS = `CREATE TEMP TABLE orphans (vendor TEXT CHECK (0));
  INSERT INTO orphans SELECT vendor FROM (SELECT DISTINCT vendor FROM items) WHERE vendor NOT IN (SELECT name FROM vendors);`;
