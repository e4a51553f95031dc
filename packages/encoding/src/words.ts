// Keys and records are mostly tens of bytes long. At that size a call into native code costs more than the work, and a
// loop over single bytes several times as much as one over 32-bit words, so the hot paths use these.

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

export const bytesIn = (view: DataView, start: number, end: number): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset + start, end - start);

const LONGEST_LOOP = 256;

/** Gives the position after the last byte written. The two places must not overlap. */
export function copyWords(source: DataView, start: number, end: number, target: DataView, at: number): number {
  const length = end - start;
  if (length < 4) {
    for (let i = 0; i < length; i++) target.setUint8(at + i, source.getUint8(start + i));
  } else if (length <= LONGEST_LOOP) {
    for (let i = 0; i < length - 4; i += 4) target.setInt32(at + i, source.getInt32(start + i, true), true);
    target.setInt32(at + length - 4, source.getInt32(end - 4, true), true);
  } else {
    bytesIn(target, at, at + length).set(bytesIn(source, start, end));
  }
  return at + length;
}

/** How many of the first `length` bytes of `a` are also at `bStart` in `b`. */
export function sharedLength(a: DataView, b: DataView, bStart: number, length: number): number {
  let shared = 0;
  for (; shared + 4 <= length; shared += 4) {
    const difference = a.getInt32(shared) ^ b.getInt32(bStart + shared);
    if (difference !== 0) return shared + (Math.clz32(difference) >>> 3);
  }
  while (shared < length && a.getUint8(shared) === b.getUint8(bStart + shared)) shared++;
  return shared;
}

/** Memory that is used again and again, and grows when it must. */
export class Scratch {
  bytes: Buffer;
  view: DataView;
  size: number;

  constructor(size: number) {
    this.bytes = Buffer.allocUnsafe(size);
    this.view = viewOf(this.bytes);
    this.size = size;
  }

  /** Makes room for `size` bytes, keeps the first `keep`, and gives the view. */
  reserve(size: number, keep: number): DataView {
    if (size > this.size) this.#grow(size + (size >>> 2), keep);
    return this.view;
  }

  #grow(size: number, keep: number): void {
    const grown = Buffer.allocUnsafe(size);
    this.bytes.copy(grown, 0, 0, keep);
    this.bytes = grown;
    this.view = viewOf(grown);
    this.size = size;
  }
}

/** Remembers the view of the last buffer, for callers that are mostly given the same one. */
export class ViewCache {
  #bytes: Uint8Array | undefined;
  #view: DataView = new DataView(new ArrayBuffer(0));

  of(bytes: Uint8Array): DataView {
    if (bytes !== this.#bytes) {
      this.#bytes = bytes;
      this.#view = viewOf(bytes);
    }
    return this.#view;
  }
}
