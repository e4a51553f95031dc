import { DbError, type ErrorCode, messageOf, systemCode } from '@slicedb/encoding';

export const SqlState = {
  deadlock: '40P01',
  duplicateTable: '42P07',
  lockTimeout: '55P03',
  noSuchPrepared: '42704',
  preparedBusy: '55000',
} as const;

export const codeOf = (error: unknown): string => String(systemCode(error) ?? '');

/** Returns the SQLSTATE of an error that came from PostgreSQL. */
export const sqlState = (error: unknown): string => (error instanceof DbError ? codeOf(error.cause) : '');

const TLS_ADVICE = "Make the URL's sslmode and sslrootcert fit the server's TLS set-up.";

/** The driver's own errors have no code, so they are recognized by their messages. */
const DRIVER_FINDINGS: [words: RegExp, code: ErrorCode, finding: string][] = [
  [/password must be a|password is required/i, 'EACCES', 'asks for a password. Put it in the URL, or in PGPASSWORD.'],
  [/support SSL|establishing an SSL/, 'EINVAL', `does not offer TLS. ${TLS_ADVICE}`],
];

const MEANINGS: [states: RegExp, code: ErrorCode, advice: string][] = [
  [/^(28...|42501)$/, 'EACCES', "Check the user, the password and the user's privileges."],
  [/^25006$/, 'EACCES', 'Use a server that takes writes.'],
  [/^3D000$/, 'ENOENT', 'Create the database first.'],
  [/^53100$/, 'ENOSPC', 'Free some space, and try again.'],
  [/^53[234]00$/, 'EBUSY', "Raise the server's limit, or try again later."],
  [/^(ERR_(SSL|TLS)_|CERT_|UNABLE_TO_|DEPTH_ZERO_|SELF_SIGNED_|EPROTO$)/, 'EINVAL', TLS_ADVICE],
  [/^P0001$/, 'DB_VERSION_MISMATCH', ''],
  [/^(XX00[12]|42P01|3F000)$/, 'DB_VERIFY_BAD', 'Restore the store from a backup.'],
];

/** Converts an error from the driver or the server into a DbError that says what to do. */
export function explain(server: string, cause: unknown): DbError {
  if (cause instanceof DbError) return cause;
  const said = messageOf(cause) || codeOf(cause);
  const meaning = MEANINGS.find(([states]) => states.test(codeOf(cause)));
  if (meaning) return new DbError(meaning[1], `PostgreSQL at ${server} says: ${said}. ${meaning[2]}`.trim(), { cause });
  const found = DRIVER_FINDINGS.find(([words]) => words.test(said));
  if (found) return new DbError(found[1], `PostgreSQL at ${server} ${found[2]}`, { cause });
  const message = `PostgreSQL at ${server} is not available: ${said}. Try again once it is running and can be reached.`;
  return new DbError('DB_UNAVAILABLE', message, { cause });
}
