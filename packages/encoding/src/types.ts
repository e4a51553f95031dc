/**
 * A key that the `'tuple'` binding can store. Keys of different types sort in the order in which the types are listed.
 */
export type Key = null | boolean | number | bigint | string | Date | Uint8Array | readonly Key[];

/** A custom encoding that converts keys or values to bytes and back. */
export interface Binding<T> {
  /** Identifies the encoding. The name is stored with the database, and must be the same each time it is opened. */
  name: string;
  /** Converts a key or value to bytes. Keys sort in the order of these bytes. */
  encode(value: T): Uint8Array;
  /** Converts the bytes that `encode` returned back to the key or value. */
  decode(bytes: Uint8Array): T;
}
