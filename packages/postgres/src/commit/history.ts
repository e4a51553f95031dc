// What recent rounds wrote. Checking reads against it, in commit order, is what makes transactions serializable.
import { type Mutation, newSortedMap, type ReadSet, type SortedMap, type TreeId, walkSortedMap } from '@slicedb/core';
import { BatchWriter, type ByteString, type KeyRange, readBatch } from '@slicedb/encoding';
import { keyStart } from '../server/columns.ts';

/** No key is empty, so this stands for all of a tree. */
const WHOLE_TREE: ByteString = '';
/** A change that writes more than this many bytes of keys to a tree counts as writing all of it. */
const MOST_KEY_BYTES = 2 ** 20;

/** The starts of the keys that a change writes, as an entry batch. Being coarse can add conflicts, but hides none. */
export function footprintOf(writes: Mutation[], wholeTrees: TreeId[]): Buffer {
  const keyBytes = new Map<TreeId, number>();
  for (const { tree, key } of writes) keyBytes.set(tree, (keyBytes.get(tree) ?? 0) + keyStart(key).length);
  const whole = new Set(wholeTrees);
  for (const [tree, bytes] of keyBytes) if (bytes > MOST_KEY_BYTES) whole.add(tree);

  const footprint = new BatchWriter();
  for (const tree of whole) footprint.add(tree, WHOLE_TREE, 0, undefined);
  for (const { tree, key } of writes) if (!whole.has(tree)) footprint.add(tree, keyStart(key), 0, undefined);
  return footprint.take();
}

export class History {
  /** By tree and key, the last version that wrote it. */
  readonly #trees = new Map<TreeId, SortedMap<number>>();

  /** Takes the rounds in their order. */
  add(version: number, footprint: Buffer): void {
    for (const { tree, key } of readBatch(footprint)) {
      const written = this.#trees.get(tree) ?? newSortedMap<number>();
      this.#trees.set(tree, written);
      written.set(key, version);
    }
  }

  invalidates({ points, ranges }: ReadSet, since: number): boolean {
    const wrote = (tree: TreeId, key: ByteString): boolean => (this.#trees.get(tree)?.get(key) ?? 0) > since;
    return (
      points.some(({ tree, key }) => wrote(tree, WHOLE_TREE) || wrote(tree, keyStart(key))) ||
      ranges.some(({ tree, range }) => wrote(tree, WHOLE_TREE) || this.#wroteIn(tree, range, since))
    );
  }

  #wroteIn(tree: TreeId, { gte, lt }: KeyRange, since: number): boolean {
    const written = this.#trees.get(tree);
    if (!written) return false;
    const next = walkSortedMap(written, { gte: keyStart(gte), lt });
    for (let version = next(); version !== undefined; version = next()) if (version > since) return true;
    return false;
  }
}
