import { DbError, hasCode, isOutOfDescriptors, messageOf, outOfDescriptors, systemCode } from '@slicedb/encoding';

export const SALVAGE_ADVICE = 'Restore the store from a backup, or copy what is intact with "slicedb salvage".';

/** The error for a file that is not as it was written. Callers that know what the file holds can reword it. */
export class Damage extends DbError {
  /** The path of the damaged file or folder. */
  readonly where: string;
  readonly finding: string;

  constructor(where: string, finding: string) {
    super('DB_VERIFY_BAD', `${where} is damaged: ${finding}. ${SALVAGE_ADVICE}`);
    this.where = where;
    this.finding = finding;
  }
}

export const damaged = (where: string, finding: string): Damage => new Damage(where, finding);

/** Returns the result of `read`, or the damage that it met. */
export function orDamage<T>(read: () => T): T | Damage {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damage) return error;
    throw error;
  }
}

export const isDiskFull = (error: unknown): boolean =>
  ['ENOSPC', 'EDQUOT', 'EFBIG'].includes(String(systemCode(error)));

export const diskFull = (path: string, cause: unknown): DbError =>
  new DbError('ENOSPC', `There is no room to write ${path}. Free some space, and try again.`, { cause });

/** Returns true if the system refused a call that changed nothing, and that may succeed if it is repeated later. */
export const isTransient = (error: unknown): error is DbError =>
  (['ENOSPC', 'EMFILE', 'EBUSY', 'EACCES'] as const).some((code) => hasCode(error, code));

/** Turns the system errors that a user can do something about into DbErrors. */
export function explain(path: string, error: unknown): unknown {
  if (error instanceof DbError) return error;
  if (isDiskFull(error)) return diskFull(path, error);
  if (isOutOfDescriptors(error)) return outOfDescriptors(`open ${path}`, error);
  const code = String(systemCode(error));
  if (['EACCES', 'EPERM', 'EROFS'].includes(code)) {
    return new DbError('EACCES', `There is no permission to use ${path} (${code}).`, { cause: error });
  }
  if (code === 'EBUSY') return new DbError('EBUSY', `Another program is using ${path}. Try again.`, { cause: error });
  if (['ENOTDIR', 'EEXIST', 'EISDIR', 'ENAMETOOLONG', 'ELOOP', 'ERR_INVALID_ARG_VALUE'].includes(code)) {
    return new DbError('EINVAL', `Cannot use ${path}: ${messageOf(error)}.`, { cause: error });
  }
  return error;
}
