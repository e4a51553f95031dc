import { ALL_KEYS, type ByteString, decodeTuple, encodeTuple, type Shape, Shapes } from '@slicedb/encoding';
import type { Mutation, StoredEntry, View } from '../backend/backend.ts';
import { readAll, type Scanner } from '../backend/pages.ts';
import { type DatabaseRecord, treesOf } from '../format/catalog-records.ts';
import { CATALOG_TREE, SHAPES_TREE, SYSTEM_TREES, type TreeId } from '../format/trees.ts';
import type { Task } from '../task.ts';
import { CodeRegistry } from './code.ts';
import { Table } from './table.ts';

/** All entries of the system trees have this bucket, which is always on slice 0. */
export const SYSTEM_BUCKET = 0;

export function* readCatalog(view: Scanner): Task<DatabaseRecord[]> {
  const entries = yield* readAll(view, CATALOG_TREE, ALL_KEYS, SYSTEM_BUCKET);
  return entries.map(({ value }) => JSON.parse(value.toString()));
}

/** Returns every tree that is part of the store, with the catalog last. */
export function* liveTrees(view: Scanner): Task<TreeId[]> {
  const records = yield* readCatalog(view);
  return [...records.flatMap(treesOf).sort((a, b) => a - b), ...SYSTEM_TREES];
}

export const shapeKey = ({ id, owner }: Shape): ByteString => encodeTuple(owner === undefined ? id : [owner, id]);

export const shapeMutation = (shape: Shape): Mutation => ({
  tree: SHAPES_TREE,
  key: shapeKey(shape),
  bucket: SYSTEM_BUCKET,
  value: Buffer.from(JSON.stringify(shape.fields)),
});

/** Caches the parsed catalog records for one instance, so that a call need not read and parse them again. */
export class Catalog {
  readonly code = new CodeRegistry();
  readonly shapes = new Shapes();
  readonly #tables = new Map<string, { version: number | undefined; key: ByteString; stored: Buffer; table: Table }>();
  #shapesVersion: number | undefined;

  /** Returns the catalog key of a database. */
  keyOf(name: string): ByteString {
    return this.#tables.get(name)?.key ?? encodeTuple(name);
  }

  cached(name: string, version: number): Table | undefined {
    const known = this.#tables.get(name);
    return known?.version === version ? known.table : undefined;
  }

  /** Parses a catalog record, and caches it for `version`. Pass undefined if the record may be uncommitted. */
  parse(name: string, stored: Buffer, version: number | undefined): Table {
    const known = this.#tables.get(name);
    const table = known?.stored.equals(stored) ? known.table : this.table(JSON.parse(stored.toString()));
    if (version !== undefined)
      this.#tables.set(name, { version, key: encodeTuple(name), stored: Buffer.from(stored), table });
    return table;
  }

  table(record: DatabaseRecord): Table {
    return new Table(record, this.code, this.shapes);
  }

  knowsShapesOf(view: View): boolean {
    return view.catalogVersion === this.#shapesVersion;
  }

  *learnShapes(view: View): Task<void> {
    if (this.knowsShapesOf(view)) return;
    this.adoptShapes(yield* readAll(view, SHAPES_TREE, ALL_KEYS, SYSTEM_BUCKET));
    this.#shapesVersion = view.catalogVersion;
  }

  adoptShapes(entries: StoredEntry[]): void {
    for (const { key, value } of entries) {
      const place = decodeTuple(key);
      const owner = Array.isArray(place) ? Number(place[0]) : undefined;
      this.shapes.adopt({ fields: JSON.parse(value.toString()), owner }).state = 'stored';
    }
  }
}
