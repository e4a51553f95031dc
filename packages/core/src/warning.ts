import { MAX_WARNINGS, messageOf, systemCode, WARNING_NAME } from '@slicedb/encoding';

export { warnOnce } from '@slicedb/encoding';

/** For each task, the kinds of failure that have been reported since it last succeeded. */
const reported = new Map<string, Set<string>>();

/** Bounds the memory of a process that goes through many stores. */
function forgetOldest(known: Map<string, unknown> | Set<string>): void {
  const [oldest] = known.keys();
  if (known.size > MAX_WARNINGS) known.delete(oldest);
}

/** Called when a task works again, so that its next failure is reported too. */
export function forgetFailures(task: string): void {
  reported.delete(task);
}

/**
 * Reports a failure that no caller is waiting for, as a process warning whose `cause` is the error. `task` is the
 * subject of the message, such as "A flush of the store /data/shop".
 *
 * A task that is retried may name another file each time, so it is reported once for each error code, and once for each
 * place that is damaged. These warnings have no limit, because a failure must not be hidden by the warnings before it.
 */
export function warnOfFailure(task: string, cause: unknown): void {
  const code = systemCode(cause);
  const kind = code === undefined || code === 'DB_VERIFY_BAD' ? messageOf(cause) : String(code);
  const kinds = reported.get(task) ?? new Set();
  if (kinds.has(kind)) return;
  reported.set(task, kinds.add(kind));
  for (const known of [reported, kinds]) forgetOldest(known);
  process.emitWarning(
    Object.assign(new Error(`${task} failed: ${messageOf(cause)}`, { cause }), { name: WARNING_NAME }),
  );
}
