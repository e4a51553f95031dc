// The parts of the tuple key encoding that the kernels need. The encoding package's tuple.ts has the full codec.
import { storeBigEndian } from './bytes';

export enum Tag {
  End = 0x00,
  False = 0x20,
  True = 0x21,
  Number = 0x30,
  NegativeBigint = 0x40,
  Bigint = 0x41,
  String = 0x50,
  Date = 0x60,
  Bytes = 0x70,
  Array = 0x80,
}

export const NUMBER_LENGTH: u32 = 9;
const BIGINT_HEADER: u32 = 5;

/** Returns the address after the first zero byte at or after `start`. */
function afterZero(start: usize): usize {
  let at = start;
  let zeros = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0)));
  while (zeros === 0) {
    at += 16;
    zeros = i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(0)));
  }
  return at + ctz(zeros) + 1;
}

/** Returns the length of the tuple at the start of a key. */
export function tupleLength(key: usize): u32 {
  let at = key;
  let depth = 0;
  do {
    const tag = i32(load<u8>(at));
    if (tag === Tag.String || tag === Tag.Bytes) at = afterZero(at);
    else if (tag === Tag.Number || tag === Tag.Date) at += NUMBER_LENGTH;
    else if (tag === Tag.Bigint) at += BIGINT_HEADER + bswap<u32>(load<u32>(at, 1));
    else if (tag === Tag.NegativeBigint) at += BIGINT_HEADER + ~bswap<u32>(load<u32>(at, 1));
    else {
      depth += i32(tag === Tag.Array) - i32(tag === Tag.End);
      at++;
    }
  } while (depth > 0);
  return u32(at - key);
}

/** Writes a number in tuple form, whose bytes sort in numeric order. Returns the address after it. */
export function writeTupleNumber(target: usize, value: f64): usize {
  const bits = reinterpret<u64>(value + 0);
  store<u8>(target, Tag.Number);
  storeBigEndian(target + 1, value < 0 ? ~bits : bits | (u64(1) << 63));
  return target + NUMBER_LENGTH;
}
