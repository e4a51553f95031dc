import { NOT_FLAT, type ValueCodec } from '@slicedb/encoding';
import { fieldAt, ownField } from './field-path.ts';

/**
 * An encoded record, as index maintenance reads it. It is decoded only if a key creator function needs the value, or if
 * a field cannot be read straight from the bytes.
 */
export class StoredValue {
  readonly #codec: ValueCodec;
  readonly #bytes: Buffer;
  #value: unknown;

  constructor(codec: ValueCodec, bytes: Buffer) {
    this.#codec = codec;
    this.#bytes = bytes;
  }

  get value(): unknown {
    this.#value ??= this.#codec.decode(this.#bytes);
    return this.#value;
  }

  /** With `followsDots`, the name may be a path into nested objects. */
  field(name: string, followsDots = false): unknown {
    if (followsDots && name.includes('.')) return fieldAt(this.value, name);
    const found = this.#value === undefined ? this.#codec.flatField(this.#bytes, name) : NOT_FLAT;
    return found === NOT_FLAT ? ownField(this.value, name) : found;
  }
}
