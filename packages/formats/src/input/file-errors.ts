import { DbError, type ErrorCode, isError } from '@slicedb/encoding';

const CAUSES: Record<string, [ErrorCode, string]> = {
  ENOENT: ['ENOENT', 'there is no such file or folder'],
  ENOTDIR: ['ENOENT', 'a part of its path is not a folder'],
  EISDIR: ['EINVAL', 'it is a folder'],
  EACCES: ['EACCES', 'permission is denied'],
  EPERM: ['EACCES', 'permission is denied'],
  EROFS: ['EACCES', 'the disk is read-only'],
  ENOSPC: ['ENOSPC', 'the disk is full'],
  EDQUOT: ['ENOSPC', 'the disk quota is used up'],
  EFBIG: ['ENOSPC', 'the file size limit is reached'],
  EMFILE: ['EMFILE', 'there are too many open files'],
  ENFILE: ['EMFILE', 'there are too many open files'],
  Z_BUF_ERROR: ['EINVAL', 'the gzip data is cut short'],
  Z_DATA_ERROR: ['EINVAL', 'the gzip data is damaged'],
};

/**
 * Converts the error of a system call or of zlib into a DbError, such as "Cannot read x.csv: it is a folder." Other
 * errors are returned unchanged.
 */
export function fileError(action: string, error: unknown): unknown {
  if (!(isError(error) && 'errno' in error && 'code' in error)) return error;
  const [code, cause] = CAUSES[String(error.code)] ?? ['EINVAL', error.message];
  return new DbError(code, `Cannot ${action}: ${cause}.`, { cause: error });
}
