/**
 * Returns the first index for which `isBelow` is false, or `count` if there is none. It is a binary search, so
 * `isBelow` must be true for all indexes before that one and false for all after it.
 */
export function firstNotBelow(count: number, isBelow: (place: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBelow(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
