import type { ByteString } from '@slicedb/encoding';

/** Merges sequences that are in key order. Of two items with the same key, that of the earlier sequence comes first. */
export function* mergeSorted<T extends { key: ByteString }>(sequences: Iterable<T>[]): Generator<T> {
  if (sequences.length <= 1) return yield* sequences[0] ?? [];
  const half = sequences.length >>> 1;
  const [first, second] = [mergeSorted(sequences.slice(0, half)), mergeSorted(sequences.slice(half))];
  for (let [a, b] = [first.next(), second.next()]; !a.done || !b.done; ) {
    if (!a.done && (b.done || a.value.key <= b.value.key)) {
      yield a.value;
      a = first.next();
    } else {
      yield b.value;
      b = second.next();
    }
  }
}
