/** What the benchmark uses of better-sqlite3, so that it can be checked without the peers. */

export interface Statement<Row> {
  raw(): this;
  run(...values: unknown[]): unknown;
  /** Undefined if there is no row, which the caller says in `Row`. */
  get(...values: unknown[]): Row;
  all(...values: unknown[]): Row[];
  iterate(...values: unknown[]): Iterable<Row>;
}

export interface Transaction<Args extends unknown[]> {
  (...args: Args): void;
  /** Starts with BEGIN IMMEDIATE. */
  immediate(...args: Args): void;
}

export default class Database {
  constructor(path: string);
  prepare<Row = unknown>(sql: string): Statement<Row>;
  exec(sql: string): this;
  pragma(setting: string): unknown;
  transaction<Args extends unknown[]>(work: (...args: Args) => void): Transaction<Args>;
  close(): this;
}
