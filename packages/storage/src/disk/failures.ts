import { DbError, messageOf, systemCode } from '@slicedb/encoding';

export const damaged = (where: string, finding: string): DbError =>
  new DbError('DB_VERIFY_BAD', `${where} is damaged: ${finding}. Restore the store from a backup.`);

export const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(String(systemCode(error)));

export const diskFull = (path: string, cause: unknown): DbError =>
  new DbError('ENOSPC', `There is no room to write ${path}. Free some space, and try again.`, { cause });

/** Turns the system errors that a user can do something about into DbErrors. */
export function explain(path: string, error: unknown): unknown {
  if (error instanceof DbError) return error;
  if (isDiskFull(error)) return diskFull(path, error);
  const code = String(systemCode(error));
  if (['EACCES', 'EPERM', 'EROFS'].includes(code)) {
    return new DbError('EACCES', `There is no permission to use ${path} (${code}).`, { cause: error });
  }
  if (['ENOTDIR', 'EEXIST', 'EISDIR', 'ENAMETOOLONG', 'ELOOP', 'EMFILE', 'ERR_INVALID_ARG_VALUE'].includes(code)) {
    return new DbError('EINVAL', `Cannot use ${path}: ${messageOf(error)}.`, { cause: error });
  }
  return error;
}
