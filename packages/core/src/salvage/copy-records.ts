// The first half of a salvage: it copies the records that can be read, as they are stored, without the user's code.
import { type ByteString, encodeTuple, hasCode, justAfter, type StoredEntry, sliceTable } from '@slicedb/encoding';
import type { LostRange, SalvageOptions } from '../api/salvage.ts';
import type { LostEntries, SalvageSource, SalvageTarget } from '../backend/salvage-contract.ts';
import { Catalog, SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { Table } from '../catalog/table.ts';
import { type DatabaseRecord, treesOf } from '../format/catalog-records.ts';
import { CATALOG_TREE, COUNTERS_TREE, FIRST_USER_TREE, SHAPES_TREE, type TreeId } from '../format/trees.ts';
import { yieldToEventLoop } from '../task.ts';
import { LostRanges } from './lost-ranges.ts';

const BATCH = { entries: 4096, bytes: 4 * 2 ** 20 };

/** A database whose records have been copied into the tree that `record` names. */
export interface CopiedDatabase {
  record: DatabaseRecord;
  saved: number;
  lastKey: ByteString | undefined;
}

const isEntry = (item: StoredEntry | LostEntries): item is StoredEntry => !('lt' in item);

/** A record cannot be decoded if its list of field names is lost. */
function hasShape(table: Table, entry: StoredEntry): boolean {
  try {
    table.values.shapeOf(entry.value);
    return true;
  } catch (error) {
    if (hasCode(error, 'DB_VERIFY_BAD')) return false;
    throw error;
  }
}

/** Returns the record with other tree ids, which are all above `highest` and so are empty. */
function withEmptyTrees(record: DatabaseRecord, highest: TreeId): DatabaseRecord {
  // The offset is even, because an odd id marks a tree that is read by ranges.
  const offset = highest + (highest % 2);
  const indexes = record.indexes.map((index) => ({ ...index, tree: index.tree + offset }));
  return { ...record, tree: record.tree + offset, indexes };
}

export class RecordCopier {
  readonly databases: CopiedDatabase[] = [];
  readonly lost: LostRange[] = [];
  readonly problems: string[] = [];
  saved = 0;
  /** True if some databases may be missing from the copy altogether. */
  lacksDatabases = false;
  readonly #source: SalvageSource;
  readonly #target: SalvageTarget;
  readonly #options: SalvageOptions;
  #total = 0;

  constructor(source: SalvageSource, target: SalvageTarget, options: SalvageOptions) {
    this.#source = source;
    this.#target = target;
    this.#options = options;
  }

  /**
   * Copies the records and the system trees. In the copy's catalog, each database still has empty trees, so that the
   * user's code can declare its indexes and rules without meeting a record that breaks them.
   */
  async run(): Promise<void> {
    const catalog = new Catalog();
    const shapes = this.#readSystemTree(SHAPES_TREE, 'The field names of some records are lost.');
    const counters = this.#readSystemTree(COUNTERS_TREE, 'A recno or queue database may use a number again.');
    const entries = this.#readSystemTree(CATALOG_TREE, 'Part of the catalog is lost, so databases may be missing.');
    const records: DatabaseRecord[] = entries.map(({ value }) => JSON.parse(value.toString()));
    catalog.adoptShapes(shapes);
    this.#total = records.reduce((sum, { tree }) => sum + (this.#source.trees.get(tree) ?? 0), 0);
    for (const record of records) await this.#copyTable(catalog.table(record));
    this.#reportUnknownTrees(records);

    const highest = records.flatMap(treesOf).reduce((a, b) => Math.max(a, b), FIRST_USER_TREE);
    const definitions = records.map((record) => {
      const value = Buffer.from(JSON.stringify(withEmptyTrees(record, highest)));
      return { key: encodeTuple(record.name), bucket: SYSTEM_BUCKET, value };
    });
    await this.#target.add(SHAPES_TREE, shapes);
    await this.#target.add(COUNTERS_TREE, counters);
    await this.#target.add(CATALOG_TREE, definitions);
  }

  /** Returns a system tree's entries, and reports `consequence` if some are lost. These trees are all on slice 0. */
  #readSystemTree(tree: TreeId, consequence: string): StoredEntry[] {
    const items = [...this.#source.read(tree)];
    if (items.some((item) => !isEntry(item) && item.slice === 0)) {
      this.problems.push(consequence);
      this.lacksDatabases ||= tree === CATALOG_TREE;
    }
    return items.filter(isEntry);
  }

  #reportUnknownTrees(records: DatabaseRecord[]): void {
    const known = new Set(records.flatMap(treesOf));
    const unknown = [...this.#source.trees].filter(([tree]) => tree >= FIRST_USER_TREE && !known.has(tree));
    const count = unknown.reduce((sum, [, entries]) => sum + entries, 0);
    if (count > 0 && (this.lacksDatabases || this.#source.mayLackCommits))
      this.problems.push(`About ${count} entries were left out, because the definitions of their databases are lost.`);
  }

  async #copyTable(table: Table): Promise<void> {
    const owners = sliceTable(this.#source.sliceCount);
    const ranges = new LostRanges(table.record.name);
    const savedBefore = this.saved;
    let lastKey: ByteString | undefined;
    let batch: StoredEntry[] = [];
    let bytes = 0;
    for (const item of this.#source.read(table.tree)) {
      if (!isEntry(item)) ranges.lost(item);
      else if (!hasShape(table, item))
        ranges.lost({ slice: owners[item.bucket], key: item.key, lt: justAfter(item.key) });
      // Two slices have the same key only if a lost commit moved it from one to the other.
      else if (item.key !== lastKey) {
        lastKey = item.key;
        ranges.saved(lastKey);
        bytes += lastKey.length + item.value.length;
        if (batch.push(item) < BATCH.entries && bytes < BATCH.bytes) continue;
        await this.#add(table.tree, batch);
        [batch, bytes] = [[], 0];
      }
    }
    await this.#add(table.tree, batch);
    for (const range of ranges.ranges) this.lost.push(range);
    this.databases.push({ record: table.record, saved: this.saved - savedBefore, lastKey });
  }

  async #add(tree: TreeId, batch: StoredEntry[]): Promise<void> {
    await Promise.all([this.#target.add(tree, batch), yieldToEventLoop()]);
    this.saved += batch.length;
    this.#options.onProgress?.({ phase: 'copying', done: this.saved, total: Math.max(this.saved, this.#total) });
    this.#options.signal?.throwIfAborted();
  }
}
