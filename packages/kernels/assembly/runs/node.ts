// A run file's index has two levels of nodes: a root, whose children are sections, whose children are blocks.
// A node is a header, a slot for each child, the bounds between the children, and in a section a filter.
import { Bytes, compare } from '../bytes';
import { fillFilter, filterWords, mayContain } from './filter';

const NODE_HEADER: u32 = 12;
const SLOT: u32 = 16;

/** Where a node or block lies. The checksum is seeded with the offset. */
@unmanaged
export class Slot {
  offset: u32;
  length: u32;
  checksum: u32;
  /** Where the child's bound begins. It ends at the next slot's, and all the child's keys are below it. */
  boundAt: u32;
}

@unmanaged
export class Node {
  count: u32;
  filterAt: u32;
  filterWords: u32;

  @inline
  slot(index: u32): Slot {
    return changetype<Slot>(changetype<usize>(this) + NODE_HEADER + index * SLOT);
  }

  /** The child in which a key belongs. The last child has no bound. */
  childFor(key: usize, keyLength: u32): u32 {
    const bounds = changetype<usize>(this.slot(this.count));
    let low: u32 = 0;
    let high = this.count - 1;
    while (low < high) {
      const middle = (low + high) >> 1;
      const start = this.slot(middle).boundAt;
      const length = this.slot(middle + 1).boundAt - start;
      if (compare(key, keyLength, bounds + start, length) < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  mayContain(keyHash: u32): bool {
    return mayContain(changetype<usize>(this) + this.filterAt, this.filterWords, keyHash);
  }
}

@unmanaged
export class NodeBuilder {
  slots: Bytes = new Bytes();
  bounds: Bytes = new Bytes();
  /** Of the keys for the filter. */
  hashes: Bytes = new Bytes();

  get count(): u32 {
    return this.slots.length / SLOT;
  }

  addChild(offset: u32, length: u32, checksum: u32): void {
    this.slots.push(offset);
    this.slots.push(length);
    this.slots.push(checksum);
    this.slots.push(this.bounds.length);
  }

  /** Appends the node to `output`, and begins the next. */
  finish(output: Bytes): void {
    const words = filterWords(this.hashes.length / 4);
    output.push(this.count);
    output.push(NODE_HEADER + this.slots.length + this.bounds.length);
    output.push(words);
    output.append(this.slots.start, this.slots.length);
    output.append(this.bounds.start, this.bounds.length);
    fillFilter(output.reserve(words * 8), words, this.hashes.start, this.hashes.end);
    output.length += words * 8;
    this.slots.length = 0;
    this.bounds.length = 0;
    this.hashes.length = 0;
  }

  free(): void {
    this.slots.free();
    this.bounds.free();
    this.hashes.free();
    heap.free(changetype<usize>(this));
  }
}
