// Picks out the few entries of a load that may break a rule, so that JavaScript need judge only those.
// It takes or leaves whole groups: the entries with one key, or those whose keys begin with one tuple.
import { Bytes } from '../bytes';
import { appendKey, Source } from '../entry';
import { Stack } from '../runs/stack';
import { tupleLength } from '../tuple';
import { Merge } from './merge';

@unmanaged
export class Sieve {
  /** An entry batch with empty values. JavaScript reads this first field. */
  suspects: Bytes = new Bytes();
  byTuple: bool = false;
  takesAll: bool = false;
  /** Whether a group of more than one entry is suspect, and one that meets stored entries. */
  takesClashes: bool = false;
  /** Stacks, if any. A group is suspect unless one of them has its tuple as a key. */
  parents: Bytes = new Bytes();

  groupLength: u32 = u32.MAX_VALUE;
  isSuspect: bool = false;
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
  see(merge: Merge, beneath: Stack | null, isStored: bool): void {
    if (this.byTuple && merge.repeated) return;
    const entry = merge.current;
    const valueLength = min(entry.valueLength, 0);
    // No tuple is a prefix of another, so a key that shares all of the group's has it.
    if (this.byTuple ? merge.shared < this.groupLength : !merge.repeated) {
      this.isSuspect = (this.byTuple ? this.beginTuple(entry, beneath) : isStored) || this.takesAll;
      this.first.length = 0;
      if (!this.isSuspect && this.takesClashes) appendKey(this.first, entry, valueLength, 0);
    } else if (!this.isSuspect && this.takesClashes) {
      this.isSuspect = true;
      this.suspects.append(this.first.start, this.first.length);
    }
    if (this.isSuspect) appendKey(this.suspects, entry, valueLength, 0);
  }
}

export function newSieve(byTuple: bool, takesAll: bool, takesClashes: bool): Sieve {
  const sieve = new Sieve();
  sieve.byTuple = byTuple;
  sieve.takesAll = takesAll;
  sieve.takesClashes = takesClashes;
  return sieve;
}

export function addParent(sieve: Sieve, stack: Stack): void {
  sieve.parents.push(changetype<u32>(stack));
}

export function freeSieve(sieve: Sieve): void {
  sieve.suspects.free();
  sieve.parents.free();
  sieve.first.free();
  heap.free(changetype<usize>(sieve));
}
