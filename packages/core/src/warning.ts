import { messageOf, systemCode } from '@slicedb/encoding';

const WARNING_NAME = 'SliceDbWarning';
const MAX_WARNINGS = 100;
const given = new Set<string>();
const reported = new Set<string>();

/**
 * Reports a likely mistake that is not an error, as a process warning. Each distinct message is emitted only once, and
 * at most `MAX_WARNINGS` are emitted in all.
 */
export function warnOnce(message: string): void {
  if (given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  process.emitWarning(message, WARNING_NAME);
}

/**
 * Reports a failure that no caller is waiting for, as a process warning whose `cause` is the error. `task` is the
 * subject of the message, such as "A flush of the store /data/shop".
 *
 * A task that is retried may name another file each time, so it is reported once for each error code. These warnings
 * have no limit, because a failure must not be hidden by the warnings before it.
 */
export function warnOfFailure(task: string, cause: unknown): void {
  const kind = `${task}: ${String(systemCode(cause) ?? messageOf(cause))}`;
  if (reported.has(kind)) return;
  if (reported.size >= MAX_WARNINGS) reported.clear();
  reported.add(kind);
  process.emitWarning(
    Object.assign(new Error(`${task} failed: ${messageOf(cause)}`, { cause }), { name: WARNING_NAME }),
  );
}
