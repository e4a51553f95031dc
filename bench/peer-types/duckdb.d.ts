/** What the benchmark uses of @duckdb/node-api, so that it can be checked without the peers. */

export type Value = string | number;

interface Result {
  yieldRowObjectJs(): AsyncIterable<unknown[]>;
  getRowObjectsJS(): Promise<unknown[]>;
}

interface Connection {
  run(sql: string, values?: Value[]): Promise<Result>;
  stream(sql: string): Promise<Result>;
  closeSync(): void;
}

export class DuckDBInstance {
  static create(path: string, settings: Record<string, string>): Promise<DuckDBInstance>;
  connect(): Promise<Connection>;
  closeSync(): void;
}
