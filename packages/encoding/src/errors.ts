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

/** Every failure of the store. `code` says which kind. */
export class DbError extends Error {
  override readonly name = 'DbError';
  readonly code: ErrorCode;
  /** With DB_BUFFER_SMALL, the length that the buffer needs. */
  declare readonly size?: number;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown; size?: number }) {
    super(message, options);
    this.code = code;
    if (options?.size !== undefined) this.size = options.size;
  }
}

export const invalid = (message: string): DbError => new DbError('EINVAL', message);

export const hasCode = (error: unknown, code: ErrorCode): error is DbError =>
  error instanceof DbError && error.code === code;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const conflict = (): DbError =>
  new DbError('DB_LOCK_DEADLOCK', 'Another commit changed what this transaction read. Run the transaction again.');
