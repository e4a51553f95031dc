import type { TreeEntry } from '@slicedb/encoding';

export type Source = () => TreeEntry | undefined;

interface Head {
  entry: TreeEntry;
  source: Source;
  rank: number;
}

/** Merges sorted sources. Where several have a key, the earliest of them counts. */
export function merge(sources: Source[], reverse: boolean): Source {
  if (sources.length === 1) return sources[0];
  const precedes = ({ entry: a, rank }: Head, { entry: b, rank: otherRank }: Head): boolean => {
    if (rank < otherRank) return reverse ? a.key >= b.key : a.key <= b.key;
    return reverse ? a.key > b.key : a.key < b.key;
  };

  // A binary heap. A sorted array is one.
  const heap: Head[] = [];
  for (const [rank, source] of sources.entries()) {
    const entry = source();
    if (entry) heap.push({ entry, source, rank });
  }
  heap.sort((a, b) => (precedes(a, b) ? -1 : 1));

  function advance(): void {
    const entry = heap[0].source();
    const moved = entry ? heap[0] : heap.pop();
    if (!moved || heap.length === 0) return;
    if (entry) moved.entry = entry;
    let hole = 0;
    for (let child = 1; child < heap.length; child = 2 * hole + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (precedes(moved, heap[child])) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = moved;
  }

  // The sources move on only when the next entry is wanted, since a scan often stops after the first.
  let given: TreeEntry | undefined;
  return () => {
    while (heap.length > 0 && heap[0].entry.key === given?.key) advance();
    given = heap.length > 0 ? heap[0].entry : undefined;
    return given;
  };
}
