export type DecimalMark = '.' | ',';

/** The rules for which spellings count as numbers. */
export interface NumberStyle {
  /** The decimal mark. If it is undefined, only whole numbers are accepted. */
  mark?: DecimalMark;
  /** Whether thousands separators are accepted, as in 1,234.5. */
  grouped: boolean;
  /** Whether to accept text that looks like a code, such as 007, +4912 or 1E00, and to round long fractions. */
  lenient: boolean;
}

const ZERO = 0x30;
const MINUS = 0x2d;
/**
 * A double holds any integer of this many digits exactly, and also every power of ten up to 10^15. Dividing such an
 * integer by such a power therefore gives a correctly rounded result.
 */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

const SPELLINGS = {
  '.': /^(?<sign>[+-]?)(?<whole>\d*|[1-9]\d{0,2}(?<group>[, '’\u00a0\u202f])\d{3}(?:\k<group>\d{3})*)(?:\.(?<fraction>\d+))?(?:[eE](?<exponent>[+-]?\d+))?$/,
  ',': /^(?<sign>[+-]?)(?<whole>\d*|[1-9]\d{0,2}(?<group>[. '’\u00a0\u202f])\d{3}(?:\k<group>\d{3})*)(?:,(?<fraction>\d+))?(?:[eE](?<exponent>[+-]?\d+))?$/,
};

/**
 * The fast path for short numbers such as -12.50, which allocates no string. `mark` is the byte of the decimal mark, or
 * -1 for none. Returns undefined for other spellings, which `readNumber` handles.
 */
export function readPlainNumber(bytes: Uint8Array, start: number, end: number, mark: number): number | undefined {
  const first = bytes[start] === MINUS ? start + 1 : start;
  let digits = 0;
  let markAt = -1;
  for (let at = first; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === mark && markAt < 0) markAt = at;
    else return undefined;
  }
  const whole = (markAt < 0 ? end : markAt) - first;
  const fraction = markAt < 0 ? 0 : end - markAt - 1;
  if (whole === 0 || markAt === end - 1 || whole + fraction > EXACT_DIGITS) return undefined;
  if (whole > 1 && bytes[first] === ZERO) return undefined;
  return (first === start ? digits : -digits) / POWERS_OF_TEN[fraction];
}

export interface SpelledNumber {
  value: number;
  hasGroups: boolean;
  hasFraction: boolean;
}

/**
 * Parses a number in the given style. Returns undefined if `text` is not a number, or if a double would lose digits. A
 * lenient style allows rounding in a number with a fraction or an exponent.
 */
export function readNumber(text: string, style: NumberStyle): SpelledNumber | undefined {
  const parts = SPELLINGS[style.mark ?? '.'].exec(text)?.groups;
  if (!parts) return undefined;
  const { sign, group, fraction = '', exponent = '' } = parts;
  const whole = group ? parts.whole.replaceAll(group, '') : parts.whole;
  if (whole + fraction === '' || (group && !style.grouped) || (fraction && !style.mark)) return undefined;
  const readsAsCode = sign === '+' || /^0\d/.test(whole) || (!fraction && /^\d/.test(exponent));
  if (readsAsCode && !style.lenient) return undefined;
  const value = Number(`${sign}${whole}.${fraction}e${exponent || 0}`);
  const isExact =
    fraction || exponent ? keepsDigits(value, whole + fraction, style.lenient) : Number.isSafeInteger(value);
  return isExact ? { value, hasGroups: Boolean(group), hasFraction: fraction !== '' } : undefined;
}

/** Whether `value` preserves the significant `digits`. With `mayRound`, only overflow and underflow count as loss. */
function keepsDigits(value: number, digits: string, mayRound: boolean): boolean {
  const first = digits.search(/[1-9]/);
  if (first < 0) return true;
  if (value === 0 || !Number.isFinite(value)) return false;
  if (mayRound) return true;
  let last = digits.length;
  while (digits[last - 1] === '0') last--;
  const significant = digits.slice(first, last);
  const isSpelled = (spelling: string) => spelling.replace(/e.*|\D/g, '') === significant;
  if (isSpelled(value.toExponential())) return true;
  return significant.length <= 100 && isSpelled(value.toExponential(significant.length - 1));
}
