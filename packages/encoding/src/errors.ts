import { types } from 'node:util';

/** The kinds of failure. docs/api.md says when each happens. */
export type ErrorCode =
  | 'DB_KEYEXIST'
  | 'DB_FOREIGN_CONFLICT'
  | 'DB_KEYEMPTY'
  | 'DB_BUFFER_SMALL'
  | 'DB_LOCK_DEADLOCK'
  | 'DB_SECONDARY_BAD'
  | 'DB_SLICE_CORRUPT'
  | 'DB_VERIFY_BAD'
  | 'DB_VERSION_MISMATCH'
  | 'DB_RUNRECOVERY'
  | 'DB_UNAVAILABLE'
  | 'EINVAL'
  | 'EACCES'
  | 'EBUSY'
  | 'ENOENT'
  | 'ENOSPC';

/** What a failure is about. */
export interface Subject {
  /** The name of the database. */
  database?: string | undefined;
  /** The name of the index. */
  index?: string | undefined;
  /** The key that clashed or is missing. */
  key?: unknown;
}

/** A database or index, as its errors name it. */
export interface Owner {
  /** Such as `database 'items'`. */
  readonly label: string;
  readonly subject: Subject;
}

/** Every failure of the store. `code` says which kind. */
export class DbError extends Error {
  /** Tells it from other errors where `instanceof` cannot. */
  override readonly name = 'DbError';
  /** The kind of failure. */
  readonly code: ErrorCode;
  /** With DB_BUFFER_SMALL, the length that the buffer needs. */
  declare readonly size?: number;
  /** The database that it is about. For an index or a foreign key, the one that has the index. */
  declare readonly database?: string;
  /** The index that it is about. */
  declare readonly index?: string;
  /** The key that clashed or is missing. With `index`, it is a key of that index. */
  declare readonly key?: unknown;

  /** The store makes these; a test may want to as well. */
  constructor(code: ErrorCode, message: string, options?: Subject & { cause?: unknown; size?: number | undefined }) {
    super(message, options);
    this.code = code;
    if (options?.size !== undefined) this.size = options.size;
    if (options) Object.assign(this, subjectOf(options));
  }
}

/** Only the fields that apply. */
export const subjectOf = ({ database, index, key }: Subject): Subject =>
  Object.fromEntries(Object.entries({ database, index, key }).filter(([, value]) => value !== undefined));

export const invalid = (message: string, subject?: Subject): DbError => new DbError('EINVAL', message, subject);

export const hasCode = (error: unknown, code: ErrorCode): error is DbError =>
  error instanceof DbError && error.code === code;

/** Under a test runner, Node's own errors are of another realm than this code. */
export const isError = (error: unknown): error is Error => error instanceof Error || types.isNativeError(error);

export const messageOf = (error: unknown): string => (isError(error) ? error.message : String(error));

/** The code of an error from the system or a driver. */
export const systemCode = (error: unknown): unknown => (isError(error) && 'code' in error ? error.code : undefined);

export const conflict = (): DbError =>
  new DbError('DB_LOCK_DEADLOCK', 'Another commit changed what this transaction read. Run the transaction again.');
