import { Gap, type Mutation, type TreeId } from '@slicedb/core';
import type { KeyRange } from '@slicedb/encoding';

/** For each tree, a stretch of deleted keys that holds for every view from some commit on. */
export class Gaps {
  readonly #byTree = new Map<TreeId, { gap: Gap; since: number }>();

  skip(tree: TreeId, range: KeyRange, seq: number): KeyRange {
    const known = this.#byTree.get(tree);
    return known && known.since <= seq ? known.gap.skip(range) : range;
  }

  /** `seq` is the newest accepted commit, so every later write passes through `written`. */
  found(tree: TreeId, { gte, lt }: KeyRange, seq: number): void {
    const gap = new Gap();
    gap.found(gte, lt);
    this.#byTree.set(tree, { gap, since: seq });
  }

  written({ tree, key, value }: Mutation): void {
    if (value && this.#byTree.size > 0) this.#byTree.get(tree)?.gap.filled(key);
  }

  clear(): void {
    this.#byTree.clear();
  }
}
