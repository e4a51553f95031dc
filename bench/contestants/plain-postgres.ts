import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Item } from '../data/inventory.ts';
import type { Options } from './index.ts';
import type { InsertStore } from './store.ts';

// The C collation is the fastest, and orders as slicedb does.
const TABLES = `CREATE TABLE vendors (name text COLLATE "C" PRIMARY KEY, city text);
  CREATE TABLE items (sku text COLLATE "C", name text COLLATE "C", price float8, quantity integer, category text,
    vendor text COLLATE "C");`;
const INDEXES = `ALTER TABLE items ADD PRIMARY KEY (sku);
  CREATE INDEX ON items (name);
  CREATE INDEX ON items (vendor);
  ALTER TABLE items ADD FOREIGN KEY (vendor) REFERENCES vendors ON DELETE CASCADE;`;

const INSERT = { name: 'insert', text: 'INSERT INTO items VALUES ($1, $2, $3, $4, $5, $6)' };

export async function openStore([url]: string[], { indexAfterwards, connections }: Options): Promise<InsertStore> {
  const client = new pg.Client(url);
  await client.connect();
  // It connects at its first query.
  const pool = new pg.Pool({ connectionString: url, max: connections });
  const select = async (clause: string, values?: string[]) =>
    (await client.query<Item>(`SELECT * FROM items ${clause}`, values)).rows;

  return {
    async addVendors(list) {
      await client.query(indexAfterwards ? TABLES : TABLES + INDEXES);
      const insert = 'INSERT INTO vendors SELECT * FROM json_populate_recordset(NULL::vendors, $1)';
      await client.query(insert, [JSON.stringify(list)]);
    },
    async loadFile(path) {
      await client.query('BEGIN');
      await pipeline(
        createReadStream(path),
        client.query(copyStreams.from('COPY items FROM STDIN (FORMAT csv, HEADER)')),
      );
      await client.query(`${indexAfterwards ? INDEXES : ''} COMMIT`);
    },
    insert: ({ sku, name, price, quantity, category, vendor }) =>
      pool.query({ ...INSERT, values: [sku, name, price, quantity, category, vendor] }),
    find: (index, key) => select(`WHERE ${client.escapeIdentifier(index)} = $1`, [key]),
    async scan(visit) {
      for (const item of await select('')) visit(item);
    },
    close: () => Promise.all([client.end(), pool.end()]),
  };
}
