// Typed arrays, Buffers and DataViews are exported as the base64 of their bytes, which keeps every bit of a float.
import { invalid, show, TYPED_ARRAYS } from '@slicedb/encoding';

interface ViewType {
  elementBytes: number;
  over(memory: ArrayBuffer): ArrayBufferView;
}

const VIEW_TYPES = new Map<string, ViewType>([
  ...Object.entries(TYPED_ARRAYS).map(([name, Kind]): [string, ViewType] => [
    name,
    {
      elementBytes: Kind.BYTES_PER_ELEMENT,
      over: (memory) => new Kind(memory, 0, memory.byteLength / Kind.BYTES_PER_ELEMENT),
    },
  ]),
  ['Buffer', { elementBytes: 1, over: (memory) => Buffer.from(memory) }],
  ['DataView', { elementBytes: 1, over: (memory) => new DataView(memory) }],
]);

export const isViewType = (type: string): boolean => VIEW_TYPES.has(type);

export const viewTypeOf = (view: ArrayBufferView): string =>
  Buffer.isBuffer(view) ? 'Buffer' : Reflect.get(view, Symbol.toStringTag);

export const base64Of = ({ buffer, byteOffset, byteLength }: ArrayBufferView, start?: number, end?: number): string =>
  Buffer.from(buffer, byteOffset, byteLength).toString('base64', start, end);

export function fromBase64(type: string, content: unknown): Buffer {
  const bytes = typeof content === 'string' ? Buffer.from(content, 'base64') : undefined;
  // Buffer.from skips invalid characters, so check that the bytes encode back to the same text.
  if (bytes && bytes.toString('base64') === content) return bytes;
  throw invalid(`$${type} takes its bytes in base64 with padding, and not ${show(content)}`);
}

/** Returns a view of the given type over a copy of the concatenated pieces. */
export function viewOf(type: string, pieces: Buffer[]): ArrayBufferView {
  const kind = VIEW_TYPES.get(type);
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (!kind || length % kind.elementBytes !== 0) throw invalid(`${length} bytes do not make a whole ${type}`);
  const bytes = new Uint8Array(length);
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return kind.over(bytes.buffer);
}
