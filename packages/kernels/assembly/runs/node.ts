// A run file's index has two levels of nodes. The root's children are sections, and a section's children are data
// blocks. A node is:
// - a 12-byte header (`Node`);
// - a 16-byte `Slot` for each child;
// - the bounds, which are the separator keys between the children, end to end;
// - in a section, a Bloom filter of its keys.
import { Bytes, compare } from '../bytes';
import { fillFilter, filterWords, mayContain } from './filter';

const NODE_HEADER: u32 = 12;
const SLOT: u32 = 16;

/** The location of a node or block in its file. The checksum is seeded with the offset. */
@unmanaged
export class Slot {
  offset: u32;
  length: u32;
  checksum: u32;
  /**
   * The offset of the child's upper bound among the node's bounds. The bound ends at the next slot's `boundAt`, and all
   * of the child's keys are less than it.
   */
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

  /** Returns the index of the child whose key range contains `key`. The last child has no upper bound. */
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
  /** The hashes of the keys to put in the Bloom filter. */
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

  /** Appends the node to `output`, and resets the builder for the next node. */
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
