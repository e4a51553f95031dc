export const WARNING_NAME = 'SliceDbWarning';
export const MAX_WARNINGS = 100;
const given = new Set<string>();

/**
 * Reports a likely mistake that is not an error, as a process warning. Each distinct message is emitted only once, and
 * at most `MAX_WARNINGS` are emitted in all.
 */
export function warnOnce(message: string): void {
  if (given.has(message) || given.size >= MAX_WARNINGS) return;
  given.add(message);
  process.emitWarning(message, WARNING_NAME);
}
