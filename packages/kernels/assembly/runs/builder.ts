// Writes one run file after another: blocks and large values, a section after every few blocks, and the root last.
import { Bytes, copy, writeVarint } from '../bytes';
import { Source, VALUE_REFERENCE } from '../entry';
import { checksumOf, keyHashOf } from '../hash';
import { copyValue, writeFile } from '../host';
import { LONGEST_ENTRY_HEADER, RESTART_INTERVAL } from './block';
import { NodeBuilder } from './node';

/** Small enough to stay in the processor's cache. The system is quickest with writes that end at its multiples. */
const WRITE_BUFFER: u32 = 1 << 18;
/** Ends a section early when keys are long. */
const MOST_BOUND_BYTES: u32 = 16384;

@unmanaged
export class Builder {
  /** Of the file so far. JavaScript reads these first fields. */
  entries: u32 = 0;
  /** The length of their keys and values. */
  content: u32 = 0;
  rootLength: u32 = 0;
  rootChecksum: u32 = 0;
  firstKey: Bytes = new Bytes();

  blockBytes: u32 = 0;
  sectionBlocks: u32 = 0;
  /** A spill has lines, and no filter. */
  isSpill: bool = false;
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

  /** Writes all of the output but its last `kept` bytes. */
  private flush(kept: u32 = 0): void {
    const length = this.output.length - kept;
    if (length > 0) writeFile(this.output.start, length);
    memory.copy(this.output.start, this.output.start + length, kept);
    this.written += length;
    this.output.length = kept;
  }

  /** Makes what the output has from `start` on a child of `parent`. */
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

  /** The bound is the shortest start of the next key that is above the last one. */
  private cutBefore(entry: Source, shared: u32): void {
    this.endBlock();
    const isFull = this.section.count >= this.sectionBlocks || this.section.bounds.length > MOST_BOUND_BYTES;
    if (isFull) this.endSection();
    const boundLength = this.isSpill ? 0 : min(shared + 1, entry.keyLength);
    (isFull ? this.root : this.section).bounds.append(entry.key, boundLength);
    if (this.output.length >= WRITE_BUFFER) this.flush(this.size % WRITE_BUFFER);
  }

  private addLarge(reference: usize, entry: Source): void {
    this.flush();
    store<u32>(reference, this.written);
    const length = u32(entry.valueLength);
    store<u32>(reference, copyValue(entry.folder, entry.file, entry.largeOffset, length, entry.largeChecksum), 4);
    this.written += length;
  }

  /** Gives how much of the key the entry may leave out. */
  @inline
  private prepareFor(entry: Source, shared: u32, storedLength: u32): u32 {
    if (this.entries === 0) this.firstKey.set(entry.key, entry.keyLength);
    else if (this.block.length + entry.keyLength + storedLength > this.blockBytes) this.cutBefore(entry, shared);
    const count = this.blockEntries++;
    if (count % RESTART_INTERVAL !== 0 || (this.isSpill && count > 0)) return shared;
    store<u16>(this.restarts.reserve(2), this.block.length);
    this.restarts.length += 2;
    return 0;
  }

  /** `sharedWithLast` is how many bytes the key shares with the last one added. */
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

  /** The file must have an entry. */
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
