/** What the `'tuple'` binding stores. Types sort in this order. */
export type Key = null | boolean | number | bigint | string | Date | Uint8Array | readonly Key[];

/** Turns a key or value into bytes and back. */
export interface Binding<T> {
  /** It is stored, and must be the same at each opening. */
  name: string;
  /** Keys sort by the bytes that it gives. */
  encode(value: T): Uint8Array;
  /** Gives back what `encode` was given. */
  decode(bytes: Uint8Array): T;
}
