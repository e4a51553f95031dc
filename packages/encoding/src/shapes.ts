// The shape catalog. A shape is a list of field names, and a record stores its shape's short id instead of the names.
// The id is a hash of the names, so threads and processes agree on it without coordination, and an aborted transaction
// cannot leave an id with another meaning.
import { DbError, invalid } from './errors.ts';
import { hash32 } from './hash.ts';
import { show } from './show.ts';

export const SHAPE_ID_BYTES = 5;

// These limits stop objects that are used as dictionaries from filling the catalog. Beyond them, a record stores its
// own field names.
const SHAPES_PER_DATABASE = 1024;
const MAX_SHAPE_LENGTH = 32 * 1024;

type Builder = (nextValue: () => unknown) => object;

/** The data from which another thread or instance can recreate a shape. */
export interface ShapeRecord {
  fields: readonly string[];
  /** The id of the database whose shape limit this shape counts against. */
  owner?: number | undefined;
}

export class Shape implements ShapeRecord {
  readonly id: number;
  readonly fields: readonly string[];
  readonly owner: number | undefined;
  /** A shape is 'new' until it is stored in the catalog. A new shape that nothing uses any longer is 'forgotten'. */
  state: 'new' | 'stored' | 'forgotten' = 'new';
  /** How many calls, transactions and loads have retained the shape. A new shape is forgotten when this drops to 0. */
  #refCount = 0;
  readonly #onUnused: (shape: Shape) => void;
  #build: Builder | undefined;

  constructor({ fields, owner }: ShapeRecord, onUnused: (shape: Shape) => void = () => {}) {
    const names = Buffer.from(JSON.stringify(fields));
    this.id = hash32(names) * 256 + (hash32(names, 1) & 0xff);
    this.fields = fields;
    this.owner = owner;
    this.#onUnused = onUnused;
  }

  retain(): void {
    this.#refCount++;
  }

  release(): void {
    if (--this.#refCount === 0 && this.state === 'new') this.#onUnused(this);
  }

  /** Creates an object of this shape. It calls `nextValue` for the value of each field, in order. */
  build(nextValue: () => unknown): object {
    this.#build ??= compileBuilder(this.fields);
    return this.#build(nextValue);
  }
}

/**
 * Generates a function that returns an object literal, which is several times as fast as adding fields one by one. The
 * names are quoted as JSON strings, so they cannot inject code.
 */
function compileBuilder(fields: readonly string[]): Builder {
  const property = (name: string): string => (name === '__proto__' ? '["__proto__"]' : JSON.stringify(name));
  try {
    return new Function('next', `return {${fields.map((name) => `${property(name)}:next()`)}}`) as Builder;
  } catch {
    // Node was started with --disallow-code-generation-from-strings.
    return (nextValue) => Object.fromEntries(fields.map((name) => [name, nextValue()]));
  }
}

const sameFields = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((name, i) => name === b[i]);

/** Retains the new shapes that a call, transaction or load uses, so that they are not forgotten before it ends. */
export class RetainedShapes {
  readonly shapes = new Set<Shape>();

  add(shape: Shape | undefined): void {
    if (shape?.state !== 'new' || this.shapes.has(shape)) return;
    shape.retain();
    this.shapes.add(shape);
  }

  release(): void {
    for (const shape of this.shapes) shape.release();
    this.shapes.clear();
  }
}

/** All shapes that one instance of a store knows. */
export class Shapes {
  readonly #byId = new Map<number, Shape>();
  readonly #byNames = new Map<string, Shape>();
  /** The number of shapes that count against each database's limit. */
  readonly #owned = new Map<number | undefined, number>();
  /**
   * Retains the newest shape until `find` is next asked for an unknown one. That gives the caller of `find` time to
   * retain the shape itself.
   */
  readonly #newest = new RetainedShapes();
  #latestRead: Shape | undefined;

  /**
   * Returns the shape for these fields, and creates it if necessary. Returns undefined if the database has reached its
   * limit, if the names are too long, or if another shape has the same id.
   */
  find(fields: readonly string[], owner: number): Shape | undefined {
    const names = JSON.stringify(fields);
    const known = this.#byNames.get(names);
    if (known) return known;
    this.#newest.release();
    if ((this.#owned.get(owner) ?? 0) >= SHAPES_PER_DATABASE || names.length > MAX_SHAPE_LENGTH) return undefined;
    if (this.#byId.has(new Shape({ fields }).id)) return undefined;
    const shape = this.adopt({ fields, owner });
    this.#newest.add(shape);
    return shape;
  }

  /** Registers a shape read from the store or sent by another thread. The caller must retain it or mark it 'stored'. */
  adopt(record: ShapeRecord): Shape {
    const shape = new Shape(record, this.#forget);
    const known = this.#byId.get(shape.id);
    if (known && sameFields(known.fields, shape.fields)) return known;
    if (known) {
      throw invalid(`The fields ${show(shape.fields)} have the same hash as ${show(known.fields)}. Reorder them.`);
    }
    this.#byId.set(shape.id, shape);
    this.#byNames.set(JSON.stringify(shape.fields), shape);
    this.#owned.set(shape.owner, (this.#owned.get(shape.owner) ?? 0) + 1);
    return shape;
  }

  readonly #forget = (shape: Shape): void => {
    shape.state = 'forgotten';
    this.#byId.delete(shape.id);
    this.#byNames.delete(JSON.stringify(shape.fields));
    this.#owned.set(shape.owner, (this.#owned.get(shape.owner) ?? 1) - 1);
    this.#latestRead = undefined;
  };

  byId(id: number): Shape {
    if (this.#latestRead?.id !== id) this.#latestRead = this.#byId.get(id);
    if (this.#latestRead) return this.#latestRead;
    throw new DbError('DB_VERIFY_BAD', `A record has the shape ${id}, which the catalog lacks. Restore a backup.`);
  }

  listStored(): ShapeRecord[] {
    return [...this.#byId.values()].flatMap(({ state, fields, owner }) =>
      state === 'stored' ? { fields, owner } : [],
    );
  }
}

/** One database's access to the shapes. New shapes count against that database's limit. */
export class DatabaseShapes {
  readonly all: Shapes;
  readonly #owner: number;
  #latest: Shape | undefined;

  constructor(all: Shapes, owner: number) {
    this.all = all;
    this.#owner = owner;
  }

  /** The shape that was last requested. The next value most likely has the same shape. */
  get latest(): Shape | undefined {
    return this.#latest?.state === 'forgotten' ? undefined : this.#latest;
  }

  for(fields: readonly string[]): Shape | undefined {
    const { latest } = this;
    if (latest && sameFields(latest.fields, fields)) return latest;
    const shape = this.all.find(fields, this.#owner);
    this.#latest = shape ?? latest;
    return shape;
  }
}
