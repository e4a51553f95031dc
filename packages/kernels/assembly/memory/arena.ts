import { SLACK } from '../bytes';

const FIRST_CHUNK: u32 = 512;
const LARGEST_CHUNK: u32 = 1 << 16;
const CHUNK_HEADER: u32 = 8;

/** The header of one allocation from the heap. The memory that the arena hands out follows it. */
@unmanaged
class Chunk {
  earlier: Chunk | null;
  end: usize;
}

/** A bump allocator over a linked list of chunks. Allocations are rounded up to 8 bytes, and never move. */
@unmanaged
export class Arena {
  chunk: Chunk | null = null;
  at: usize = 0;
  nextSize: u32 = FIRST_CHUNK;

  take(length: u32): usize {
    const size = (length + 7) & ~7;
    const last = this.chunk;
    if (!last || this.at + size > last.end) {
      const room = max(size, this.nextSize);
      const chunk = changetype<Chunk>(heap.alloc(CHUNK_HEADER + room + SLACK));
      this.nextSize = min(this.nextSize * 2, LARGEST_CHUNK);
      this.at = changetype<usize>(chunk) + CHUNK_HEADER;
      chunk.earlier = last;
      chunk.end = this.at + room;
      this.chunk = chunk;
    }
    this.at += size;
    return this.at - size;
  }

  /** Frees the allocation at `address` and all later ones. An address of 0 frees everything. */
  rewindTo(address: usize): void {
    let chunk: Chunk | null = this.chunk;
    while (chunk && (address < changetype<usize>(chunk) || address >= chunk.end)) {
      this.chunk = chunk.earlier;
      heap.free(changetype<usize>(chunk));
      chunk = this.chunk;
    }
    this.at = address;
  }
}
