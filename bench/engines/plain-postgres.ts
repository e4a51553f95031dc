/** The inventory in ordinary PostgreSQL tables, through the pg driver. */
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { COLUMNS, type Item } from '../data/inventory.ts';
import { groupCommit } from './group-commit.ts';
import type { Options } from './index.ts';
import type { InsertStore } from './store.ts';

// The C collation is the fastest, and sorts keys in the same order as slicedb.
const TABLES = `CREATE TABLE vendors (name text COLLATE "C" PRIMARY KEY, city text);
  CREATE TABLE items (sku text COLLATE "C", name text COLLATE "C", price float8, quantity integer, category text,
    vendor text COLLATE "C");`;
const INDEXES = `ALTER TABLE items ADD PRIMARY KEY (sku);
  CREATE INDEX ON items (name);
  CREATE INDEX ON items (vendor);
  ALTER TABLE items ADD FOREIGN KEY (vendor) REFERENCES vendors ON DELETE CASCADE;`;

const INSERT = { name: 'insert', text: 'INSERT INTO items VALUES ($1, $2, $3, $4, $5, $6)' };
const INSERT_MANY = {
  name: 'insert-many',
  text: `INSERT INTO items
    SELECT * FROM unnest($1::text[], $2::text[], $3::float8[], $4::int[], $5::text[], $6::text[])`,
};

/** Returns a pool whose connections are already open, so that no timing includes starting them. */
async function openPool(url: string, size: number): Promise<pg.Pool> {
  const pool = new pg.Pool({ connectionString: url, max: size, idleTimeoutMillis: 0 });
  const clients = await Promise.all(Array.from({ length: size }, () => pool.connect()));
  for (const client of clients) client.release();
  return pool;
}

export async function openStore([url]: string[], options: Options): Promise<InsertStore> {
  const { indexAfterwards, connections = 0, batched } = options;
  const client = new pg.Client(url);
  await client.connect();
  const pool = await openPool(url, connections);
  const select = async (clause: string, values?: string[]) =>
    (await client.query<Item>(`SELECT * FROM items ${clause}`, values)).rows;
  const insertOne = ({ sku, name, price, quantity, category, vendor }: Item) =>
    pool.query({ ...INSERT, values: [sku, name, price, quantity, category, vendor] });
  const insertMany = (items: Item[]) =>
    pool.query({ ...INSERT_MANY, values: COLUMNS.map((column) => items.map((item) => item[column])) });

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
    insert: batched ? groupCommit(insertMany) : insertOne,
    find: (index, key) => select(`WHERE ${client.escapeIdentifier(index)} = $1`, [key]),
    async scan(visit) {
      for (const item of await select('')) visit(item);
    },
    close: () => Promise.all([client.end(), pool.end()]),
  };
}
