import type { ByteString, Subject, ValueCodec } from '@slicedb/encoding';
import { bucketOf, DbError, invalid, KeyCodec, PackedEntry, show, showKey, tupleEnd } from '@slicedb/encoding';
import type { IndexEntry } from '../api/handles.ts';
import type { Binding, Place } from '../api/options.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { bindingName, type IndexRecord, isLiteral } from '../format/catalog-records.ts';
import type { TreeId } from '../format/trees.ts';
import type { MaybePromise } from '../task.ts';
import { warnOnce } from '../warning.ts';
import type { GivenCode } from './code.ts';
import { passesThroughArray } from './field-path.ts';
import type { Keyspace, PointReader } from './keyspace.ts';
import type { StoredValue } from './stored-value.ts';
import type { Table } from './table.ts';

const isMissing = (key: unknown): boolean => key === undefined || key === null;

/** Returns the primary key of the record that an index entry refers to. */
export const primaryKeyOf = (entry: StoredEntry): ByteString => entry.key.slice(tupleEnd(entry.key));

export function primaryBucketOf(entry: StoredEntry): number {
  if (entry instanceof PackedEntry) return entry.page.bytes[entry.valueAt] | (entry.page.bytes[entry.valueAt + 1] << 8);
  return entry.value[0] | (entry.value[1] << 8);
}

/**
 * A secondary index. An entry's key is the secondary key followed by the primary key. Its value is the record's bucket,
 * so that a read can find the record without the slice callback.
 */
export class Index implements Keyspace {
  readonly record: IndexRecord;
  readonly table: Table;
  readonly label: string;
  readonly subject: Subject;
  readonly tree: TreeId;
  readonly keys: KeyCodec;
  readonly values: ValueCodec;
  readonly repeats = true;
  readonly code: GivenCode;
  #mayMissNested: boolean;

  constructor(record: IndexRecord, table: Table, code: GivenCode) {
    this.record = record;
    this.table = table;
    this.code = code;
    this.label = `index ${show(record.name)} of ${table.label}`;
    this.subject = { database: table.record.name, index: record.name };
    this.#mayMissNested = isLiteral(record);
    this.tree = record.tree;
    this.keys = new KeyCodec(typeof record.key === 'string' ? record.key : 'custom', this, () => this.#binding());
    this.values = table.values;
  }

  get recordTree(): TreeId {
    return this.table.tree;
  }

  #binding(): Binding<unknown> {
    if (this.code.key) return this.code.key;
    throw this.missing(`key binding ${show(bindingName(this.record.key))}`, 'associate');
  }

  missing(what: string, method: string): DbError {
    return new DbError(
      'DB_SECONDARY_BAD',
      `The ${this.label} needs its ${what}. Call ${method}() after each open().`,
      this.subject,
    );
  }

  /** True if the key creator and binding that `keysOf` needs have been given. */
  get derivable(): boolean {
    const { field, key } = this.record;
    return (field !== undefined || !!this.code.callback) && (typeof key === 'string' || !!this.code.key);
  }

  checkDerivable(): void {
    if (this.record.field === undefined && !this.code.callback) throw this.missing('key creator', 'associate');
    if (this.keys.kind === 'custom') this.#binding();
  }

  #field(source: StoredValue, name: string): unknown {
    const found = source.field(name, this.record.followsDots);
    if (found === undefined && this.record.followsDots && passesThroughArray(source.value, name)) {
      warnOnce(
        `The ${this.label} misses records in which ${show(name)} leads through an array. Give it a function that ` +
          'returns their keys, and multiple: true.',
      );
    }
    if (found !== undefined || !this.#mayMissNested || isMissing(source.field(name, true))) return found;
    this.#mayMissNested = false;
    warnOnce(
      `The ${this.label} takes ${show(name)} as one name, as it did when it was made, and so misses records that have ` +
        'it nested. Give associate() a new version to rebuild it.',
    );
    return undefined;
  }

  #fieldKey(source: StoredValue, field: string | string[]): unknown {
    if (typeof field === 'string') return this.#field(source, field);
    const parts = field.map((name) => this.#field(source, name));
    return parts.some(isMissing) ? undefined : parts;
  }

  /** A fast check that two records have the same secondary keys. It may return false even if they do. */
  hasSameField(a: StoredValue, b: StoredValue): boolean {
    const { field } = this.record;
    return typeof field === 'string' && this.#field(a, field) === this.#field(b, field) && this.derivable;
  }

  /** Returns a record's distinct secondary keys. Passing `decodedKey` saves decoding the primary key. */
  keysOf(source: StoredValue, primaryKey: ByteString, decodedKey?: string | number): ByteString[] {
    const { field, multiple } = this.record;
    const { callback } = this.code;
    this.checkDerivable();
    const result =
      field === undefined
        ? callback?.call(source.value, decodedKey ?? this.table.keys.decode(primaryKey))
        : this.#fieldKey(source, field);
    if (isMissing(result)) return [];
    if (!multiple) return [this.keys.encode(result)];
    if (!Array.isArray(result)) {
      throw invalid(`The ${this.label} has multiple keys, so it takes an array, and ${show(result)} is not one.`);
    }
    return [...new Set(result.filter((key) => !isMissing(key)).map((key) => this.keys.encode(key)))];
  }

  bucketOf(key: ByteString): number | undefined {
    return this.record.local ? undefined : bucketOf(key);
  }

  bucketOfPrefix(): undefined {
    return undefined;
  }

  valueOf(entry: StoredEntry, reader: PointReader): MaybePromise<Buffer> {
    const value = reader.get(this.table.tree, primaryKeyOf(entry), primaryBucketOf(entry));
    return value instanceof Promise
      ? value.then((found) => found ?? this.#throwMissingRecord(entry))
      : (value ?? this.#throwMissingRecord(entry));
  }

  #throwMissingRecord(entry: StoredEntry): never {
    throw this.outOfStep(`has an entry for ${showKey(primaryKeyOf(entry))}, which is gone`);
  }

  outOfStep(finding: string): DbError {
    const remedy = 'If its key creator has changed, give associate() a new version to rebuild it.';
    return new DbError('DB_SECONDARY_BAD', `The ${this.label} ${finding}. ${remedy}`, this.subject);
  }

  present(entry: StoredEntry, value: unknown): IndexEntry<unknown, unknown, unknown> {
    const primaryKey = this.table.keys.decode(entry.key, tupleEnd(entry.key));
    return { key: this.keys.decode(entry.key), primaryKey, value };
  }

  placeOf({ key, primaryKey }: Place<unknown>): ByteString {
    if (primaryKey !== undefined) return this.keys.encode(key) + this.sortedSuffix(primaryKey);
    throw invalid(`In ${this.label}, after takes an entry with its key and primaryKey.`, this.subject);
  }

  sortedSuffix(primaryKey: unknown): ByteString {
    return this.table.keys.encode(primaryKey);
  }
}
