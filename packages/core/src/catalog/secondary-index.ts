import type { ByteString, ValueCodec } from '@slicedb/encoding';
import { bucketOf, DbError, invalid, KeyCodec, PackedEntry, show, showKey, tupleEnd } from '@slicedb/encoding';
import type { IndexEntry } from '../api/handles.ts';
import type { Binding } from '../api/options.ts';
import type { StoredEntry, TreeId } from '../backend.ts';
import type { MaybePromise } from '../task.ts';
import type { GivenCode } from './code.ts';
import type { Keyspace, PointReader } from './keyspace.ts';
import { bindingName, type IndexRecord } from './records.ts';
import type { RecordSource } from './stored-value.ts';
import type { Table } from './table.ts';

const isMissing = (key: unknown): boolean => key === undefined || key === null;

function fieldKey(source: RecordSource, field: string | string[]): unknown {
  if (typeof field === 'string') return source.field(field);
  const parts = field.map((name) => source.field(name));
  return parts.some(isMissing) ? undefined : parts;
}

/** Where an index entry's record lies. */
export const primaryKeyOf = (entry: StoredEntry): ByteString => entry.key.slice(tupleEnd(entry.key));

export function primaryBucketOf(entry: StoredEntry): number {
  if (entry instanceof PackedEntry) return entry.page.bytes[entry.valueAt] | (entry.page.bytes[entry.valueAt + 1] << 8);
  return entry.value[0] | (entry.value[1] << 8);
}

/**
 * An entry's key is the secondary key followed by the primary key. Its value is the record's bucket, so that a read
 * finds the record without the slice callback.
 */
export class Index implements Keyspace {
  readonly record: IndexRecord;
  readonly table: Table;
  readonly label: string;
  readonly tree: TreeId;
  readonly keys: KeyCodec;
  readonly values: ValueCodec;
  readonly repeats = true;
  readonly code: GivenCode;

  constructor(record: IndexRecord, table: Table, code: GivenCode) {
    this.record = record;
    this.table = table;
    this.code = code;
    this.label = `index ${show(record.name)} of ${table.label}`;
    this.tree = record.tree;
    this.keys = new KeyCodec(typeof record.key === 'string' ? record.key : 'custom', this.label, () => this.#binding());
    this.values = table.values;
  }

  get leadsTo(): TreeId {
    return this.table.tree;
  }

  #binding(): Binding<unknown> {
    if (this.code.key) return this.code.key;
    throw this.missing(`key binding ${show(bindingName(this.record.key))}`, 'associate');
  }

  missing(what: string, method: string): DbError {
    return new DbError('DB_SECONDARY_BAD', `The ${this.label} needs its ${what}. Call ${method}() after each open().`);
  }

  /** Whether `keysOf` has the code that it needs. */
  get derivable(): boolean {
    const { field, key } = this.record;
    return (field !== undefined || !!this.code.callback) && (typeof key === 'string' || !!this.code.key);
  }

  checkDerivable(): void {
    if (this.record.field === undefined && !this.code.callback) throw this.missing('key creator', 'associate');
    if (this.keys.kind === 'custom') this.#binding();
  }

  /** A quick sign that two records have the same keys. */
  hasSameField(a: RecordSource, b: RecordSource): boolean {
    const { field } = this.record;
    return typeof field === 'string' && a.field(field) === b.field(field) && this.derivable;
  }

  /** The distinct secondary keys of a record. `decodedKey` saves decoding its key. */
  keysOf(source: RecordSource, primaryKey: ByteString, decodedKey?: string | number): ByteString[] {
    const { field, multiple } = this.record;
    const { callback } = this.code;
    this.checkDerivable();
    const result =
      field === undefined
        ? callback?.call(source.value, decodedKey ?? this.table.keys.decode(primaryKey))
        : fieldKey(source, field);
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
    return value instanceof Promise ? value.then((found) => found ?? this.#gone(entry)) : (value ?? this.#gone(entry));
  }

  #gone(entry: StoredEntry): never {
    throw this.outOfStep(`has an entry for ${showKey(primaryKeyOf(entry))}, which is gone`);
  }

  outOfStep(finding: string): DbError {
    const remedy = 'If its key creator has changed, give associate() a new version to rebuild it.';
    return new DbError('DB_SECONDARY_BAD', `The ${this.label} ${finding}. ${remedy}`);
  }

  present(entry: StoredEntry, value: unknown): IndexEntry<unknown, unknown, unknown> {
    const primaryKey = this.table.keys.decode(entry.key, tupleEnd(entry.key));
    return { key: this.keys.decode(entry.key), primaryKey, value };
  }

  sortedSuffix(primaryKey: unknown): ByteString {
    return this.table.keys.encode(primaryKey);
  }
}
