import type { Item } from '../data/inventory.ts';
import { openTable, type Schema } from './duckdb-table.ts';
import type { FileStore } from './store.ts';

const ITEMS: Schema = {
  table: 'items',
  columns: { sku: 'TEXT', name: 'TEXT', price: 'DOUBLE', quantity: 'INTEGER', category: 'TEXT', vendor: 'TEXT' },
  key: ['sku'],
  indexes: { name: 'INDEX', vendor: 'INDEX' },
};

/** DuckDB cannot add a foreign key to a table that has rows, so this query checks the key after the load. */
const CHECK_FOREIGN_KEY = `SELECT error('There is no vendor ' || vendor)
  FROM items ANTI JOIN vendors ON vendor = vendors.name`;

export async function openStore(folder: string): Promise<FileStore> {
  const items = await openTable<Item>(folder, ITEMS);
  return {
    ...items,
    async addVendors(list) {
      await items.create();
      await items.run('CREATE TABLE vendors (name TEXT PRIMARY KEY, city TEXT)');
      const values = list.flatMap(({ name, city }) => [name, city]);
      await items.run(`INSERT INTO vendors VALUES ${list.map(() => '(?, ?)')}`, values);
    },
    async loadFile(path) {
      await items.loadFile(path);
      await items.run(CHECK_FOREIGN_KEY);
    },
  };
}
