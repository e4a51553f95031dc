import { Bytes, compare, copy } from '../bytes';
import { readFile } from '../host';
import { BlockReader } from './block';
import { cached, checkBlock } from './cache';
import { Node } from './node';
import { FILE_SIZE, RunFile, Stack } from './stack';

/**
 * Walks one run, in one direction. It has its own copy of its block and knows its place by numbers alone, so the cache
 * may drop anything between two moves.
 */
@unmanaged
export class RunCursor extends BlockReader {
  owner: Stack = changetype<Stack>(0);
  firstFile: usize = 0;
  current: RunFile = changetype<RunFile>(0);
  sectionIndex: u32 = 0;
  blockIndex: u32 = 0;
  /** How many there are in the current file and section. */
  sections: u32 = 0;
  blocks: u32 = 0;
  entry: usize = 0;
  keyBytes: Bytes = new Bytes(64);
  /** The block. With `readAhead`, the stretch of the file from `windowOffset` that has it, read past the cache. */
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
      window.length = readFile(this.folder, this.file, offset, length, most, window.hold(most));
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
    this.key = this.keyBytes.hold(this.keyLength);
    copy(this.key + this.shared, this.rest, this.restLength);
  }

  advance(): void {
    if (this.at < this.restarts || this.nextBlock()) this.step();
    else this.ended = true;
  }

  /** A key is known only from the restart point before it. */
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

  /** Stops at the block's first entry from `key` on, and says whether there is one. */
  private seekInBlock(key: usize, keyLength: u32): bool {
    this.restartBefore(key, keyLength);
    while (this.at < this.restarts) {
      this.step();
      if (compare(this.key, this.keyLength, key, keyLength) >= 0) return true;
    }
    return false;
  }

  /** Goes to the first entry from `gte` on. It reads nothing if the run has none below `lt`. */
  seekFirst(gte: usize, gteLength: u32, lt: usize, ltLength: u32): void {
    // A spill repeats keys, so it has no bounds to search by. It is only ever read whole.
    if (this.hasLines) {
      this.enterFile(this.firstFile);
      this.enterBlock(0);
      this.advance();
      return;
    }
    const first = changetype<RunFile>(this.firstFile);
    const file = changetype<RunFile>(first.reaching(gte, gteLength));
    this.ended = changetype<usize>(file) === first.runEnd || compare(file.gte, file.gteLength, lt, ltLength) >= 0;
    if (this.ended) return;
    const isTrimmed = compare(gte, gteLength, file.gte, file.gteLength) < 0;
    const from = isTrimmed ? file.gte : gte;
    const fromLength = isTrimmed ? file.gteLength : gteLength;
    this.enterBlockFor(changetype<usize>(file), from, fromLength);
    if (!this.seekInBlock(from, fromLength)) this.advance();
  }

  /** Goes to the last entry below `lt`. */
  seekLast(lt: usize, ltLength: u32): void {
    const first = changetype<RunFile>(this.firstFile);
    this.ended = compare(first.gte, first.gteLength, lt, ltLength) >= 0;
    if (this.ended) return;
    this.enterBlockFor(min(first.reaching(lt, ltLength), first.runEnd - FILE_SIZE), lt, ltLength);
    if (!this.seekInBlock(lt, ltLength)) this.entry = this.restarts;
    this.retreat();
  }

  free(): void {
    this.keyBytes.free();
    this.window.free();
    heap.free(changetype<usize>(this));
  }
}
