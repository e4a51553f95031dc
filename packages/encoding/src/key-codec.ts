import { types } from 'node:util';
import type { ByteString } from './byte-string.ts';
import { DbError, invalid, type Owner, type Subject } from './errors.ts';
import { show } from './show.ts';
import { decodeTuple, encodeTuple, Tag } from './tuple.ts';
import type { Binding } from './types.ts';

export type KeyKind = 'tuple' | 'bytes' | 'utf8' | 'number' | 'custom';

/**
 * Adds the name of the database or index to an EINVAL error, because the encoders that throw it do not know that name.
 * Other errors are returned unchanged.
 */
export const inContext = ({ label, subject }: Owner, error: unknown): unknown =>
  error instanceof DbError && error.code === 'EINVAL' ? invalid(`In ${label}, ${error.message}.`, subject) : error;

/** Encodes a value with a user's binding, and checks that the result is a Uint8Array. */
export function customBytes(binding: Binding<unknown>, value: unknown): Uint8Array {
  const bytes = binding.encode(value);
  if (types.isUint8Array(bytes)) return bytes;
  throw invalid(`the binding ${show(binding.name)} gave ${show(bytes)} instead of a Uint8Array`);
}

const isRecordNumber = (key: unknown): boolean => typeof key === 'number' && Number.isSafeInteger(key) && key >= 1;

/**
 * Encodes and decodes the keys of a database or index. `kind` is the key binding (the encoding that the user chose).
 * Every binding stores its keys in tuple form (tuple.ts), so equal keys have equal bytes in every database and index.
 */
export class KeyCodec {
  readonly kind: KeyKind;
  readonly #owner: Owner;
  readonly #custom: () => Binding<unknown>;

  constructor(kind: KeyKind, owner: Owner, custom: () => Binding<unknown>) {
    this.kind = kind;
    this.#owner = owner;
    this.#custom = custom;
  }

  encode(key: unknown): ByteString {
    if (this.kind === 'number' && !isRecordNumber(key)) {
      throw inContext(this.#owner, invalid(`a key is a whole record number from 1, and ${show(key)} is not`));
    }
    return this.encodeBound(key);
  }

  /** Encodes a bound of a key range. Unlike `encode`, it accepts any number where keys are record numbers. */
  encodeBound(key: unknown): ByteString {
    const custom = this.kind === 'custom' ? this.#custom() : undefined;
    try {
      if (custom) return encodeTuple(customBytes(custom, key));
      if (this.kind === 'utf8' && typeof key !== 'string') throw invalid(`a key is a string, and ${show(key)} is not`);
      if (this.kind === 'bytes' && !types.isUint8Array(key)) {
        throw invalid(`a key is a Uint8Array, and ${show(key)} is not`);
      }
      if (this.kind === 'number' && typeof key !== 'number') throw invalid(`${show(key)} is not a record number`);
      return encodeTuple(key);
    } catch (error) {
      throw inContext(this.#owner, error);
    }
  }

  /** Decodes the key that starts at offset `at`. */
  decode(stored: ByteString, at = 0): unknown {
    const key = decodeTuple(stored, at);
    return this.kind === 'custom' && types.isUint8Array(key) ? this.#custom().decode(key) : key;
  }

  /** Returns the `database`, `index` and `key` fields for an error about a stored key. */
  subjectOf(stored: ByteString): Subject {
    const key = this.couldHold(stored) ? this.decode(stored) : decodeTuple(stored);
    return { ...this.#owner.subject, key };
  }

  /** Returns whether an encoded key from elsewhere, such as a foreign key, has a type that this binding stores. */
  couldHold(stored: ByteString): boolean {
    if (this.kind === 'tuple') return true;
    return (
      stored.charCodeAt(0) === (this.kind === 'utf8' ? Tag.string : this.kind === 'number' ? Tag.number : Tag.bytes)
    );
  }
}

export const showKey = (stored: ByteString, at = 0): string => show(decodeTuple(stored, at));
