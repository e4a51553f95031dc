import { Source } from '../entry';
import { Segment } from './segment';

let leaps: u32 = 0;

/** How many steps cursors have taken over keys that their views cannot see. */
export function leapCount(): u32 {
  return leaps;
}

/** Walks one segment of a memtable, as a view at `seq` has it. */
@unmanaged
export class MemoryCursor extends Source {
  seq: f64 = 0;
  segment: Segment = changetype<Segment>(0);
  position: i32 = 0;
  /** 1 or -1. */
  direction: i32 = 0;

  /** Goes to the first key from `position` on that the view has. */
  private settle(position: i32): void {
    const segment = this.segment;
    let at = position;
    for (; u32(at) < segment.count && segment.at(at).seq > this.seq; leaps++) {
      const within = i32(segment.unseenAround(at, this.seq)) - 1;
      at = this.direction > 0 ? (at | within) + 1 : (at & ~within) - 1;
    }
    this.position = at;
    this.ended = u32(at) >= segment.count;
    if (!this.ended) this.standAt(segment.at(at).visibleAt(this.seq).entry);
  }

  advance(): void {
    this.settle(this.position + this.direction);
  }

  seekFirst(gte: usize, gteLength: u32): void {
    this.direction = 1;
    this.settle(this.segment.countBelow(gte, gteLength));
  }

  seekLast(lt: usize, ltLength: u32): void {
    this.direction = -1;
    this.settle(this.segment.countBelow(lt, ltLength) - 1);
  }
}
