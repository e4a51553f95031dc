/** What the `'tuple'` binding stores. Types sort in this order. */
export type Key = null | boolean | number | bigint | string | Date | Uint8Array | readonly Key[];

/** Turns a key or value into bytes and back. The name is stored, and must be the same at each opening. */
export interface Binding<T> {
  name: string;
  encode(value: T): Uint8Array;
  decode(bytes: Uint8Array): T;
}
