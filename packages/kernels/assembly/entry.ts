// The two forms of an entry in the kernels: packed in a batch, and as the current entry of a merge source.
import { Bytes, copy, loadBigEndian } from './bytes';

/** The value length that marks a tombstone. */
export const DELETED: i32 = -1;
/** A value longer than this is "large". A run stores it outside the blocks, and its entry holds only a reference. */
export const LONGEST_INLINE_VALUE: i32 = 16384;
/** The size of a large value's reference in a block: a 32-bit file offset and a 32-bit checksum. */
export const VALUE_REFERENCE: u32 = 8;
export const ALL_BUCKETS: u32 = 65536;

export const ENTRY_HEADER: u32 = 18;

/**
 * The header of an entry in a batch. The key and then the value follow it, with no padding. The layout must match
 * `Field` in the encoding package's entry-batch.ts.
 */
@unmanaged
export class BatchEntry {
  keyLength: u32;
  valueLength: i32;
  /** The id of the entry's stream: a set of entries that are sorted together, usually those for one tree. */
  stream: u32;
  /** The entry's position in the input. Among entries with the same key, the highest line wins. */
  line: u32;
  bucket: u16;

  @inline
  get key(): usize {
    return changetype<usize>(this) + ENTRY_HEADER;
  }

  @inline
  get end(): usize {
    return this.key + this.keyLength + max(this.valueLength, 0);
  }

  /** Returns the eight key bytes from offset `depth` as a big-endian number. A short key is padded with zeros. */
  @inline
  wordAt(depth: u32): u64 {
    const from = min(depth, this.keyLength);
    return loadBigEndian(this.key + from, min(this.keyLength - from, 8));
  }
}

export enum SourceKind {
  Run,
  Sort,
  Partitions,
  Memory,
}

/** A value for `Source.stack` that makes the source's entries shadow those of every stack. Memtables use it. */
export const EVERY_STACK: u32 = u32.MAX_VALUE;

/**
 * The base class of a merge's sorted inputs. Its fields describe the input's current entry. JavaScript reads some of
 * them by offset (`Found` in ../src/stack.ts).
 */
@unmanaged
export class Source {
  key: usize = 0;
  keyLength: u32 = 0;
  /** The address of the value. For a large value in a run or memtable, the address of its reference. */
  value: usize = 0;
  valueLength: i32 = 0;
  bucket: u32 = 0;
  /**
   * Among entries with the same key, the one with the highest line wins. A loaded entry's line is its position in the
   * input. Memtables and stored runs have no lines, so each gets a constant, which is higher for a source added
   * earlier.
   */
  line: u32 = 0;
  /**
   * Where the entry is stored. `folder` is the id of a set of files (`FileSource` in ../src/kernel.ts) or of a
   * memtable, or 0 for the kernel's own memory.
   */
  folder: u32 = 0;
  file: u32 = 0;
  /**
   * Identifies the source's stack, which is a tree's runs on one slice. An entry shadows (hides) older entries with its
   * key only within the same stack.
   */
  stack: u32 = 0;
  /** Entries in this bucket or a higher one belong to another slice, and count as tombstones. */
  bucketLimit: u32 = ALL_BUCKETS;
  /** The position of this source among the sources of its merge. */
  index: u32 = 0;
  kind: SourceKind = SourceKind.Run;
  ended: bool = false;

  @inline
  setEntry(entry: BatchEntry): void {
    this.key = entry.key;
    this.keyLength = entry.keyLength;
    this.value = entry.key + entry.keyLength;
    this.valueLength = entry.valueLength;
    this.bucket = entry.bucket;
  }

  @inline
  get isLive(): bool {
    return this.valueLength !== DELETED && this.bucket < this.bucketLimit;
  }

  @inline
  get isLarge(): bool {
    return this.valueLength > LONGEST_INLINE_VALUE;
  }

  /** Locates a large value: its offset in a run file, its number in a memtable, or its address if `folder` is 0. */
  get largeOffset(): u32 {
    return this.folder === 0 ? u32(this.value) : load<u32>(this.value);
  }

  get largeChecksum(): u32 {
    return load<u32>(this.value, 4);
  }
}

/**
 * Appends an entry's header and key to a batch, with `valueRoom` bytes after them. Returns the address of that room.
 */
export function appendKey(batch: Bytes, entry: Source, valueLength: i32, valueRoom: u32): usize {
  const size = ENTRY_HEADER + entry.keyLength + valueRoom;
  const header = changetype<BatchEntry>(batch.reserve(size));
  header.keyLength = entry.keyLength;
  header.valueLength = valueLength;
  header.stream = 0;
  header.line = entry.line;
  header.bucket = u16(entry.bucket);
  copy(header.key, entry.key, entry.keyLength);
  batch.length += size;
  return header.key + entry.keyLength;
}

/**
 * Appends an entry to a batch. A large value is replaced by four 32-bit words that locate it: folder, file, offset and
 * checksum.
 */
export function appendEntry(batch: Bytes, entry: Source): void {
  if (entry.isLarge) {
    const at = appendKey(batch, entry, entry.valueLength, 16);
    store<u32>(at, entry.folder);
    store<u32>(at, entry.file, 4);
    store<u32>(at, entry.largeOffset, 8);
    store<u32>(at, entry.largeChecksum, 12);
  } else {
    const length = u32(max(entry.valueLength, 0));
    copy(appendKey(batch, entry, entry.valueLength, length), entry.value, length);
  }
}
