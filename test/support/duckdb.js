import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { tempFolder } from './fixture.js';

/** Has DuckDB write the result of a query to a file, and returns the file's bytes. */
export async function writtenByDuckDb(query, options = '', format = 'parquet') {
  const path = join(tempFolder(), 'output');
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false', threads: '1' });
  const connection = await instance.connect();
  await connection.run(`COPY (${query}) TO '${path}' (FORMAT ${format}${options && `, ${options}`})`);
  connection.closeSync();
  instance.closeSync();
  return readFileSync(path);
}
