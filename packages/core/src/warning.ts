const MOST_WARNINGS = 100;
const given = new Set<string>();

/** For a slip that does no harm yet. Node prints it, unless it runs with --no-warnings. */
export function warnOnce(message: string): void {
  if (given.has(message) || given.size >= MOST_WARNINGS) return;
  given.add(message);
  process.emitWarning(message, 'SliceDbWarning');
}
