import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Value } from '#duckdb';
import type { Visit } from './store.ts';

// DuckDB loads faster with require() than with import, which matters because the whole process is timed.
const { DuckDBInstance }: typeof import('#duckdb') = createRequire(import.meta.url)('#duckdb');

export interface Schema {
  table: string;
  /** The type of each column, in the order of the input file's columns. */
  columns: Record<string, string>;
  key: string[];
  indexes: Record<string, 'UNIQUE INDEX' | 'INDEX'>;
}

export interface Table<Row> {
  run(sql: string, values?: Value[]): Promise<unknown>;
  create(): Promise<unknown>;
  loadFile(path: string): Promise<void>;
  select(where: string, values: Value[]): Promise<Row[]>;
  find(index: string, key: string): Promise<Row[]>;
  scan(visit: Visit<Row>): Promise<void>;
  close(): void;
}

const SETTINGS = {
  autoinstall_known_extensions: 'false',
  // This makes the lookups that check a load use the index, however many rows they match.
  index_scan_percentage: '1',
};

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/**
 * Returns the statements of a load. Sorting the rows by key saves more time in building the key's index than it costs.
 * Indexes that are created beforehand, or in the rows' transaction, take about twice as long. Each statement therefore
 * commits separately, and the load is not atomic.
 */
function loadStatements({ table, columns, key, indexes }: Schema, path: string): string[] {
  const types = Object.entries(columns).map(([name, type]) => `${name}: '${type}'`);
  const format = `header = true, auto_detect = false, quote = '"', escape = '"', columns = {${types}}`;
  const rows = path.endsWith('.parquet') ? `read_parquet(${literal(path)})` : `read_csv(${literal(path)}, ${format})`;
  return [
    `INSERT INTO ${table} FROM ${rows} ORDER BY ${key}`,
    `CREATE UNIQUE INDEX by_key ON ${table} (${key})`,
    ...Object.entries(indexes).map(([column, kind]) => `CREATE ${kind} by_${column} ON ${table} (${column})`),
  ];
}

/** Opens a DuckDB file that holds one table, either of items or of invoice lines. */
export async function openTable<Row>(folder: string, schema: Schema): Promise<Table<Row>> {
  const instance = await DuckDBInstance.create(join(folder, 'store.duckdb'), SETTINGS);
  const connection = await instance.connect();
  const { table, columns, key } = schema;
  const rowsOf = async (sql: string, values: Value[]) => (await connection.run(sql, values)).getRowObjectsJS();
  const select = (where: string, values: Value[]) => rowsOf(`FROM ${table} WHERE ${where}`, values) as Promise<Row[]>;

  return {
    run: (sql, values) => connection.run(sql, values),
    create() {
      const fields = Object.entries(columns).map(
        ([name, type]) => `${name} ${type}${key.includes(name) ? ' NOT NULL' : ''}`,
      );
      return connection.run(`CREATE TABLE ${table} (${fields})`);
    },
    async loadFile(path) {
      for (const statement of loadStatements(schema, path)) await connection.run(statement);
    },
    select,
    async find(index, value) {
      // The query would also succeed without the index, so check that the load built it.
      const made = await rowsOf('FROM duckdb_indexes() WHERE index_name = ?', [`by_${index}`]);
      if (made.length === 0) throw new Error(`There is no index on ${index}.`);
      return select(`${index} = ?`, [value]);
    },
    async scan(visit) {
      const result = await connection.stream(`FROM ${table}`);
      for await (const rows of result.yieldRowObjectJs()) for (const row of rows) visit(row as Row);
    },
    close() {
      connection.closeSync();
      instance.closeSync();
    },
  };
}
