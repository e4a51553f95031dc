// Conversions between decimal strings and the two BigDecimal encodings of Berkeley DB's Java tuples.
import { invalid } from '../errors.ts';
import { checkInteger, INT, wrongValue } from './integers.ts';

/** The number `unscaled` × 10^-`scale`, which is how Java represents a BigDecimal. */
export interface Decimal {
  unscaled: bigint;
  scale: number;
}

/**
 * A decimal in its sortable form. `exponent` is the power of ten of the first digit, and `groups` holds the digits in
 * groups of nine. For a negative number both are negated, so that a larger magnitude sorts first.
 */
export interface SortedDecimal {
  sign: number;
  exponent: number;
  groups: number[];
}

/** The terminator after the last group. A negative group `g` is stored as `g - 1`, so that no group equals -1. */
export const END_OF_GROUPS = -1;
const GROUP_DIGITS = 9;
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

const digitsOf = (value: bigint): string => String(value < 0n ? -value : value);

export function parseDecimal(text: string): Decimal {
  const match = typeof text === 'string' ? DECIMAL.exec(text) : null;
  if (!match) throw wrongValue('BigDecimal', "a string such as '12.50' or '1.2E+30'", text);
  const [, sign, whole, fraction = '', exponent = '0'] = match;
  const scale = checkInteger({ ...INT, name: 'BigDecimal scale' }, fraction.length - Number(exponent));
  return { unscaled: BigInt(sign + whole + fraction), scale };
}

/** Formats a decimal as Java's `BigDecimal.toString` does. The scale is kept, so '12.50' stays '12.50'. */
export function formatDecimal({ unscaled, scale }: Decimal): string {
  const sign = unscaled < 0n ? '-' : '';
  const digits = digitsOf(unscaled);
  if (scale === 0) return sign + digits;
  const exponent = digits.length - 1 - scale;
  if (scale > 0 && exponent >= -6) {
    const padded = digits.padStart(scale + 1, '0');
    return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
  }
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
  return `${sign}${digits[0]}${fraction}E${exponent < 0 ? '' : '+'}${exponent}`;
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

export function toSorted({ unscaled, scale }: Decimal): SortedDecimal {
  if (unscaled === 0n) return { sign: 0, exponent: 0, groups: [0] };
  const sign = unscaled < 0n ? -1 : 1;
  const digits = digitsOf(unscaled);
  const significant = withoutTrailingZeros(digits);
  const groups: number[] = [];
  for (let at = 0; at < significant.length; at += GROUP_DIGITS) {
    const group = Number(significant.slice(at, at + GROUP_DIGITS).padEnd(GROUP_DIGITS, '0'));
    groups.push(sign < 0 && group > 0 ? -group - 1 : group);
  }
  return { sign, exponent: sign * (digits.length - 1 - scale), groups };
}

export function fromSorted({ sign, exponent, groups }: SortedDecimal): Decimal {
  const magnitudes = groups.map((group) => (group < 0 ? -group - 1 : group));
  const digits = withoutTrailingZeros(magnitudes.map((group) => String(group).padStart(GROUP_DIGITS, '0')).join(''));
  if (sign !== Math.sign(groups[0]) || magnitudes.some((group) => group >= 10 ** GROUP_DIGITS)) {
    throw invalid('The tuple holds no sorted BigDecimal here. Read its fields in the order they were written.');
  }
  if (sign === 0) return { unscaled: 0n, scale: 0 };
  return { unscaled: BigInt(sign) * BigInt(digits), scale: digits.length - 1 - sign * exponent };
}
