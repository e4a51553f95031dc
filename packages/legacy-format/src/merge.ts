import type { TreeEntry } from '@slicedb/encoding';

export type Source = () => TreeEntry | undefined;

interface Head {
  entry: TreeEntry;
  source: Source;
  rank: number;
}

/** Merges sorted sources. If several have the same key, the one that comes first in `sources` wins. */
export function merge(sources: Source[], reverse: boolean): Source {
  if (sources.length === 1) return sources[0];
  const precedes = ({ entry: a, rank }: Head, { entry: b, rank: otherRank }: Head): boolean => {
    if (rank < otherRank) return reverse ? a.key >= b.key : a.key <= b.key;
    return reverse ? a.key > b.key : a.key < b.key;
  };

  // A sorted array is a valid binary heap, so sorting is enough to build it.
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

  // The sources advance only when the next entry is requested, because a scan often stops after the first entry.
  let given: TreeEntry | undefined;
  return () => {
    while (heap.length > 0 && heap[0].entry.key === given?.key) advance();
    given = heap.length > 0 ? heap[0].entry : undefined;
    return given;
  };
}
