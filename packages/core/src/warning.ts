import { MAX_WARNINGS, messageOf, systemCode, WARNING_NAME } from '@slicedb/encoding';

export { warnOnce } from '@slicedb/encoding';

const reported = new Set<string>();

/**
 * Reports a failure that no caller is waiting for, as a process warning whose `cause` is the error. `task` is the
 * subject of the message, such as "A flush of the store /data/shop".
 *
 * A task that is retried may name another file each time, so it is reported once for each error code, and once for each
 * place that is damaged. These warnings have no limit, because a failure must not be hidden by the warnings before it.
 */
export function warnOfFailure(task: string, cause: unknown): void {
  const code = systemCode(cause);
  const kind = `${task}: ${code === undefined || code === 'DB_VERIFY_BAD' ? messageOf(cause) : String(code)}`;
  if (reported.has(kind)) return;
  if (reported.size >= MAX_WARNINGS) reported.clear();
  reported.add(kind);
  process.emitWarning(
    Object.assign(new Error(`${task} failed: ${messageOf(cause)}`, { cause }), { name: WARNING_NAME }),
  );
}
