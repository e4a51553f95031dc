// The first pass of an external distribution sort. It spreads the entries over 32 key ranges (partitions), and writes
// them to a temporary file unsorted, in chunks. Each partition is later sorted on its own, within the CPU cache, so no
// merge is needed. A full partition refuses further entries, and the caller must sort the refused entries separately.
import { Bytes, compare, copyEntry, SLACK, sharedLength } from '../bytes';
import { BatchEntry } from '../entry';
import { quickChecksumOf } from '../hash';
import { badBlock, readFile, writeChunk } from '../host';

export const PARTITIONS: u32 = 32;
/** Longer entries are refused, which limits how far a partition's buffer can run over `chunkBytes`. */
const LONGEST_ENTRY: u32 = 4096;
const LAST: u32 = PARTITIONS - 1;
const PARTITION: u32 = 32;
const CHUNK: u32 = 8;

/**
 * Identifies `chunkBytes` bytes of a partition in the temporary file. `file` is the number that `writeChunk` returned.
 */
@unmanaged
class Chunk {
  file: u32;
  checksum: u32;
}

@unmanaged
export class Partition {
  /** The address of the bytes that have not been written to a chunk yet. */
  buffer: usize;
  buffered: u32;
  /** The total size of the partition's entries, both written and buffered. */
  bytes: u32;
  entries: u32;
  /** The partition's `Chunk` records, in order. */
  chunks: Bytes;
}

@unmanaged
export class Partitions {
  folder: u32 = 0;
  /** The size of every chunk. It must be a multiple of 32, as `quickChecksumOf` requires. */
  chunkBytes: u32 = 0;
  /** The most bytes that one partition accepts. */
  maxBytes: u32 = 0;
  /** The prefix that all keys share, except for those in the first and last partition. */
  prefix: Bytes = new Bytes();
  /** The lower bound of each partition but the first: the eight key bytes after `prefix`, as a 64-bit number. */
  words: usize = heap.alloc(PARTITIONS * 8);
  /** The address of an array of `Partition` records, `PARTITION` bytes apart. */
  table: usize = heap.alloc(PARTITIONS * PARTITION);
  buffers: usize = 0;

  constructor(folder: u32, chunkBytes: u32, maxBytes: u32) {
    this.folder = folder;
    this.chunkBytes = chunkBytes;
    this.maxBytes = maxBytes;
    const room = chunkBytes + min(chunkBytes, LONGEST_ENTRY) + SLACK;
    this.buffers = heap.alloc(PARTITIONS * room);
    memory.fill(this.table, 0, PARTITIONS * PARTITION);
    for (let index: u32 = 0; index < PARTITIONS; index++) {
      this.at(index).buffer = this.buffers + index * room;
      this.at(index).chunks = new Bytes();
    }
  }

  @inline
  at(index: u32): Partition {
    return changetype<Partition>(this.table + index * PARTITION);
  }

  /**
   * Sets the partitions' bounds. `firsts` lists, in order, the entry that should start each partition but the first.
   */
  divideAt(firsts: Bytes): void {
    const low = load<BatchEntry>(firsts.start);
    const high = load<BatchEntry>(firsts.end - 4);
    this.prefix.set(low.key, sharedLength(low.key, high.key, min(low.keyLength, high.keyLength)));
    for (let index: u32 = 1; index < PARTITIONS; index++) {
      store<u64>(this.words + index * 8, load<BatchEntry>(firsts.start + (index - 1) * 4).wordAt(this.prefix.length));
    }
  }

  /**
   * Finds a key's partition by binary search. `word` is the eight key bytes after `prefix`. The search does not branch
   * on the key, so the CPU can overlap several searches.
   */
  @inline
  private indexOfWord(word: u64): u32 {
    let at = this.words;
    at += usize(load<u64>(at, 128) <= word) << 7;
    at += usize(load<u64>(at, 64) <= word) << 6;
    at += usize(load<u64>(at, 32) <= word) << 5;
    at += usize(load<u64>(at, 16) <= word) << 4;
    at += usize(load<u64>(at, 8) <= word) << 3;
    return u32(at - this.words) >> 3;
  }

  @inline
  private indexOf(entry: BatchEntry): u32 {
    const prefix = this.prefix;
    const order = compare(entry.key, min(entry.keyLength, prefix.length), prefix.start, prefix.length);
    if (order !== 0) return order < 0 ? 0 : LAST;
    return this.indexOfWord(entry.wordAt(prefix.length));
  }

  /**
   * Writes one chunk from a partition's buffer. All chunks have the same size, even if that splits an entry, because
   * the operating system then takes a third less time to write and read them.
   */
  private flush(partition: Partition): void {
    partition.chunks.push(writeChunk(partition.buffer, this.chunkBytes));
    partition.chunks.push(quickChecksumOf(partition.buffer, this.chunkBytes));
    partition.buffered -= this.chunkBytes;
    memory.copy(partition.buffer, partition.buffer + this.chunkBytes, partition.buffered);
  }

  /** Copies an entry into its partition. Returns false if the entry is too long or the partition is full. */
  @inline
  take(entry: BatchEntry): bool {
    const size = u32(entry.end - changetype<usize>(entry));
    const partition = this.at(this.indexOf(entry));
    if (size > min(this.chunkBytes, LONGEST_ENTRY) || partition.bytes + size > this.maxBytes) return false;
    copyEntry(partition.buffer + partition.buffered, changetype<usize>(entry), size);
    partition.buffered += size;
    partition.bytes += size;
    partition.entries++;
    if (partition.buffered >= this.chunkBytes) this.flush(partition);
    return true;
  }

  /** Returns the length of a prefix that all keys in a partition share, when they are padded with zeros. */
  depthOf(index: u32): u32 {
    if (index === 0 || index === LAST) return 0;
    const differing = load<u64>(this.words + index * 8) ^ (load<u64>(this.words + index * 8, 8) - 1);
    return this.prefix.length + u32(clz(differing) >> 3);
  }

  /** Returns the size of the largest partition: in entries if `inEntries` is set, and otherwise in bytes. */
  largest(inEntries: bool): u32 {
    let most: u32 = 0;
    for (let index: u32 = 0; index < PARTITIONS; index++) {
      most = max(most, inEntries ? this.at(index).entries : this.at(index).bytes);
    }
    return most;
  }

  /** Reads all of a partition's entries to `target`, as one batch. */
  read(partition: Partition, target: usize): void {
    let at = target;
    for (let place = partition.chunks.start; place < partition.chunks.end; place += CHUNK) {
      const chunk = changetype<Chunk>(place);
      readFile(this.folder, chunk.file, 0, this.chunkBytes, this.chunkBytes, at);
      if (quickChecksumOf(at, this.chunkBytes) !== chunk.checksum) badBlock(this.folder, chunk.file, 0);
      at += this.chunkBytes;
    }
    memory.copy(at, partition.buffer, partition.buffered);
  }

  free(): void {
    for (let index: u32 = 0; index < PARTITIONS; index++) this.at(index).chunks.free();
    this.prefix.free();
    heap.free(this.words);
    heap.free(this.table);
    heap.free(this.buffers);
    heap.free(changetype<usize>(this));
  }
}

/**
 * Moves the entries that `list` points to into the partitions, starting at byte `from` of the list. The entries that
 * the partitions refuse stay in the list.
 */
export function spreadEntries(partitions: Partitions, list: Bytes, from: u32): void {
  const end = list.end;
  let kept = list.start + from;
  for (let place = kept; place < end; place += 4) {
    const entry = load<BatchEntry>(place);
    if (partitions.take(entry)) continue;
    store<BatchEntry>(kept, entry);
    kept += 4;
  }
  list.endAt(kept);
}

export function freePartitions(partitions: Partitions): void {
  partitions.free();
}
