// Picks out the few entries of a load that may break a rule, so that JavaScript need judge only those.
// It takes or leaves whole groups: the entries with one key, or those whose keys begin with one tuple.
import { Bytes } from '../bytes';
import { appendKey, Source } from '../entry';
import { Stack } from '../runs/stack';
import { tupleLength } from '../tuple';
import { MergeIterator } from './iterator';

@unmanaged
export class Prefilter {
  /** An entry batch with empty values. JavaScript reads this first field. */
  candidates: Bytes = new Bytes();
  byTuple: bool = false;
  takesAll: bool = false;
  /** Whether a group of more than one entry is suspect, and one that meets stored entries. */
  takesClashes: bool = false;
  /** Stacks, if any. A group is suspect unless one of them has its tuple as a key. */
  parents: Bytes = new Bytes();

  groupLength: u32 = u32.MAX_VALUE;
  isCandidate: bool = false;
  /** The group's first entry, while it may still turn out suspect. */
  first: Bytes = new Bytes();

  private isOrphan(key: usize): bool {
    for (let at = this.parents.start; at < this.parents.end; at += 4) {
      if (load<Stack>(at).has(key, this.groupLength)) return false;
    }
    return this.parents.length > 0;
  }

  private beginTuple(entry: Source, beneath: Stack | null): bool {
    this.groupLength = tupleLength(entry.key);
    if (this.takesClashes && beneath !== null && beneath.mayHavePrefix(entry.key, this.groupLength)) return true;
    return this.isOrphan(entry.key);
  }

  /** `isStored` says that `beneath` has the entry's key. */
  see(iterator: MergeIterator, beneath: Stack | null, isStored: bool): void {
    if (this.byTuple && iterator.repeated) return;
    const entry = iterator.current;
    const valueLength = min(entry.valueLength, 0);
    // No tuple is a prefix of another, so a key that shares all of the group's has it.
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
