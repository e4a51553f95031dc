import { types } from 'node:util';
import { toByteString, toBytes } from './byte-string.ts';
import type { StoredEntry } from './entry-batch.ts';
import { invalid, messageOf, type Owner } from './errors.ts';
import { SHAPED } from './flat-pack.ts';
import { NOT_FLAT, shapeIdAt, unpackFlatField } from './flat-unpack.ts';
import { customBytes, inContext } from './key-codec.ts';
import { MAX_VALUE_BYTES } from './limits.ts';
import { packValue, unpackValue } from './msgpack.ts';
import { PackedBytes, PackedEntry } from './packed-entry.ts';
import { asPlainData, refuseLossyJson, valueTooLarge } from './plain-data.ts';
import type { DatabaseShapes, Shape } from './shapes.ts';
import { show } from './show.ts';
import { decodeTuple, encodeTuple } from './tuple.ts';
import type { Binding } from './types.ts';

export type ValueKind = 'msgpack' | 'tuple' | 'bytes' | 'utf8' | 'json' | 'custom';

/** The bindings (value encodings) whose decoded values do not include a fixed-length record's padding. */
const HIDE_PADDING: readonly ValueKind[] = ['msgpack', 'tuple', 'json'];

export interface ValueFormat {
  kind: ValueKind;
  owner: Owner;
  shapes: DatabaseShapes;
  /**
   * Whether equal values must encode to equal bytes, as a database with sorted duplicates requires. If so, shapes
   * (shapes.ts) are not used, because the bytes would depend on how full the shape catalog is.
   */
  canonical: boolean;
  /** The byte that pads a value in a fixed-length record, or undefined if records have no fixed length. */
  pad: number | undefined;
  custom(): Binding<unknown>;
}

function copyOf(bytes: Uint8Array | string): Buffer {
  if (bytes.length > MAX_VALUE_BYTES) throw valueTooLarge();
  return Buffer.from(bytes);
}

function toJson(value: unknown): string {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch (error) {
    throw invalid(`the value has no JSON form (${messageOf(error)})`);
  }
  if (text === undefined) throw invalid(`${show(value)} has no JSON form`);
  return text.includes('{}') ? JSON.stringify(value, refuseLossyJson) : text;
}

function toTuple(value: unknown): Buffer {
  const bytes = toBytes(encodeTuple(value));
  // Called only as a check: it throws for an array or Date with named fields, which the tuple would lose.
  asPlainData(value);
  return bytes;
}

/** Encodes and decodes the values of a database. In both directions, the result shares no memory with the input. */
export class ValueCodec {
  readonly kind: ValueKind;
  readonly #format: ValueFormat;

  constructor(format: ValueFormat) {
    this.kind = format.kind;
    this.#format = format;
  }

  encode(value: unknown): Buffer {
    const custom = this.kind === 'custom' ? this.#format.custom() : undefined;
    try {
      const bytes = custom ? copyOf(customBytes(custom, value)) : this.#encodeBuiltIn(value);
      if (bytes.length > MAX_VALUE_BYTES) throw valueTooLarge();
      return bytes;
    } catch (error) {
      throw inContext(this.#format.owner, error);
    }
  }

  #encodeBuiltIn(value: unknown): Buffer {
    if (value === undefined) throw invalid('a value cannot be undefined; store null, or delete the key');
    switch (this.kind) {
      case 'msgpack':
        return packValue(value, this.#format.canonical ? undefined : this.#format.shapes);
      case 'tuple':
        return toTuple(value);
      case 'json':
        return copyOf(toJson(value));
      case 'utf8':
        if (typeof value === 'string' && value.isWellFormed()) return copyOf(value);
        throw invalid(`a value is a well-formed string, and ${show(value)} is not`);
      default:
        if (types.isUint8Array(value)) return copyOf(value);
        throw invalid(`a value is a Uint8Array, and ${show(value)} is not`);
    }
  }

  decode(bytes: Buffer): unknown {
    const { shapes, pad } = this.#format;
    switch (this.kind) {
      case 'msgpack':
        return unpackValue(new PackedBytes(bytes), 0, bytes.length, shapes.all, pad !== undefined);
      case 'tuple':
        return decodeTuple(toByteString(bytes));
      case 'json':
        return JSON.parse(bytes.toString('utf8', 0, pad === 0 && bytes.includes(0) ? bytes.indexOf(0) : bytes.length));
      case 'utf8':
        return bytes.toString();
      case 'bytes':
        return new Uint8Array(bytes);
      case 'custom':
        return this.#format.custom().decode(new Uint8Array(bytes));
    }
  }

  /** Decodes an entry's value. A `PackedEntry` is decoded in place, which saves creating a buffer for its `value`. */
  decodeEntry(entry: StoredEntry): unknown {
    if (this.kind !== 'msgpack' || !(entry instanceof PackedEntry)) return this.decode(entry.value);
    return unpackValue(
      entry.page,
      entry.valueAt,
      entry.valueEnd,
      this.#format.shapes.all,
      this.#format.pad !== undefined,
    );
  }

  /** Decodes one field of a stored record without decoding the rest. Returns `NOT_FLAT` if that is not possible. */
  flatField(bytes: Buffer, name: string): unknown {
    const shape = this.shapeOf(bytes);
    return shape ? unpackFlatField(bytes, shape, name) : NOT_FLAT;
  }

  shapeOf(bytes: Buffer): Shape | undefined {
    return this.kind === 'msgpack' && bytes[0] === SHAPED
      ? this.#format.shapes.all.byId(shapeIdAt(bytes, 0))
      : undefined;
  }

  /**
   * Returns whether a stored value equals an encoded one. Padding is ignored for the bindings that hide it on reads.
   */
  matches(stored: Buffer, bytes: Buffer): boolean {
    const { pad } = this.#format;
    // Equal values can differ in whether they have a shape, if one was encoded while the shape catalog was full. In
    // that case, encode both again without shapes and compare the results.
    if (this.kind === 'msgpack' && (stored[0] === SHAPED) !== (bytes[0] === SHAPED)) {
      return packValue(this.decode(stored), undefined).equals(packValue(this.decode(bytes), undefined));
    }
    if (pad === undefined || !HIDE_PADDING.includes(this.kind)) return stored.equals(bytes);
    return (
      stored.subarray(0, bytes.length).equals(bytes) && stored.subarray(bytes.length).every((byte) => byte === pad)
    );
  }
}
