import { join } from 'node:path';
import Database, { type Statement } from '#better-sqlite3';
import { readCsv } from '../data/csv.ts';
import type { Item, ItemRow, Vendor } from '../data/inventory.ts';
import { readJsonLines } from '../data/json-lines.ts';
import { groupCommit } from './group-commit.ts';
import { BULK_PRAGMAS, LARGE_CACHE, LAYOUTS, type Layout, ORPHANS } from './sqlite-schema.ts';
import type { Store } from './store.ts';

const SELECT = 'SELECT sku, name, price, quantity, category, vendor FROM items';
const ROWS_PER_INSERT = 100;
const ROWS_PER_PAGE = 1000;

// Where one process has a slicedb store to itself, SQLite too is spared its locks.
const ALONE = 'PRAGMA locking_mode = EXCLUSIVE;';
// Its writers do not queue, so one may wait for as long as the others have work.
const AMONG_OTHERS = 'PRAGMA busy_timeout = 600000;';

const PRAGMAS = `PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
  PRAGMA mmap_size = 2147418112; PRAGMA wal_autocheckpoint = 10000; PRAGMA fullfsync = ON; ${LARGE_CACHE}`;

/** Faster than the objects that better-sqlite3 makes. */
const toItem = ([sku, name, price, quantity, category, vendor]: ItemRow): Item => ({
  sku,
  name,
  price,
  quantity,
  category,
  vendor,
});

const insertOf = (db: Database, rows: number): Statement<unknown> =>
  db.prepare(`INSERT INTO items VALUES ${Array(rows).fill('(?, ?, ?, ?, ?, ?)')}`);

function insertAll(db: Database, items: Iterable<Item>): void {
  const insertMany = insertOf(db, ROWS_PER_INSERT);
  const values: (string | number)[] = [];
  for (const { sku, name, price, quantity, category, vendor } of items) {
    if (values.push(sku, name, price, quantity, category, vendor) < ROWS_PER_INSERT * 6) continue;
    insertMany.run(values);
    values.length = 0;
  }
  if (values.length > 0) insertOf(db, values.length / 6).run(values);
}

function load(db: Database, layout: Layout, items: Iterable<Item>): void {
  if (db.prepare('SELECT 1 FROM items').get()) {
    db.transaction(insertAll)(db, items);
    return;
  }
  db.exec(`${BULK_PRAGMAS} ${LAYOUTS[layout].beforeRows} BEGIN`);
  insertAll(db, items);
  db.exec(`${LAYOUTS[layout].afterRows} ${ORPHANS} COMMIT`);
  if (layout === 'clustered') db.pragma('journal_mode = WAL');
}

export function openStore(folder: string, { layout, shared }: { layout: Layout; shared?: boolean }): Store {
  const db = new Database(join(folder, 'store.db'));
  if (!db.prepare('SELECT 1 FROM sqlite_schema').get()) db.exec(LAYOUTS[layout].tables);
  db.exec(`${shared ? AMONG_OTHERS : ALONE} ${PRAGMAS}`);

  const select = (clause: string) => db.prepare<ItemRow>(`${SELECT} ${clause}`).raw();
  const bySku = select('WHERE sku = ?');
  const byIndex = { name: select('WHERE name = ?'), vendor: select('WHERE vendor = ?') };
  const from = select('WHERE sku >= ? ORDER BY sku LIMIT ?');
  const pageAfter = select(`WHERE sku > ? ORDER BY sku LIMIT ${ROWS_PER_PAGE}`);
  const insertOne = insertOf(db, 1);
  const setQuantity = db.prepare('UPDATE items SET quantity = ? WHERE sku = ?');
  const commit = db.transaction((writes: (() => unknown)[]) => {
    for (const run of writes) run();
  });
  const write = groupCommit(shared ? commit.immediate : commit);

  return {
    addVendors: db.transaction((list: Vendor[]) => {
      const add = db.prepare('INSERT INTO vendors VALUES (:name, :city)');
      for (const vendor of list) add.run(vendor);
    }),
    load: (items) => load(db, layout, items),
    loadFile: (path) => load(db, layout, path.endsWith('.jsonl') ? readJsonLines(path) : readCsv(path)),
    insert: ({ sku, name, price, quantity, category, vendor }) =>
      write(() => insertOne.run(sku, name, price, quantity, category, vendor)),
    updateQuantity: ({ sku, quantity }) => write(() => setQuantity.run(quantity, sku)),
    get: (sku) => toItem(bySku.get(sku)),
    find: (index, key) => byIndex[index].all(key).map(toItem),
    scanFrom: (sku, limit) => from.all(sku, limit).map(toItem),
    scan(visit, { anyOrder } = {}) {
      if (anyOrder) {
        for (const row of select('').iterate()) visit(toItem(row));
        return;
      }
      // Pages are faster than `iterate`.
      for (let page = pageAfter.all(''); page.length > 0; page = pageAfter.all(page[page.length - 1][0])) {
        for (const row of page) visit(toItem(row));
      }
    },
    close: () => db.close(),
  };
}
