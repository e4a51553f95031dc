import { types } from 'node:util';

/** The codes that a `DbError` can have. docs/api-errors.md describes when each one occurs. */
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
  | 'EMFILE'
  | 'ENOENT'
  | 'ENOSPC';

/** The database, index and key that an error refers to. */
export interface Subject {
  /** The name of the database. */
  database?: string | undefined;
  /** The name of the index. */
  index?: string | undefined;
  /** The key that caused a conflict or is missing. */
  key?: unknown;
}

/** Identifies a database or index in the errors that refer to it. */
export interface Owner {
  /** The name to use in messages, such as `database 'items'`. */
  readonly label: string;
  readonly subject: Subject;
}

/** The error that the store throws for every failure. Check `code` to tell the kinds of failure apart. */
export class DbError extends Error {
  /** Always `'DbError'`. Use it to recognize the error where `instanceof` does not work. */
  override readonly name = 'DbError';
  /** The kind of failure, such as `'DB_KEYEXIST'`. */
  readonly code: ErrorCode;
  /** For `DB_BUFFER_SMALL`, the length in bytes that the buffer needs. */
  declare readonly size?: number;
  /** The name of the database involved. For an index or a foreign key, it is the database that has the index. */
  declare readonly database?: string;
  /** The name of the index involved. */
  declare readonly index?: string;
  /** The key that caused a conflict or is missing. If `index` is set, it is a key of that index. */
  declare readonly key?: unknown;

  /** Creates an error. Applications rarely need this, except to simulate a failure in a test. */
  constructor(code: ErrorCode, message: string, options?: Subject & { cause?: unknown; size?: number | undefined }) {
    super(message, options);
    this.code = code;
    if (options?.size !== undefined) this.size = options.size;
    if (options) Object.assign(this, subjectOf(options));
  }
}

/** Returns a copy of a subject's `database`, `index` and `key`, without the ones that are undefined. */
export const subjectOf = ({ database, index, key }: Subject): Subject =>
  Object.fromEntries(Object.entries({ database, index, key }).filter(([, value]) => value !== undefined));

export const invalid = (message: string, subject?: Subject): DbError => new DbError('EINVAL', message, subject);

export const hasCode = (error: unknown, code: ErrorCode): error is DbError =>
  error instanceof DbError && error.code === code;

/**
 * Returns whether a value is an error. Under a test runner, Node's own errors come from another realm, so `instanceof`
 * alone would miss them.
 */
export const isError = (error: unknown): error is Error => error instanceof Error || types.isNativeError(error);

export const messageOf = (error: unknown): string => (isError(error) ? error.message : String(error));

/** Returns the `code` of an error from the operating system or a driver, if it has one. */
export const systemCode = (error: unknown): unknown => (isError(error) && 'code' in error ? error.code : undefined);
