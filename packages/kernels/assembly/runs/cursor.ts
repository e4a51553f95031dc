import { Bytes, compare, copy } from '../bytes';
import { readFile } from '../host';
import { BlockReader } from './block';
import { cached, checkBlock } from './cache';
import { Node } from './node';
import { FILE_SIZE, RunFile, Stack } from './stack';

/**
 * Iterates over one run in one direction. The cursor keeps its own copy of the current block, and remembers its
 * position as indexes rather than cache addresses. So the cache may evict anything between two moves.
 */
@unmanaged
export class RunCursor extends BlockReader {
  owner: Stack = changetype<Stack>(0);
  firstFile: usize = 0;
  current: RunFile = changetype<RunFile>(0);
  sectionIndex: u32 = 0;
  blockIndex: u32 = 0;
  /** The number of sections in the current file. */
  sections: u32 = 0;
  /** The number of blocks in the current section. */
  blocks: u32 = 0;
  /** The address of the current entry. */
  entry: usize = 0;
  keyBytes: Bytes = new Bytes(64);
  /**
   * A copy of the current block. If `readAhead` is not 0, it is instead a larger part of the file, which starts at
   * `windowOffset` and contains the current block. Data blocks then bypass the cache.
   */
  window: Bytes = new Bytes();
  windowOffset: u32 = 0;
  readAhead: u32 = 0;

  private enterFile(file: usize): Node {
    this.current = changetype<RunFile>(file);
    this.file = this.current.number;
    this.window.length = 0;
    const root = this.owner.node(this.current, this.current);
    this.sections = root.count;
    return root;
  }

  private enterSection(index: u32): Node {
    const section = this.owner.node(this.current, this.owner.node(this.current, this.current).slot(index));
    this.sectionIndex = index;
    this.blocks = section.count;
    return section;
  }

  private enterBlock(index: u32): void {
    const slot = this.enterSection(this.sectionIndex).slot(index);
    const offset = slot.offset;
    const length = slot.length;
    const window = this.window;
    this.blockIndex = index;
    if (this.readAhead === 0) {
      window.set(cached(this.folder, this.file, slot), length);
      this.enter(window.start, length);
      return;
    }
    if (offset < this.windowOffset || offset + length > this.windowOffset + window.length) {
      const most = max(length, min(this.readAhead, this.current.offset - offset));
      window.length = readFile(this.folder, this.file, offset, length, most, window.ensureCapacity(most));
      this.windowOffset = offset;
    }
    const block = window.start + offset - this.windowOffset;
    checkBlock(block, this.folder, this.file, offset, length, slot.checksum);
    this.enter(block, length);
  }

  private enterBlockFor(file: usize, key: usize, keyLength: u32): void {
    const section = this.enterSection(this.enterFile(file).childFor(key, keyLength));
    this.enterBlock(section.childFor(key, keyLength));
  }

  private enterLastBlockOf(file: usize): void {
    this.enterBlock(this.enterSection(this.enterFile(file).count - 1).count - 1);
  }

  private nextBlock(): bool {
    if (this.blockIndex + 1 < this.blocks) {
      this.enterBlock(this.blockIndex + 1);
      return true;
    }
    if (this.sectionIndex + 1 < this.sections) this.sectionIndex++;
    else if (changetype<usize>(this.current) + FILE_SIZE === this.current.runEnd) return false;
    else {
      this.enterFile(changetype<usize>(this.current) + FILE_SIZE);
      this.sectionIndex = 0;
    }
    this.enterBlock(0);
    return true;
  }

  private previousBlock(): bool {
    if (this.blockIndex > 0) this.enterBlock(this.blockIndex - 1);
    else if (this.sectionIndex > 0) this.enterBlock(this.enterSection(this.sectionIndex - 1).count - 1);
    else if (changetype<usize>(this.current) === this.firstFile) return false;
    else this.enterLastBlockOf(changetype<usize>(this.current) - FILE_SIZE);
    return true;
  }

  @inline
  private step(): void {
    this.entry = this.at;
    this.readEntry();
    this.keyLength = this.shared + this.restLength;
    this.key = this.keyBytes.ensureCapacity(this.keyLength);
    copy(this.key + this.shared, this.rest, this.restLength);
  }

  advance(): void {
    if (this.at < this.restarts || this.nextBlock()) this.step();
    else this.ended = true;
  }

  /**
   * Moves to the previous entry. Keys are prefix-compressed, so this decodes forward from the nearest restart point.
   */
  retreat(): void {
    let end = this.entry;
    if (end === this.block) {
      this.ended = !this.previousBlock();
      if (this.ended) return;
      end = this.restarts;
    }
    let restart = this.restartCount - 1;
    while (this.restart(restart) >= end) restart--;
    this.at = this.restart(restart);
    while (this.at < end) this.step();
    this.ended = compare(this.key, this.keyLength, this.current.gte, this.current.gteLength) < 0;
  }

  /** Moves to the block's first entry whose key is at least `key`, and returns whether there is one. */
  private seekInBlock(key: usize, keyLength: u32): bool {
    this.restartBefore(key, keyLength);
    while (this.at < this.restarts) {
      this.step();
      if (compare(this.key, this.keyLength, key, keyLength) >= 0) return true;
    }
    return false;
  }

  /** Moves to the first entry whose key is at least `gte`. It reads nothing if the files' bounds rule out the range. */
  seekFirst(gte: usize, gteLength: u32, lt: usize, ltLength: u32): void {
    // A spill (a temporary run of an external sort) can repeat keys, so it has no separator keys to search by. It is
    // always read from the start.
    if (this.hasLines) {
      this.enterFile(this.firstFile);
      this.enterBlock(0);
      this.advance();
      return;
    }
    const first = changetype<RunFile>(this.firstFile);
    const file = changetype<RunFile>(first.fileFor(gte, gteLength));
    this.ended = changetype<usize>(file) === first.runEnd || compare(file.gte, file.gteLength, lt, ltLength) >= 0;
    if (this.ended) return;
    const isTrimmed = compare(gte, gteLength, file.gte, file.gteLength) < 0;
    const from = isTrimmed ? file.gte : gte;
    const fromLength = isTrimmed ? file.gteLength : gteLength;
    this.enterBlockFor(changetype<usize>(file), from, fromLength);
    if (!this.seekInBlock(from, fromLength)) this.advance();
  }

  /** Moves to the last entry whose key is less than `lt`. */
  seekLast(lt: usize, ltLength: u32): void {
    const first = changetype<RunFile>(this.firstFile);
    this.ended = compare(first.gte, first.gteLength, lt, ltLength) >= 0;
    if (this.ended) return;
    this.enterBlockFor(min(first.fileFor(lt, ltLength), first.runEnd - FILE_SIZE), lt, ltLength);
    if (!this.seekInBlock(lt, ltLength)) this.entry = this.restarts;
    this.retreat();
  }

  free(): void {
    this.keyBytes.free();
    this.window.free();
    heap.free(changetype<usize>(this));
  }
}
