import { isRangeTree, type ReadSet, type TreeId } from '@slicedb/core';
import { type ByteString, justAfter, type KeyRange, leadingTuple, withPrefix } from '@slicedb/encoding';
import { FingerprintSet } from './fingerprint-set.ts';

/** In a tree that is read by ranges, all the entries of one key share a lock. */
const lockedPart = (tree: TreeId, key: ByteString): ByteString => (isRangeTree(tree) ? leadingTuple(key) : key);

/** Returns the reads that these locks stand for, in the form that validation takes. */
export function readsOf({ points, ranges }: ReadSet): ReadSet {
  const prefixes = points
    .filter(({ tree }) => isRangeTree(tree))
    .map(({ tree, key, bucket }) => ({ tree, range: withPrefix(key), bucket }));
  return { points: points.filter(({ tree }) => !isRangeTree(tree)), ranges: [...ranges, ...prefixes] };
}

/** The keys and ranges that a large delete has locked. There may be millions of keys, but only a few ranges. */
export class KeyLocks {
  readonly #keys = new FingerprintSet();
  readonly #ranges: ReadSet['ranges'] = [];
  readonly #trees = new Set<TreeId>();
  readonly #maxBytes: number;

  /** Beyond `maxBytes`, the locks escalate: every key of their trees then counts as locked. */
  constructor(maxBytes: number) {
    this.#maxBytes = maxBytes;
  }

  get bytes(): number {
    return this.#keys.bytes;
  }

  get #isEscalated(): boolean {
    return this.#keys.bytes > this.#maxBytes;
  }

  add({ points, ranges }: ReadSet): void {
    this.#ranges.push(...ranges);
    for (const { tree, key } of points) {
      this.#trees.add(tree);
      if (!this.#isEscalated) this.#keys.add(tree, lockedPart(tree, key));
    }
  }

  covers(tree: TreeId, key: ByteString): boolean {
    for (const locked of this.#ranges)
      if (locked.tree === tree && locked.range.gte <= key && key < locked.range.lt) return true;
    return this.#trees.has(tree) && (this.#isEscalated || this.#keys.has(tree, lockedPart(tree, key)));
  }

  /** Returns false if the range is one record that is not locked, which the delete therefore cannot have changed. */
  mayHaveChanged(tree: TreeId, { gte, lt }: KeyRange): boolean {
    return isRangeTree(tree) || lt !== justAfter(gte) || this.covers(tree, gte);
  }
}
