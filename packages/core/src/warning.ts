const MAX_WARNINGS = 100;
const given = new Set<string>();

/** Reports a likely mistake that is not an error. Node prints each message once, unless it runs with --no-warnings. */
export function warnOnce(message: string): void {
  if (given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  process.emitWarning(message, 'SliceDbWarning');
}
