// Byte copying, comparison and growable buffers. Keys and records are mostly tens of bytes long, so these functions
// work on 16 bytes or more at a time, and may read or write past the end of their arguments.

/** The padding after every buffer's capacity, in bytes. It makes reads and writes past the end safe. */
export const SLACK: u32 = 64;
/** `copy` uses `memory.copy` above this length, and its own loop up to it. */
const LONGEST_LOOP: u32 = 256;

// @inline
function copy32(target: usize, source: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
}

/**
 * Copies `length` bytes, and may overwrite up to 32 bytes past the end of the target. Copying 32 bytes at a time avoids
 * branches on the length, which the CPU would mispredict.
 */
// @inline
export function copy(target: usize, source: usize, length: u32): void {
  copy32(target, source);
  if (length <= 32) return;
  if (length > LONGEST_LOOP) memory.copy(target, source, length);
  else for (let at: u32 = 32; at < length; at += 32) copy32(target + at, source + at);
}

/** Copies a whole entry, 64 bytes at a time. It may overwrite up to 64 bytes past the end of the target. */
// @inline
export function copyEntry(target: usize, source: usize, length: u32): void {
  let at: u32 = 0;
  do {
    copy32(target + at, source + at);
    copy32(target + at + 32, source + at + 32);
    at += 64;
  } while (at < length);
}

/** Returns the length of the common prefix of `a` and `b`, up to `length`. */
// @inline
export function sharedLength(a: usize, b: usize, length: u32): u32 {
  let at: u32 = 0;
  do {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differing !== 0) return min(at + u32(ctz(differing)), length);
    at += 16;
  } while (at < length);
  return length;
}

/**
 * Compares two byte strings. Returns a negative number if `a` sorts first, 0 if they are equal, or else a positive one.
 */
// @inline
export function compare(a: usize, aLength: u32, b: usize, bLength: u32): i32 {
  const length = min(aLength, bLength);
  const shared = sharedLength(a, b, length);
  return shared < length ? i32(load<u8>(a + shared)) - i32(load<u8>(b + shared)) : i32(aLength) - i32(bLength);
}

/**
 * Nine 16-byte swizzle masks. Mask `count` reads `count` bytes as the high bytes of a big-endian 64-bit word, and sets
 * the word's other bytes to zero.
 */
const REVERSALS = memory.data(9 * 16, 16);
memory.fill(REVERSALS, 0x80, 9 * 16);
for (let count: u32 = 0; count <= 8; count++) {
  for (let byte: u32 = 0; byte < count; byte++) store<u8>(REVERSALS + count * 16 + 7 - byte, byte);
}

/**
 * Reads up to eight bytes as a big-endian word, padded with zeros at the low end. It uses a SIMD swizzle because
 * WebAssembly has no byte swap instruction.
 */
// @inline
export function loadBigEndian(source: usize, count: u32): u64 {
  return i64x2.extract_lane(i8x16.swizzle(v128.load64_zero(source), v128.load(REVERSALS + count * 16)), 0);
}

// @inline
export function storeBigEndian(target: usize, word: u64): void {
  store<u64>(target, i64x2.extract_lane(i8x16.swizzle(i64x2.splat(word), v128.load(REVERSALS + 8 * 16)), 0));
}

/** Writes a varint, and returns the address after it. */
export function writeVarint(target: usize, value: u32): usize {
  let at = target;
  let rest = value;
  for (; rest > 0x7f; rest >>= 7) store<u8>(at++, rest | 0x80);
  store<u8>(at, rest);
  return at + 1;
}

/**
 * A growable buffer, which also serves as a list of 32-bit addresses. Growing may move the contents. JavaScript reads
 * `start` and `length` by offset, so they must stay the first two fields.
 */
@unmanaged
export class Bytes {
  start: usize = 0;
  length: u32 = 0;
  capacity: u32 = 0;

  constructor(capacity: u32 = 32) {
    this.start = heap.alloc(capacity + SLACK);
    this.capacity = capacity;
  }

  @inline
  get end(): usize {
    return this.start + this.length;
  }

  /** Makes room for `size` bytes in total, and returns the start of the buffer. */
  @inline
  ensureCapacity(size: u32): usize {
    if (size > this.capacity) this.grow(size);
    return this.start;
  }

  /** Makes room for `size` more bytes, and returns the address to write them at. The length does not change. */
  @inline
  reserve(size: u32): usize {
    return this.ensureCapacity(this.length + size) + this.length;
  }

  /** Sets the length so that the contents end at the address `end`. */
  @inline
  endAt(end: usize): void {
    this.length = u32(end - this.start);
  }

  @inline
  push(word: u32): void {
    store<u32>(this.reserve(4), word);
    this.length += 4;
  }

  append(source: usize, length: u32): void {
    copy(this.reserve(length), source, length);
    this.length += length;
  }

  set(source: usize, length: u32): void {
    this.length = 0;
    this.append(source, length);
  }

  private grow(size: u32): void {
    this.capacity = size + (size >> 1);
    this.start = heap.realloc(this.start, this.capacity + SLACK);
  }

  free(): void {
    heap.free(this.start);
    heap.free(changetype<usize>(this));
  }
}

/** Adds `length` bytes to a buffer, and returns their address for the caller to fill. */
export function extendBytes(bytes: Bytes, length: u32): usize {
  const at = bytes.reserve(length);
  bytes.length += length;
  return at;
}

export function newBytes(): Bytes {
  return new Bytes();
}

export function freeBytes(bytes: Bytes): void {
  bytes.free();
}

/** Allocates `size` bytes followed by `SLACK` bytes of padding. The caller frees them with `release`. */
export function allocate(size: u32): usize {
  return heap.alloc(size + SLACK);
}

export function release(address: usize): void {
  heap.free(address);
}
