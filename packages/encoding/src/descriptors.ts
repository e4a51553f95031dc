import { DbError, systemCode } from './errors.ts';

export const isOutOfDescriptors = (error: unknown): boolean => ['EMFILE', 'ENFILE'].includes(String(systemCode(error)));

/** `action` completes "Cannot ...". */
export function outOfDescriptors(action: string, cause: unknown): DbError {
  const advice = 'Close some files or connections, or raise the limit (ulimit -n), and try again.';
  return new DbError('EMFILE', `Cannot ${action}: there are too many open files (EMFILE). ${advice}`, { cause });
}
