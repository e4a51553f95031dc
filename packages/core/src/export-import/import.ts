// An import fills its databases under temporary names. One commit then gives them their real names and foreign keys.
import { DbError, encodeTuple, invalid, show } from '@slicedb/encoding';
import type { Environment } from '../api/handles.ts';
import { SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { CATALOG_TREE } from '../format/trees.ts';
import { storeOf } from '../handles/environment.ts';
import type { Access } from '../read/access.ts';
import { removeDatabase } from '../schema/databases.ts';
import { dropForeign, saveRule } from '../schema/foreign.ts';
import { checkCanBeParent, checkReferences } from '../schema/references.ts';
import { type Task, wait } from '../task.ts';
import { ANY_DATABASE } from '../transaction/autocommit-write.ts';
import { useRecordNumber } from '../transaction/record-numbers.ts';
import type { Store } from '../transaction/store.ts';
import type { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import { completeDatabase, createDatabase } from './import-definition.ts';
import {
  atLine,
  type ImportOptions,
  importEntries,
  importRecords,
  type Lined,
  type Unfinished,
} from './import-load.ts';
import type { PortableDatabase, PortableEntry, PortableRecord } from './portable.ts';

/** The real name is cut to this length, to leave room for the suffix of the temporary name. */
const LONGEST_STEM = 200;

function unfinishedName(name: string): string {
  const mark = Math.random().toString(36).slice(2, 12).padEnd(10, '0');
  return `${name.slice(0, LONGEST_STEM).toWellFormed()} (unfinished import ${mark})`;
}

/** Returns true for the temporary name of a database whose import is running or was killed. */
export const isUnfinishedImport = (name: string): boolean => / \(unfinished import \w{10}\)$/.test(name);

interface Imported extends Unfinished {
  database: PortableDatabase;
}

/** Imports databases into a store, where they all appear in one commit. It needs none of the user's code. */
export class ImportTarget {
  readonly #store: Store;
  readonly #options: ImportOptions;
  readonly #imported = new Map<string, Imported>();
  #isPublished = false;

  constructor(environment: Environment, options: ImportOptions) {
    this.#store = storeOf(environment);
    this.#store.checkWritable();
    this.#options = options;
  }

  async define(database: Lined<PortableDatabase>): Promise<void> {
    this.#options.signal?.throwIfAborted();
    try {
      const locator = await createDatabase(this.#store, database, unfinishedName(database.name));
      this.#imported.set(database.name, { locator, name: database.name, database });
      await completeDatabase(locator, database);
    } catch (error) {
      throw atLine(this.#options, database.line, error);
    }
  }

  /** Loads all records of a database. Call it before `addEntries` for that database's indexes. */
  addRecords(database: string, records: AsyncIterable<Lined<PortableRecord>>): Promise<void> {
    return importRecords(this.#defined(database), records, this.#options);
  }

  addEntries(database: string, index: string, entries: AsyncIterable<Lined<PortableEntry>>): Promise<void> {
    return importEntries(this.#defined(database), index, entries, this.#options);
  }

  async publish(): Promise<void> {
    await this.#store.read(undefined, (access) => this.#checkInnerRules(access));
    this.#options.signal?.throwIfAborted();
    await this.#store.write(undefined, ANY_DATABASE, (txnBuffer) => this.#publish(txnBuffer));
    this.#isPublished = true;
  }

  /** Removes every database that this import has created, even after `publish`. */
  async discard(): Promise<void> {
    const names = Array.from(this.#imported.values(), ({ name, locator }) =>
      this.#isPublished ? name : locator.known.record.name,
    );
    await this.#store.write(undefined, ANY_DATABASE, function* (txnBuffer) {
      for (const name of names) {
        for (const index of (yield* txnBuffer.table(name)).indexes) {
          const { foreign } = index.record;
          if (foreign) yield* dropForeign(txnBuffer, yield* txnBuffer.table(foreign.parent), index);
        }
      }
      for (const name of names) yield* removeDatabase(txnBuffer, name);
    });
  }

  #defined(name: string): Imported {
    const imported = this.#imported.get(name);
    if (imported) return imported;
    throw invalid(`The import has no database ${show(name)}.`);
  }

  *#underItsName(access: Access, { locator, name }: Imported): Task<Table> {
    return access.catalog.table({ ...(yield* locator.in(access)).record, name });
  }

  /**
   * Checks the foreign keys between imported databases. Nobody else writes to those databases yet, so the check can run
   * before the commit that publishes them.
   */
  *#checkInnerRules(access: Access): Task<void> {
    for (const child of this.#imported.values()) {
      const { indexes } = yield* this.#underItsName(access, child);
      for (const [i, { foreign }] of child.database.indexes.entries()) {
        const parent = foreign && this.#imported.get(foreign.parent);
        if (!parent) continue;
        yield* checkReferences(access, indexes[i], yield* this.#underItsName(access, parent), this.#options.signal);
      }
    }
  }

  *#publish(txnBuffer: TransactionBuffer): Task<void> {
    for (const imported of this.#imported.values()) yield* this.#rename(txnBuffer, imported);
    for (const { name, database } of this.#imported.values()) {
      const { indexes } = yield* txnBuffer.table(name);
      for (const [i, { foreign }] of database.indexes.entries()) {
        if (!foreign) continue;
        const parent = yield* wait(txnBuffer.findTable(foreign.parent));
        if (!parent) throw new DbError('ENOENT', `The ${indexes[i].label} has no parent ${show(foreign.parent)}.`);
        checkCanBeParent(parent);
        if (!this.#imported.has(foreign.parent))
          yield* checkReferences(txnBuffer, indexes[i], parent, this.#options.signal);
        yield* saveRule(txnBuffer, indexes[i], foreign.parent, foreign);
      }
    }
  }

  *#rename(txnBuffer: TransactionBuffer, imported: Imported): Task<void> {
    const { name, locator, database } = imported;
    if (yield* wait(txnBuffer.findTable(name))) throw invalid(`The database ${show(name)} was made during the import.`);
    const table = yield* this.#underItsName(txnBuffer, imported);
    txnBuffer.set(CATALOG_TREE, encodeTuple(locator.known.record.name), SYSTEM_BUCKET, undefined);
    txnBuffer.saveRecord(table.record);
    if (table.numbered) useRecordNumber(txnBuffer, table, database.lastNumber ?? 0);
  }
}
