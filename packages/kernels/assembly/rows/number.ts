// Parses plain decimal numbers, such as -12.50. For any other text it returns NaN, and JavaScript parses the cell.

const ZERO: u32 = 0x30;
const MINUS: u8 = 0x2d;
/** A number of up to 15 digits is exact in a double, and so is its power of ten. One division then rounds correctly. */
const EXACT_DIGITS: u32 = 15;
const POWERS_OF_TEN = memory.data<f64>([
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
]);
const EVERY_BYTE: u64 = u64.MAX_VALUE / 0xff;
const EVERY_PAIR: u64 = u64.MAX_VALUE / 0xffff;
const EVERY_FOUR: u64 = u64.MAX_VALUE / 0xffffffff;

/** Returns the value of eight decimal digits, stored one in each byte with the first digit in the lowest byte. */
// @inline
function valueOfDigits(digits: u64): u64 {
  const pairs = ((digits * (1 + (10 << 8))) >> 8) & (EVERY_PAIR * 0xff);
  const fours = ((pairs * (1 + (100 << 16))) >> 16) & (EVERY_FOUR * 0xffff);
  return (fours * (1 + (u64(10000) << 32))) >> 32;
}

/** Parses one to eight characters as a single 64-bit word. This avoids a loop, whose exit the CPU would mispredict. */
// @inline
function parseShort(start: usize, length: u32, mark: u32): f64 {
  const unused = u64(8 - length) * 8;
  const digits = (load<u64>(start) ^ (EVERY_BYTE * ZERO)) << unused;
  // Set the top bit of each byte that is not a digit.
  const others = ((digits + EVERY_BYTE * (0x7f - 9)) | digits) & (EVERY_BYTE * 0x80);
  if (others === 0) return f64(i64(valueOfDigits(digits)));
  const markBit = ctz(others) - 7;
  if ((others & (others - 1)) !== 0 || markBit === unused || markBit === 56) return NaN;
  if (u32((digits >> markBit) & 0xff) !== (mark ^ ZERO)) return NaN;
  const whole = (u64(1) << markBit) - 1;
  const joined = ((digits & whole) << 8) | (digits & (~whole << 8));
  return f64(i64(valueOfDigits(joined))) / load<f64>(POWERS_OF_TEN + usize(56 - markBit));
}

function parseLong(start: usize, end: usize, mark: u32): f64 {
  let digits: i64 = 0;
  let markAt = end;
  for (let at = start; at < end; at++) {
    const byte = u32(load<u8>(at));
    if (byte - ZERO <= 9) digits = digits * 10 + i64(byte - ZERO);
    else if (byte === mark && markAt === end) markAt = at;
    else return NaN;
  }
  const fraction = markAt === end ? 0 : u32(end - markAt) - 1;
  if (markAt === start || markAt === end - 1 || u32(markAt - start) + fraction > EXACT_DIGITS) return NaN;
  return f64(digits) / load<f64>(POWERS_OF_TEN + fraction * 8);
}

/** Parses the text from `start` to `end`. `mark` is the decimal mark, or a value above 255 if there is none. */
// @inline
export function parseNumber(start: usize, end: usize, mark: u32): f64 {
  const isNegative = load<u8>(start) === MINUS;
  const first = start + usize(isNegative);
  const length = u32(end - first);
  const hasLeadingZero = u32(load<u8>(first)) === ZERO && length > 1 && u32(load<u8>(first, 1)) !== mark;
  if (hasLeadingZero) return NaN;
  const number = length - 1 < 8 ? parseShort(first, length, mark) : parseLong(first, end, mark);
  // Subtracting from 0 turns "-0" into 0, because MessagePack's integers have no negative zero.
  return isNegative ? 0 - number : number;
}
