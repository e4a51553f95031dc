/** A set of line numbers, as a bitmap. It is a plain object so that it can be sent to another thread. */
export interface LineSet {
  bits: Uint8Array;
}

export const emptyLineSet = (): LineSet => ({ bits: new Uint8Array(0) });

export const hasLine = ({ bits }: LineSet, line: number): boolean =>
  line >>> 3 < bits.length && (bits[line >>> 3] & (1 << (line & 7))) !== 0;

export function addLine(set: LineSet, line: number): void {
  const at = line >>> 3;
  if (at >= set.bits.length) {
    const grown = new Uint8Array(Math.max(at + 1, set.bits.length * 2));
    grown.set(set.bits);
    set.bits = grown;
  }
  set.bits[at] |= 1 << (line & 7);
}
