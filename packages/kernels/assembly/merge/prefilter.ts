// The constraint prefilter picks out the few entries of a load that may violate a constraint (the candidates), so that
// JavaScript has to check only those. It selects whole groups. A group is the entries with the same key or, with
// `byTuple`, the index entries whose keys start with the same tuple (the secondary key).
import { Bytes } from '../bytes';
import { appendKey, Source } from '../entry';
import { Stack } from '../runs/stack';
import { tupleLength } from '../tuple';
import { MergeIterator } from './iterator';

@unmanaged
export class Prefilter {
  /**
   * The candidates, as an entry batch with empty values. JavaScript reads this field by offset, so it must stay first.
   */
  candidates: Bytes = new Bytes();
  byTuple: bool = false;
  /** Whether every group is a candidate. */
  takesAll: bool = false;
  /**
   * Whether a group is a candidate if it has more than one entry, or if a stored key starts with its tuple. Without
   * `byTuple`, a group whose key is already stored is a candidate in any case.
   */
  takesClashes: bool = false;
  /**
   * For a foreign key, the parent database's `Stack` on each slice. A group is a candidate if its tuple is not a key in
   * any of these stacks. An empty list turns this check off.
   */
  parents: Bytes = new Bytes();

  /** The length of the current group's tuple. */
  groupLength: u32 = u32.MAX_VALUE;
  isCandidate: bool = false;
  /** The current group's first entry, saved in case a second entry makes the group a candidate. */
  first: Bytes = new Bytes();

  private isOrphan(key: usize): bool {
    for (let at = this.parents.start; at < this.parents.end; at += 4) {
      if (load<Stack>(at).has(key, this.groupLength)) return false;
    }
    return this.parents.length > 0;
  }

  /** Starts a new group at `entry`, and returns whether it may clash with a stored key or has no parent. */
  private beginTuple(entry: Source, beneath: Stack | null): bool {
    this.groupLength = tupleLength(entry.key);
    if (this.takesClashes && beneath !== null && beneath.mayHavePrefix(entry.key, this.groupLength)) return true;
    return this.isOrphan(entry.key);
  }

  /** Examines the iterator's current entry. `isStored` says whether its key is live in `beneath`. */
  examine(iterator: MergeIterator, beneath: Stack | null, isStored: bool): void {
    if (this.byTuple && iterator.repeated) return;
    const entry = iterator.current;
    const valueLength = min(entry.valueLength, 0);
    // No tuple is a prefix of another, so a key is in the same group if it shares at least `groupLength` bytes.
    if (this.byTuple ? iterator.shared < this.groupLength : !iterator.repeated) {
      this.isCandidate = (this.byTuple ? this.beginTuple(entry, beneath) : isStored) || this.takesAll;
      this.first.length = 0;
      if (!this.isCandidate && this.takesClashes) appendKey(this.first, entry, valueLength, 0);
    } else if (!this.isCandidate && this.takesClashes) {
      this.isCandidate = true;
      this.candidates.append(this.first.start, this.first.length);
    }
    if (this.isCandidate) appendKey(this.candidates, entry, valueLength, 0);
  }
}

export function newPrefilter(byTuple: bool, takesAll: bool, takesClashes: bool): Prefilter {
  const prefilter = new Prefilter();
  prefilter.byTuple = byTuple;
  prefilter.takesAll = takesAll;
  prefilter.takesClashes = takesClashes;
  return prefilter;
}

export function addParent(prefilter: Prefilter, stack: Stack): void {
  prefilter.parents.push(changetype<u32>(stack));
}

export function freePrefilter(prefilter: Prefilter): void {
  prefilter.candidates.free();
  prefilter.parents.free();
  prefilter.first.free();
  heap.free(changetype<usize>(prefilter));
}
