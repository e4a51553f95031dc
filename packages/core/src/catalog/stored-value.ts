import { NOT_FLAT, type ValueCodec } from '@slicedb/encoding';
import { fieldAt, ownField } from './field-path.ts';

/** A record as key creators see it. It is decoded only if a function wants it, or a field cannot be read from its bytes. */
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
