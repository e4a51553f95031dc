import type { Contention, Mutation, TableLock, TreeId } from '@slicedb/core';
import { type ByteString, compareKeys, firstNotBelow, type KeyRange, onlyKey } from '@slicedb/encoding';

interface TreeReads {
  keys: Set<ByteString>;
  ranges: KeyRange[];
}

/** Sorts ranges, and merges those that overlap. */
function disjoint(ranges: KeyRange[]): KeyRange[] {
  const joined: KeyRange[] = [];
  for (const { gte, lt } of ranges.sort((a, b) => compareKeys(a.gte, b.gte))) {
    const last = joined.at(-1);
    if (!last || last.lt < gte) joined.push({ gte, lt });
    else if (last.lt < lt) last.lt = lt;
  }
  return joined;
}

function includes(ranges: KeyRange[], key: ByteString): boolean {
  const at = firstNotBelow(ranges.length, (place) => ranges[place].lt <= key);
  return at < ranges.length && ranges[at].gte <= key;
}

/** The keys and ranges that a priority lease protects from other writers. */
export class GuardedReads {
  readonly trees = new Map<TreeId, TreeReads>();
  readonly #width: Contention['width'];

  constructor({ reads, width }: Contention) {
    this.#width = width;
    const of = (tree: TreeId): TreeReads => {
      const known = this.trees.get(tree) ?? { keys: new Set(), ranges: [] };
      this.trees.set(tree, known);
      return known;
    };
    for (const { points, ranges } of reads) {
      for (const { tree, key } of points) of(tree).keys.add(key);
      for (const { tree, range } of ranges) of(tree).ranges.push(range);
    }
    for (const tree of this.trees.values()) tree.ranges = disjoint(tree.ranges);
  }

  isChangedBy({ tree, key }: Mutation): boolean {
    const reads = this.trees.get(tree);
    if (this.#width !== 'keys') return this.#width === 'store' || reads !== undefined;
    return reads !== undefined && (reads.keys.has(key) || includes(reads.ranges, key));
  }

  /** Returns true if a load with this lock may write what is guarded. */
  isChangedByLoad({ writes, keys }: TableLock): boolean {
    if (this.#width === 'store') return true;
    return writes.some((tree) => {
      const [reads, written] = [this.trees.get(tree), keys?.get(tree)];
      if (!reads || !written || this.#width === 'trees') return reads !== undefined;
      return [...Array.from(reads.keys, onlyKey), ...reads.ranges].some((range) => written.hasAnyIn(range));
    });
  }
}
