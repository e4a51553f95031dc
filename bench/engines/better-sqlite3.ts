import { join } from 'node:path';
import type Database from '#better-sqlite3';
import { readCsv } from '../data/csv.ts';
import { COLUMNS, type Item, type ItemRow, type Vendor } from '../data/inventory.ts';
import { readJsonLines } from '../data/json-lines.ts';
import { groupCommit } from './group-commit.ts';
import { Connection } from './sqlite-connection.ts';
import { BULK_PRAGMAS, CHECK_FOREIGN_KEY, LARGE_CACHE, LAYOUTS, type Layout, SORTER_CACHE } from './sqlite-schema.ts';
import type { Store } from './store.ts';

const ROWS_PER_INSERT = 100;
const ROWS_PER_PAGE = 1000;

/** Converts a raw row to an object, which is faster than having better-sqlite3 build the object. */
const toItem = ([sku, name, price, quantity, category, vendor]: ItemRow): Item => ({
  sku,
  name,
  price,
  quantity,
  category,
  vendor,
});

/** Defers `make` until its result is first needed, so that opening a store prepares no unused statement. */
function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/**
 * Returns an INSERT of `rows` rows. Without OR ROLLBACK, or with `foreign_keys` on, a multi-row INSERT copies every
 * page that it changes to a statement journal.
 */
const insertSql = (rows: number): string =>
  `INSERT OR ROLLBACK INTO items VALUES ${Array(rows).fill('(?, ?, ?, ?, ?, ?)')}`;

function insertAll(db: Database, items: Iterable<Item>): void {
  const insertMany = db.prepare(insertSql(ROWS_PER_INSERT));
  const values: (string | number)[] = [];
  for (const { sku, name, price, quantity, category, vendor } of items) {
    if (values.push(sku, name, price, quantity, category, vendor) < ROWS_PER_INSERT * COLUMNS.length) continue;
    insertMany.run(values);
    values.length = 0;
  }
  if (values.length > 0) db.prepare(insertSql(values.length / COLUMNS.length)).run(values);
}

/** Loads items in one transaction. The first load builds the indexes after its rows, and later loads update them. */
function bulkLoad(connection: Connection, layout: Layout, items: Iterable<Item>): void {
  const { db } = connection;
  const isFirstLoad = !db.prepare('SELECT 1 FROM items').get();
  const onlyAppends = isFirstLoad && layout === 'heap';
  connection.setPragmas({ ...BULK_PRAGMAS, ...(onlyAppends ? {} : LARGE_CACHE) });
  connection.verifyPragmas();
  db.exec('BEGIN');
  insertAll(db, items);
  if (isFirstLoad) {
    connection.setPragmas(SORTER_CACHE);
    db.exec(LAYOUTS[layout].indexes);
  }
  db.exec(`${CHECK_FOREIGN_KEY} COMMIT`);
  connection.setPragmas({ ...LAYOUTS[layout].pragmas, ...LARGE_CACHE, foreign_keys: 1 });
}

export function openStore(folder: string, { layout, shared = false }: { layout: Layout; shared?: boolean }): Store {
  const connection = new Connection(join(folder, 'store.db'), LAYOUTS[layout], shared);
  const { db } = connection;
  if (!db.prepare('SELECT 1 FROM sqlite_schema').get()) connection.write(() => db.exec(LAYOUTS[layout].tables));

  const select = (clause: string) => lazy(() => db.prepare<ItemRow>(`SELECT ${COLUMNS} FROM items ${clause}`).raw());
  const all = select('');
  const bySku = select('WHERE sku = ?');
  const byIndex = { name: select('WHERE name = ?'), vendor: select('WHERE vendor = ?') };
  // With a bare `LIMIT ?`, SQLite plans for the bound value, and so recompiles the statement on every call.
  const from = select('WHERE sku >= ? ORDER BY sku LIMIT +?');
  const pageAfter = select(`WHERE sku > ? ORDER BY sku LIMIT ${ROWS_PER_PAGE}`);
  const insertOne = lazy(() => db.prepare(insertSql(1)));
  const setQuantity = lazy(() => db.prepare('UPDATE items SET quantity = ? WHERE sku = ?'));
  const transaction = lazy(() =>
    db.transaction((writes: (() => unknown)[]) => {
      for (const run of writes) run();
    }),
  );
  const commit = (writes: (() => unknown)[]) => connection.write(() => transaction().immediate(writes));
  const write = groupCommit(commit);
  const load = (items: Iterable<Item>) => connection.write(() => bulkLoad(connection, layout, items));

  return {
    addVendors(list: Vendor[]) {
      const add = db.prepare('INSERT INTO vendors VALUES (:name, :city)');
      commit(list.map((vendor) => () => add.run(vendor)));
    },
    load,
    loadFile: (path) => load(path.endsWith('.jsonl') ? readJsonLines(path) : readCsv(path)),
    insert: ({ sku, name, price, quantity, category, vendor }) =>
      write(() => insertOne().run(sku, name, price, quantity, category, vendor)),
    updateQuantity: ({ sku, quantity }) => write(() => setQuantity().run(quantity, sku)),
    get: (sku) => toItem(bySku().get(sku)),
    find: (index, key) => byIndex[index]().all(key).map(toItem),
    scanFrom: (sku, limit) => from().all(sku, limit).map(toItem),
    scan(visit, { anyOrder } = {}) {
      if (anyOrder) {
        for (const row of all().iterate()) visit(toItem(row));
        return;
      }
      // Fetching a page of rows at a time is faster than `iterate`.
      for (let page = pageAfter().all(''); page.length > 0; page = pageAfter().all(page[page.length - 1][0])) {
        for (const row of page) visit(toItem(row));
      }
    },
    close: () => connection.close(),
  };
}
