import { type ByteString, firstNotBelow, type KeyRange, toBytes } from '@slicedb/encoding';

interface KeyPage {
  keys: Buffer;
  ends: Uint32Array;
  last: ByteString;
}

/** A large sorted set of keys, kept in buffers outside the JavaScript heap. */
export class SortedKeys {
  bytes = 0;
  readonly pages: KeyPage[] = [];

  /** Appends keys, which must be in ascending order and greater than all earlier ones. */
  add(keys: ByteString[]): void {
    if (keys.length === 0) return;
    let end = 0;
    const ends = new Uint32Array(keys.length);
    for (const [i, key] of keys.entries()) {
      end += key.length;
      ends[i] = end;
    }
    this.addPage(toBytes(keys.join('')), ends);
  }

  /** Appends a page that was taken from the `pages` of another `SortedKeys`. */
  addPage(keys: Buffer, ends: Uint32Array): void {
    this.pages.push({ keys, ends, last: keys.toString('latin1', ends.at(-2) ?? 0) });
    this.bytes += keys.length + ends.byteLength;
  }

  hasAnyIn({ gte, lt }: KeyRange): boolean {
    const { pages } = this;
    const page = pages.at(firstNotBelow(pages.length, (place) => pages[place].last < gte));
    if (!page) return false;
    const keyAt = (place: number): ByteString =>
      page.keys.toString('latin1', page.ends[place - 1] ?? 0, page.ends[place]);
    return keyAt(firstNotBelow(page.ends.length, (place) => keyAt(place) < gte)) < lt;
  }
}
