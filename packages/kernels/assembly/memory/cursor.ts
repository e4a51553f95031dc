import { Source } from '../entry';
import { Segment } from './segment';

let jumps: u32 = 0;

/**
 * Returns how many jumps cursors have made over keys that their snapshots cannot see. Tests use it to measure scans.
 */
export function leapCount(): u32 {
  return jumps;
}

/** Iterates over one segment of a memtable, as a snapshot at sequence number `seq` sees it. */
@unmanaged
export class MemoryCursor extends Source {
  seq: f64 = 0;
  segment: Segment = changetype<Segment>(0);
  position: i32 = 0;
  /** 1 for a forward scan, or -1 for a reverse scan. */
  direction: i32 = 0;

  /** Moves to the first key that the snapshot can see, starting at `position` and going in the scan's direction. */
  private seekVisible(position: i32): void {
    const segment = this.segment;
    let at = position;
    for (; u32(at) < segment.count && segment.at(at).seq > this.seq; jumps++) {
      const within = i32(segment.invisibleGroupSize(at, this.seq)) - 1;
      at = this.direction > 0 ? (at | within) + 1 : (at & ~within) - 1;
    }
    this.position = at;
    this.ended = u32(at) >= segment.count;
    if (!this.ended) this.setEntry(segment.at(at).visibleAt(this.seq).entry);
  }

  advance(): void {
    this.seekVisible(this.position + this.direction);
  }

  seekFirst(gte: usize, gteLength: u32): void {
    this.direction = 1;
    this.seekVisible(this.segment.countBelow(gte, gteLength));
  }

  seekLast(lt: usize, ltLength: u32): void {
    this.direction = -1;
    this.seekVisible(this.segment.countBelow(lt, ltLength) - 1);
  }
}
