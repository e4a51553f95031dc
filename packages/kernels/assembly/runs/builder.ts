// Writes run files, one after another. A file holds data blocks and large values, an index node (a section) after every
// few blocks, and the root node at the end. block.ts and node.ts describe their layouts.
import { Bytes, copy, writeVarint } from '../bytes';
import { Source, VALUE_REFERENCE } from '../entry';
import { checksumOf, keyHashOf } from '../hash';
import { copyValue, writeFile } from '../host';
import { LONGEST_ENTRY_HEADER, RESTART_INTERVAL } from './block';
import { NodeBuilder } from './node';

/**
 * Output is written once this many bytes are buffered. The buffer is small enough to stay in the CPU cache, and the
 * operating system is fastest with writes that end at a multiple of this size.
 */
const WRITE_BUFFER: u32 = 1 << 18;
/** A section ends early once its separator keys exceed this many bytes, so that long keys do not make it huge. */
const MAX_BOUND_BYTES: u32 = 16384;

@unmanaged
export class Builder {
  /**
   * The number of entries in the current file. JavaScript reads the first five fields by offset (../../src/builder.ts).
   */
  entries: u32 = 0;
  /** The total length of the keys and values in the current file. */
  content: u32 = 0;
  rootLength: u32 = 0;
  rootChecksum: u32 = 0;
  firstKey: Bytes = new Bytes();

  blockBytes: u32 = 0;
  sectionBlocks: u32 = 0;
  /**
   * Whether the files are spills: the temporary runs of an external sort. A spill stores each entry's input line, and
   * has no Bloom filter and no separator keys.
   */
  isSpill: bool = false;
  /** The number of bytes of the current file that have been written. `output` holds the bytes that follow. */
  written: u32 = 0;
  output: Bytes = new Bytes();
  block: Bytes = new Bytes();
  blockEntries: u32 = 0;
  restarts: Bytes = new Bytes();
  section: NodeBuilder = new NodeBuilder();
  root: NodeBuilder = new NodeBuilder();

  @inline
  get size(): u32 {
    return this.written + this.output.length;
  }

  /** Writes the buffered output to the file, except for its last `kept` bytes. */
  private flush(kept: u32 = 0): void {
    const length = this.output.length - kept;
    if (length > 0) writeFile(this.output.start, length);
    memory.copy(this.output.start, this.output.start + length, kept);
    this.written += length;
    this.output.length = kept;
  }

  /**
   * Records in `parent` the file offset, length and checksum of the block or section that was just buffered. It begins
   * at `start` in `output`.
   */
  private addChild(parent: NodeBuilder, start: u32): void {
    const length = this.output.length - start;
    const offset = this.written + start;
    parent.addChild(offset, length, checksumOf(this.output.start + start, length, offset));
  }

  private endBlock(): void {
    const output = this.output;
    const start = output.length;
    store<u16>(this.restarts.reserve(2), this.restarts.length / 2);
    output.append(this.block.start, this.block.length);
    output.append(this.restarts.start, this.restarts.length + 2);
    this.addChild(this.section, start);
    this.block.length = 0;
    this.restarts.length = 0;
    this.blockEntries = 0;
  }

  private endSection(): void {
    const start = this.output.length;
    this.section.finish(this.output);
    this.addChild(this.root, start);
  }

  /**
   * Ends the current block before `entry`, and the section too if it is full. The separator key is the shortest prefix
   * of the entry's key that is greater than the previous key.
   */
  private endBlockBefore(entry: Source, shared: u32): void {
    this.endBlock();
    const isFull = this.section.count >= this.sectionBlocks || this.section.bounds.length > MAX_BOUND_BYTES;
    if (isFull) this.endSection();
    const boundLength = this.isSpill ? 0 : min(shared + 1, entry.keyLength);
    (isFull ? this.root : this.section).bounds.append(entry.key, boundLength);
    if (this.output.length >= WRITE_BUFFER) this.flush(this.size % WRITE_BUFFER);
  }

  /** Copies a large value into the file, and stores its offset and checksum at `reference`. */
  private addLarge(reference: usize, entry: Source): void {
    this.flush();
    store<u32>(reference, this.written);
    const length = u32(entry.valueLength);
    store<u32>(reference, copyValue(entry.folder, entry.file, entry.largeOffset, length, entry.largeChecksum), 4);
    this.written += length;
  }

  /**
   * Starts a new block or restart point if one is due. Returns the length of the key prefix that the entry may omit.
   */
  @inline
  private prepareFor(entry: Source, shared: u32, storedLength: u32): u32 {
    if (this.entries === 0) this.firstKey.set(entry.key, entry.keyLength);
    else if (this.block.length + entry.keyLength + storedLength > this.blockBytes) this.endBlockBefore(entry, shared);
    const count = this.blockEntries++;
    if (count % RESTART_INTERVAL !== 0 || (this.isSpill && count > 0)) return shared;
    store<u16>(this.restarts.reserve(2), this.block.length);
    this.restarts.length += 2;
    return 0;
  }

  /** Appends an entry. `sharedWithLast` is the length of the prefix that its key shares with the last key added. */
  add(entry: Source, sharedWithLast: u32): void {
    const valueLength = u32(max(entry.valueLength, 0));
    const storedLength = entry.isLarge ? VALUE_REFERENCE : valueLength;
    const shared = this.prepareFor(entry, sharedWithLast, storedLength);
    const rest = entry.keyLength - shared;
    let at = this.block.reserve(LONGEST_ENTRY_HEADER + rest + storedLength);
    if ((shared | rest | (valueLength + 1)) < 0x80) {
      store<u32>(at, shared | (rest << 8) | ((entry.valueLength + 1) << 16));
      at += 3;
    } else {
      at = writeVarint(writeVarint(writeVarint(at, shared), rest), entry.valueLength + 1);
    }
    store<u16>(at, entry.bucket);
    store<u32>(at, entry.line, 2);
    at += this.isSpill ? 6 : 2;
    copy(at, entry.key + shared, rest);
    if (entry.isLarge) this.addLarge(at + rest, entry);
    else copy(at + rest, entry.value, valueLength);
    this.block.endAt(at + rest + storedLength);
    if (!this.isSpill) this.section.hashes.push(keyHashOf(entry.key, entry.keyLength));
    this.entries++;
    this.content += entry.keyLength + valueLength;
  }

  /** Writes the last block, the last section and the root. The file must have at least one entry. */
  finishFile(): void {
    this.endBlock();
    this.endSection();
    const start = this.output.length;
    this.root.finish(this.output);
    this.rootLength = this.output.length - start;
    this.rootChecksum = checksumOf(this.output.start + start, this.rootLength, this.written + start);
    this.flush();
  }
}

export function newBuilder(blockBytes: u32, sectionBlocks: u32, isSpill: bool): Builder {
  const builder = new Builder();
  builder.blockBytes = blockBytes;
  builder.sectionBlocks = sectionBlocks;
  builder.isSpill = isSpill;
  return builder;
}

export function finishFile(builder: Builder): void {
  builder.finishFile();
}

export function beginFile(builder: Builder): void {
  builder.entries = 0;
  builder.content = 0;
  builder.written = 0;
}

export function freeBuilder(builder: Builder): void {
  builder.firstKey.free();
  builder.output.free();
  builder.block.free();
  builder.restarts.free();
  builder.section.free();
  builder.root.free();
  heap.free(changetype<usize>(builder));
}
