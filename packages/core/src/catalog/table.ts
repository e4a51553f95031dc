import type { Shapes, Subject } from '@slicedb/encoding';
import {
  type ByteString,
  bucketOf,
  DatabaseShapes,
  DbError,
  decodeTuple,
  encodeTuple,
  inContext,
  invalid,
  KeyCodec,
  MAX_KEY_BYTES,
  show,
  Tag,
  toByteString,
  toBytes,
  tupleEnd,
  ValueCodec,
} from '@slicedb/encoding';
import type { Entry } from '../api/handles.ts';
import type { Binding, Place } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { bindingName, type DatabaseRecord } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import type { CodeRegistry, GivenCode } from './code.ts';
import type { Keyspace } from './keyspace.ts';
import { Index } from './secondary-index.ts';
import { StoredValue } from './stored-value.ts';

/** Returns the first `count` elements of an array key, or undefined if the key does not have that many. */
function leadingParts(key: ByteString, count: number): ByteString | undefined {
  if (key.charCodeAt(0) !== Tag.array) return undefined;
  let end = 1;
  for (let i = 0; i < count; i++) {
    if (key.charCodeAt(end) === Tag.end) return undefined;
    end = tupleEnd(key, end);
  }
  return `${key.slice(0, end)}\0`;
}

/** Returns the part of a string key before the separator, or undefined if the key has no separator. */
function textBefore(key: ByteString, separator: string): ByteString | undefined {
  const text = decodeTuple(key);
  const end = typeof text === 'string' ? text.indexOf(separator) : -1;
  return typeof text === 'string' && end >= 0 ? encodeTuple(text.slice(0, end)) : undefined;
}

/**
 * Maps each entry object that a read of unsorted duplicates returned to its stored key. The object's key and value do
 * not identify one duplicate, so the `after` option needs this map to resume a scan.
 */
const positions = new WeakMap<object, ByteString>();

/** A database at one catalog version: its catalog record, with its codecs and the user's callbacks. */
export class Table implements Keyspace {
  readonly record: DatabaseRecord;
  readonly label: string;
  readonly subject: Subject;
  readonly shapes: DatabaseShapes;
  readonly tree: TreeId;
  readonly keys: KeyCodec;
  readonly values: ValueCodec;
  readonly repeats: boolean;
  /** True if the keys are record numbers, as in a recno or queue database. */
  readonly numbered: boolean;
  readonly indexes: Index[];
  readonly code: GivenCode;

  constructor(record: DatabaseRecord, registry: CodeRegistry, shapes: Shapes, code = registry.of(record.id)) {
    this.record = record;
    this.code = code;
    this.label = `database ${show(record.name)}`;
    this.subject = { database: record.name };
    this.shapes = new DatabaseShapes(shapes, record.id);
    this.tree = record.tree;
    this.repeats = record.duplicates !== undefined;
    this.numbered = record.type === 'recno' || record.type === 'queue';
    const keyKind = this.numbered ? 'number' : typeof record.key === 'string' ? record.key : 'custom';
    this.keys = new KeyCodec(keyKind, this, () => this.binding('key'));
    this.values = new ValueCodec({
      kind: typeof record.value === 'string' ? record.value : 'custom',
      owner: this,
      shapes: this.shapes,
      canonical: record.duplicates === 'sorted',
      pad: record.pad,
      custom: () => this.binding('value'),
    });
    this.indexes = record.indexes.map((index) => new Index(index, this, registry.of(index.id)));
  }

  binding(side: 'key' | 'value'): Binding<unknown> {
    const binding = this.code[side];
    if (binding) return binding;
    const name = show(bindingName(this.record[side]));
    throw invalid(`The ${this.label} needs its ${side} binding ${name}. Give it to env.database() after each open().`);
  }

  /** True if the database has no custom bindings, or the user has given them. */
  get decodable(): boolean {
    return (this.keys.kind !== 'custom' || !!this.code.key) && (this.values.kind !== 'custom' || !!this.code.value);
  }

  /** True if `bucketOf` can run, which may need the user's slice callback. */
  get placeable(): boolean {
    return this.record.sliceBy !== 'function' || (this.code.callback !== undefined && this.decodable);
  }

  checkPlaceable(): void {
    if (this.record.sliceBy !== 'function' || this.code.callback) return;
    const remedy = 'Give it as sliceBy, or to setSliceCallback(), after each open().';
    throw new DbError('DB_SLICE_CORRUPT', `The ${this.label} needs its slice callback. ${remedy}`, this.subject);
  }

  index(name: string): Index | undefined {
    return this.indexes.find((index) => index.record.name === name);
  }

  bucketOf(key: ByteString): number {
    const { sliceBy } = this.record;
    if (sliceBy === undefined) return bucketOf(key);
    if (sliceBy !== 'function') return this.bucketOfPrefix(key) ?? bucketOf(key);
    this.checkPlaceable();
    const part = this.code.callback?.call(this.keys.decode(key));
    try {
      return bucketOf(encodeTuple(part));
    } catch (error) {
      throw inContext({ label: `the slice callback of ${this.label}`, subject: this.subject }, error);
    }
  }

  bucketOfPrefix(prefix: ByteString): number | undefined {
    const { sliceBy } = this.record;
    if (typeof sliceBy !== 'object') return undefined;
    const part = 'parts' in sliceBy ? leadingParts(prefix, sliceBy.parts) : textBefore(prefix, sliceBy.before);
    return part === undefined ? undefined : bucketOf(part);
  }

  /** Checks an encoded value's length, and pads a short fixed-length record. */
  fit(value: Buffer): Buffer {
    const { recordLength, pad, duplicates } = this.record;
    if (duplicates === 'sorted' && value.length > MAX_KEY_BYTES + 2) {
      throw invalid(
        `In ${this.label}, a sorted duplicate holds at most 1 MiB, and this one has ${value.length} bytes.`,
      );
    }
    if (recordLength === undefined || value.length === recordLength) return value;
    if (value.length > recordLength) {
      throw invalid(`In ${this.label}, a record has ${recordLength} bytes, and this one has ${value.length}.`);
    }
    const padded = Buffer.alloc(recordLength, pad);
    padded.set(value);
    return padded;
  }

  /** Wraps an encoded record so that its index keys can be extracted. */
  stored(bytes: Buffer): StoredValue {
    return new StoredValue(this.values, bytes);
  }

  /** Returns an entry's encoded value. A sorted duplicate stores its value in the entry's key, after the user's key. */
  valueOf(entry: StoredEntry): Buffer {
    return this.record.duplicates === 'sorted' ? toBytes(entry.key.slice(tupleEnd(entry.key))) : entry.value;
  }

  readonly ownValue = (entry: StoredEntry): unknown =>
    this.record.duplicates === 'sorted' ? this.values.decode(this.valueOf(entry)) : this.values.decodeEntry(entry);

  present(entry: StoredEntry, value: unknown): Entry<unknown, unknown> {
    const presented = { key: this.keys.decode(entry.key), value };
    if (this.record.duplicates === 'unsorted') positions.set(presented, entry.key);
    return presented;
  }

  placeOf(entry: Place<unknown>): ByteString {
    if (entry.primaryKey !== undefined) {
      throw invalid(`In ${this.label}, after takes one of its own entries, and not an index's.`, this.subject);
    }
    if (this.record.duplicates !== 'unsorted')
      return this.keys.encode(entry.key) + (this.sortedSuffix(entry.value) ?? '');
    const position = positions.get(entry);
    if (position !== undefined) return position;
    const reason = 'a copy does not tell which of the duplicates it is';
    throw invalid(`In ${this.label}, after takes the very entry that entries() gave: ${reason}.`, this.subject);
  }

  sortedSuffix(duplicate: unknown): ByteString | undefined {
    return this.record.duplicates === 'sorted' ? toByteString(this.values.encode(duplicate)) : undefined;
  }
}
