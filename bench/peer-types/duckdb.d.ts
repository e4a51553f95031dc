/** The parts of @duckdb/node-api that the benchmark uses, so that it type-checks without the peer installed. */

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
