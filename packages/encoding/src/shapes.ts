// The shape catalog: a record stores a short id instead of its field names. The id is a hash of the names, so threads
// and processes agree on it without talking, and an aborted transaction cannot leave it meaning something else.
import { DbError, invalid } from './errors.ts';
import { hash32 } from './hash.ts';
import { show } from './show.ts';

export const SHAPE_ID_BYTES = 5;

// Objects used as dictionaries would fill the catalog. Past these limits a record carries its own field names.
const SHAPES_PER_DATABASE = 1024;
const MAX_SHAPE_LENGTH = 32 * 1024;

type Builder = (nextValue: () => unknown) => object;

/** What it takes to know a shape in another thread or opening. */
export interface ShapeRecord {
  fields: readonly string[];
  /** The id of the database against whose limit it counts. */
  owner?: number | undefined;
}

export class Shape implements ShapeRecord {
  readonly id: number;
  readonly fields: readonly string[];
  readonly owner: number | undefined;
  state: 'new' | 'stored' | 'forgotten' = 'new';
  /** The calls, transactions and loads that have records of a new shape. It is forgotten when the last has ended. */
  #holders = 0;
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
    this.#holders++;
  }

  release(): void {
    if (--this.#holders === 0 && this.state === 'new') this.#onUnused(this);
  }

  /** `nextValue` gives the fields' values in order. */
  build(nextValue: () => unknown): object {
    this.#build ??= compileBuilder(this.fields);
    return this.#build(nextValue);
  }
}

/** An object literal is several times as fast as adding fields one by one. The names go in as quoted strings. */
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

/** Keeps the new shapes of some work known until it ends. */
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

/** The shapes that one opening knows. */
export class Shapes {
  readonly #byId = new Map<number, Shape>();
  readonly #byNames = new Map<string, Shape>();
  readonly #owned = new Map<number | undefined, number>();
  /** Holds the newest shape, so that whoever has asked for it has time to. */
  readonly #newest = new RetainedShapes();
  #latestRead: Shape | undefined;

  /** The shape for these fields, if the catalog has it or the database has room for it. */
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

  /** Takes in a shape that the store or another thread has. The caller holds it, or says that it is stored. */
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

/** The shapes as one database asks for them. */
export class DatabaseShapes {
  readonly all: Shapes;
  readonly #owner: number;
  #latest: Shape | undefined;

  constructor(all: Shapes, owner: number) {
    this.all = all;
    this.#owner = owner;
  }

  /** The one last asked for, which the next value most likely has too. */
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
