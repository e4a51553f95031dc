import { Bytes, copy, loadBigEndian } from './bytes';

/** The value length of a deletion. */
export const DELETED: i32 = -1;
/** A longer value lies beside the blocks of a run, and its entry has only its offset and checksum. */
export const LONGEST_INLINE_VALUE: i32 = 16384;
export const VALUE_REFERENCE: u32 = 8;
export const ALL_BUCKETS: u32 = 65536;

export const ENTRY_HEADER: u32 = 18;

/** An entry of a batch, as entry-batch.ts lays it out. The key and the value follow. */
@unmanaged
export class BatchEntry {
  keyLength: u32;
  valueLength: i32;
  stream: u32;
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

  /** Eight bytes of the key as a number. A key that has ended goes on in zeros. */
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

/** As a source's stack, it hides the entries of all others. */
export const EVERY_STACK: u32 = u32.MAX_VALUE;

/** Something sorted, and the entry at which it stands. */
@unmanaged
export class Source {
  key: usize = 0;
  keyLength: u32 = 0;
  /** Of a large value in a run or memtable, its reference. */
  value: usize = 0;
  valueLength: i32 = 0;
  bucket: u32 = 0;
  /** Of entries with one key, that with the highest line counts. */
  line: u32 = 0;
  /** Where the entry lies. Folder 0 is the kernel's memory. */
  folder: u32 = 0;
  file: u32 = 0;
  /** An entry hides those with its key only in sources of the same stack. */
  stack: u32 = 0;
  /** Entries in this bucket and above belong to another slice. */
  bucketLimit: u32 = ALL_BUCKETS;
  /** Among the sources of a merge. */
  index: u32 = 0;
  kind: SourceKind = SourceKind.Run;
  ended: bool = false;

  @inline
  standAt(entry: BatchEntry): void {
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

  get largeOffset(): u32 {
    return this.folder === 0 ? u32(this.value) : load<u32>(this.value);
  }

  get largeChecksum(): u32 {
    return load<u32>(this.value, 4);
  }
}

/** Appends an entry's header and key to a batch, and leaves room for `valueRoom` bytes, whose start it gives. */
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

/** In place of a large value, it writes four words that say where it is: folder, file, offset and checksum. */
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
