// The integer types and variable-length encodings of Berkeley DB's Java tuples.
import { invalid } from '../errors.ts';

export interface IntegerType {
  name: string;
  min: bigint;
  max: bigint;
}

const signed = (name: string, bits: bigint): IntegerType => ({
  name,
  min: -(1n << (bits - 1n)),
  max: (1n << (bits - 1n)) - 1n,
});
const unsigned = (name: string, bits: bigint): IntegerType => ({ name, min: 0n, max: (1n << bits) - 1n });

export const BYTE = signed('byte', 8n);
export const SHORT = signed('short', 16n);
export const INT = signed('int', 32n);
export const LONG = signed('long', 64n);
export const UNSIGNED_BYTE = unsigned('unsigned byte', 8n);
export const UNSIGNED_SHORT = unsigned('unsigned short', 16n);
export const UNSIGNED_INT = unsigned('unsigned int', 32n);

export const wrongValue = (field: string, expected: string, value: unknown): Error => {
  const shown =
    typeof value === 'string'
      ? JSON.stringify(value.slice(0, 40))
      : typeof value === 'object' && value !== null
        ? 'an object'
        : String(value);
  return invalid(`A tuple's ${field} must be ${expected}, not ${shown}.`);
};

/**
 * Returns `value` if it is an integer in the type's range, and throws EINVAL otherwise. Java would drop the bits that
 * do not fit, and silently store a different number.
 */
export function checkInteger<T extends number | bigint>(type: IntegerType, value: T): T {
  const whole = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (whole && value >= type.min && value <= type.max) return value;
  const large = type === LONG ? ' (a bigint past 2^53)' : '';
  throw wrongValue(type.name, `a whole number from ${type.min} to ${type.max}${large}`, value);
}

/** Returns the low `length` bytes of a number in two's complement, most significant first. */
export function toBigEndian(value: bigint, length: number): Uint8Array {
  const hex = BigInt.asUintN(length * 8, value).toString(16);
  return Buffer.from(hex.padStart(length * 2, '0'), 'hex');
}

export const fromBigEndian = (bytes: Uint8Array): bigint => BigInt(`0x0${Buffer.from(bytes).toString('hex')}`);

export const fromTwosComplement = (bytes: Uint8Array): bigint => BigInt.asIntN(bytes.length * 8, fromBigEndian(bytes));

const magnitudeBits = (value: bigint): number => (value < 0n ? ~value : value).toString(2).length;
const magnitudeBytes = (value: bigint): number => Math.ceil(magnitudeBits(value) / 8);

/** Returns the shortest big-endian two's complement form of a number, including its sign bit. */
export const toTwosComplement = (value: bigint): Uint8Array => toBigEndian(value, (magnitudeBits(value) >> 3) + 1);

/** A variable-length integer encoding in which the first byte determines the length. */
export interface Packing {
  pack(value: bigint): Uint8Array;
  length(firstByte: number): number;
  unpack(bytes: Uint8Array): bigint;
}

const asSigned = (byte: number): number => (byte << 24) >> 24;

/**
 * The unsorted packed encoding. A value from -119 to 119 is one byte. Any other value starts with the byte ±(119 + n),
 * followed by its magnitude minus 119 in n bytes, least significant first.
 */
export const PACKED: Packing = {
  pack(value) {
    const excess = (value < 0n ? -value : value) - 119n;
    if (excess <= 0n) return Uint8Array.of(Number(value));
    const length = magnitudeBytes(excess);
    return Uint8Array.of(value < 0n ? -119 - length : 119 + length, ...toBigEndian(excess, length).reverse());
  },
  length: (firstByte) => 1 + Math.max(0, Math.abs(asSigned(firstByte)) - 119),
  unpack(bytes) {
    const first = asSigned(bytes[0]);
    if (bytes.length === 1) return BigInt(first);
    const magnitude = fromBigEndian(bytes.subarray(1).toReversed()) + 119n;
    return first < 0 ? -magnitude : magnitude;
  },
};

/**
 * The sorted packed encoding. A value from -119 to 120 is one byte, from 0x08 to 0xf7. For any other value, the first
 * byte's distance below 0x08 or above 0xf7 is the number of bytes that follow.
 */
export const SORTED_PACKED: Packing = {
  pack(value) {
    if (value >= -119n && value <= 120n) return Uint8Array.of(Number(value) + 127);
    const excess = value < 0n ? value + 119n : value - 121n;
    const length = magnitudeBytes(excess);
    return Uint8Array.of(value < 0n ? 0x08 - length : 0xf7 + length, ...toBigEndian(excess, length));
  },
  length: (firstByte) => 1 + Math.max(0, 0x08 - firstByte, firstByte - 0xf7),
  unpack(bytes) {
    if (bytes.length === 1) return BigInt(bytes[0] - 127);
    const excess = fromBigEndian(bytes.subarray(1));
    return bytes[0] > 0xf7 ? excess + 121n : excess - (1n << BigInt((bytes.length - 1) * 8)) - 119n;
  },
};
