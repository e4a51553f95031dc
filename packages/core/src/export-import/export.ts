import { ALL_KEYS, decodeTuple, hasCode, invalid, messageOf, showKey, tupleEnd } from '@slicedb/encoding';
import type { Environment } from '../api/handles.ts';
import type { StoredEntry } from '../backend/backend.ts';
import { Pages } from '../backend/pages.ts';
import { readCatalog } from '../catalog/catalog.ts';
import { type Index, primaryBucketOf } from '../catalog/secondary-index.ts';
import type { Table } from '../catalog/table.ts';
import type { TreeId } from '../format/trees.ts';
import { storeOf } from '../handles/environment.ts';
import type { Access } from '../read/access.ts';
import type { Task } from '../task.ts';
import { SnapshotHandle } from '../transaction/snapshot.ts';
import type { Store } from '../transaction/store.ts';
import { type PortableDatabase, type PortableEntry, type PortableRecord, portableDatabase } from './portable.ts';

/** Returns a record's value. Raw bytes are not copied, because they may be large and the export only reads them. */
function valueIn(table: Table, entry: StoredEntry): unknown {
  const { kind } = table.values;
  if (kind !== 'custom' && kind !== 'bytes') return table.ownValue(entry);
  const { buffer, byteOffset, length } = table.valueOf(entry);
  return new Uint8Array(buffer, byteOffset, length);
}

function recordOf(table: Table, entry: StoredEntry): PortableRecord {
  const bucket = table.record.sliceBy === 'function' ? entry.bucket : undefined;
  try {
    return { key: decodeTuple(entry.key), value: valueIn(table, entry), bucket };
  } catch (error) {
    if (hasCode(error, 'DB_VERIFY_BAD')) throw error;
    throw invalid(`In ${table.label}, the value of ${showKey(entry.key)} cannot be read: ${messageOf(error)}`);
  }
}

function entryOf({ table }: Index, entry: StoredEntry): PortableEntry {
  const bucket = table.record.sliceBy === 'function' ? primaryBucketOf(entry) : undefined;
  return { key: decodeTuple(entry.key), primaryKey: decodeTuple(entry.key, tupleEnd(entry.key)), bucket };
}

/** Decodes entries lazily, so that only one large value is in memory at a time. */
function* presented<T>(entries: StoredEntry[], present: (entry: StoredEntry) => T): Generator<T> {
  for (const entry of entries) yield present(entry);
}

/** Reads a snapshot of a store for an export, without any of the user's code. */
export class ExportSource {
  readonly #store: Store;
  readonly #snapshot: SnapshotHandle;

  constructor(environment: Environment) {
    this.#store = storeOf(environment);
    this.#store.check();
    this.#snapshot = new SnapshotHandle(this.#store);
  }

  /** Returns the databases' definitions, ordered by name. */
  async databases(): Promise<PortableDatabase[]> {
    return this.#snapshot.read((access) => this.#describe(access));
  }

  *#describe(access: Access): Task<PortableDatabase[]> {
    const databases: PortableDatabase[] = [];
    for (const record of yield* readCatalog(access)) {
      const table = access.catalog.table(record);
      const next = table.numbered ? yield* this.#store.recordNumbers.afterStored(access.view, table) : undefined;
      databases.push(portableDatabase(record, next && next - 1));
    }
    return databases;
  }

  /** Yields a database's records in key order, one page at a time. */
  async *records(database: string): AsyncGenerator<Iterable<PortableRecord>> {
    const table = await this.#table(database);
    yield* this.#pages(table.tree, (entry) => recordOf(table, entry));
  }

  async *entries(database: string, name: string): AsyncGenerator<Iterable<PortableEntry>> {
    const index = (await this.#table(database)).index(name);
    if (index) yield* this.#pages(index.tree, (entry) => entryOf(index, entry));
  }

  close(): Promise<void> {
    return this.#snapshot.close();
  }

  async #table(name: string): Promise<Table> {
    return this.#snapshot.read((access) => access.table(name));
  }

  async *#pages<T>(tree: TreeId, present: (entry: StoredEntry) => T): AsyncGenerator<Iterable<T>> {
    let pages: Pages | undefined;
    do {
      const entries = await this.#snapshot.read((access) => {
        pages ??= new Pages(access, tree, ALL_KEYS);
        return pages.next();
      });
      yield presented(entries, present);
    } while (pages?.more);
  }
}
