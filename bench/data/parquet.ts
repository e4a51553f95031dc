import { createRequire } from 'node:module';

/** Converts a CSV file of items to Parquet, using DuckDB with its default settings. */
export async function writeParquet(path: string, csv: string): Promise<void> {
  const { DuckDBInstance }: typeof import('#duckdb') = createRequire(import.meta.url)('#duckdb');
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  const items = `read_csv(?, types = {sku: 'TEXT', price: 'DOUBLE', quantity: 'INTEGER'})`;
  await connection.run(`COPY (FROM ${items}) TO '${path.replaceAll("'", "''")}' (FORMAT parquet)`, [csv]);
  connection.closeSync();
  instance.closeSync();
}
