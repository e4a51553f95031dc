// Reads the data blocks of a run file. A block holds its entries, then the 16-bit offset of each restart point, and
// then the 16-bit count of restart points. Keys are prefix-compressed, and an entry is:
// - three varints: the length of the prefix shared with the previous key (0 at a restart point), the length of the rest
//   of the key, and the value's length plus one (0 for a tombstone);
// - the bucket (2 bytes);
// - only in a spill (a temporary run of an external sort), the entry's line in the input (4 bytes);
// - the rest of the key;
// - the value or, for a large value, its file offset and checksum (4 bytes each).
import { compare, sharedLength } from '../bytes';
import { LONGEST_INLINE_VALUE, Source, VALUE_REFERENCE } from '../entry';

export const RESTART_INTERVAL: u32 = 16;
export const LONGEST_ENTRY_HEADER: u32 = 21;

/** Decodes the entries of a block. It does not set `key` and `keyLength`, because not every caller needs whole keys. */
@unmanaged
export class BlockReader extends Source {
  block: usize = 0;
  restarts: usize = 0;
  restartCount: u32 = 0;
  /** The address of the next entry. */
  at: usize = 0;
  hasLines: bool = false;
  /** The current key is the first `shared` bytes of the previous key, followed by `restLength` bytes at `rest`. */
  shared: u32 = 0;
  rest: usize = 0;
  restLength: u32 = 0;

  enter(block: usize, length: u32): void {
    this.block = block;
    this.restartCount = load<u16>(block + length - 2);
    this.restarts = block + length - 2 - this.restartCount * 2;
    this.at = block;
  }

  @inline
  restart(index: u32): usize {
    return this.block + load<u16>(this.restarts + index * 2);
  }

  private readVarint(): u32 {
    let value: u32 = 0;
    let byte: u32 = 0x80;
    for (let shift: u32 = 0; byte > 0x7f; shift += 7) {
      byte = load<u8>(this.at++);
      value |= (byte & 0x7f) << shift;
    }
    return value;
  }

  @inline
  readEntry(): void {
    const lengths = load<u32>(this.at);
    if ((lengths & 0x808080) === 0) {
      this.shared = lengths & 0xff;
      this.restLength = (lengths >> 8) & 0xff;
      this.valueLength = i32((lengths >> 16) & 0xff) - 1;
      this.at += 3;
    } else {
      this.shared = this.readVarint();
      this.restLength = this.readVarint();
      this.valueLength = i32(this.readVarint()) - 1;
    }
    const at = this.at;
    this.bucket = load<u16>(at);
    if (this.hasLines) this.line = load<u32>(at, 2);
    this.rest = at + (this.hasLines ? 6 : 2);
    this.value = this.rest + this.restLength;
    this.at = this.value + (this.valueLength > LONGEST_INLINE_VALUE ? VALUE_REFERENCE : u32(max(this.valueLength, 0)));
  }

  /** Moves to the last restart point whose key is at most `key`, or to the first restart point if there is none. */
  restartBefore(key: usize, keyLength: u32): void {
    let low: u32 = 0;
    let high = this.restartCount - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      this.at = this.restart(middle);
      this.readEntry();
      if (compare(this.rest, this.restLength, key, keyLength) <= 0) low = middle;
      else high = middle - 1;
    }
    this.at = this.restart(low);
  }

  /**
   * Moves to the first entry whose key is at least `prefix`, and returns whether that key starts with `prefix`. It
   * compares the compressed keys, without rebuilding them.
   */
  findPrefix(prefix: usize, length: u32): bool {
    this.restartBefore(prefix, length);
    let matched: u32 = 0;
    while (this.at < this.restarts) {
      this.readEntry();
      // The previous key was less than `prefix` at offset `matched`. This key has the same byte there, so skip it.
      if (this.shared > matched) continue;
      const comparable = min(this.restLength, length - this.shared);
      const more = sharedLength(this.rest, prefix + this.shared, comparable);
      matched = this.shared + more;
      if (matched === length) return true;
      if (more < comparable && load<u8>(this.rest + more) > load<u8>(prefix + matched)) return false;
    }
    return false;
  }
}
