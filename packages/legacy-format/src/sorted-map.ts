import { type ByteString, compareKeys, type KeyRange } from '@slicedb/encoding';
import sortedBtree from 'sorted-btree';

// The package is CommonJS with a default export, which Node and bundlers unwrap differently.
const BTree: typeof sortedBtree.default = sortedBtree.default ?? sortedBtree;

export type SortedMap<V> = InstanceType<typeof BTree<ByteString, V>>;

export const newSortedMap = <V>(): SortedMap<V> => new BTree<ByteString, V>(undefined, compareKeys);

/**
 * Returns a function that returns the next value in the range, or undefined at its end. The map must not change
 * meanwhile.
 */
export function walkSortedMap<V>(map: SortedMap<V>, range: KeyRange, reverse?: boolean): () => V | undefined {
  const pairs = reverse ? map.entriesReversed(range.lt, [], true) : map.entries(range.gte, []);
  return () => {
    const { done, value: pair } = pairs.next();
    return done || (reverse ? pair[0] < range.gte : pair[0] >= range.lt) ? undefined : pair[1];
  };
}
