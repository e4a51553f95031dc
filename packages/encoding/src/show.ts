import { inspect } from 'node:util';

/** A key or value for a message: short, on one line, with control characters escaped. */
export const show = (value: unknown): string =>
  inspect(value, { breakLength: Number.POSITIVE_INFINITY, compact: true, maxArrayLength: 16, maxStringLength: 80 });
