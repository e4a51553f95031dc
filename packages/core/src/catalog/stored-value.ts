import { NOT_FLAT, type ValueCodec } from '@slicedb/encoding';

/** Own fields only, so that a field named `constructor` is not found in every record. */
export const ownField = (value: unknown, name: string): unknown =>
  typeof value === 'object' && value !== null && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/** A record as key creators see it. */
export interface RecordSource {
  readonly value: unknown;
  field(name: string): unknown;
}

export class GivenValue implements RecordSource {
  readonly value: unknown;

  constructor(value: unknown) {
    this.value = value;
  }

  field(name: string): unknown {
    return ownField(this.value, name);
  }
}

/** It is decoded only if a function wants it, or a field cannot be read from its bytes. */
export class StoredValue implements RecordSource {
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

  field(name: string): unknown {
    const found = this.#value === undefined ? this.#codec.flatField(this.#bytes, name) : NOT_FLAT;
    return found === NOT_FLAT ? ownField(this.value, name) : found;
  }
}
