import { inspect } from 'node:util';

/** Formats a key or value for a message: shortened, on one line, and with control characters escaped. */
export const show = (value: unknown): string =>
  inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true, maxArrayLength: 16, maxStringLength: 80 });
