/** The parts of better-sqlite3 that the benchmark uses, so that it type-checks without the peer installed. */

export interface Statement<Row> {
  raw(): this;
  run(...values: unknown[]): unknown;
  /** Returns undefined if there is no row. A caller that expects this includes undefined in `Row`. */
  get(...values: unknown[]): Row;
  all(...values: unknown[]): Row[];
  iterate(...values: unknown[]): Iterable<Row>;
}

export interface Transaction<Args extends unknown[]> {
  (...args: Args): void;
  /** Runs the transaction with BEGIN IMMEDIATE. */
  immediate(...args: Args): void;
}

export default class Database {
  readonly inTransaction: boolean;
  constructor(path: string);
  prepare<Row = unknown>(sql: string): Statement<Row>;
  exec(sql: string): this;
  pragma(name: string, options: { simple: true }): unknown;
  transaction<Args extends unknown[]>(work: (...args: Args) => void): Transaction<Args>;
  close(): this;
}
