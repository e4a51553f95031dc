// The shape catalog: a record stores a short id instead of its field names. The id is a hash of the names, so threads
// and processes agree on it without talking, and an aborted transaction cannot leave it meaning something else.
import { DbError, invalid } from './errors.ts';
import { hash32 } from './hash.ts';
import { show } from './show.ts';

export const SHAPE_ID_BYTES = 5;

// Objects used as dictionaries would fill the catalog. Past these limits a record carries its own field names.
const MAX_SHAPES = 1024;
const MAX_SHAPE_LENGTH = 32 * 1024;

type Builder = (nextValue: () => unknown) => object;

export class Shape {
  readonly id: number;
  readonly fields: readonly string[];
  #build: Builder | undefined;

  constructor(fields: readonly string[]) {
    const names = Buffer.from(JSON.stringify(fields));
    this.id = hash32(names) * 256 + (hash32(names, 1) & 0xff);
    this.fields = fields;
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

export class Shapes {
  /** Shapes not known to be stored. Every commit carries them until one is durable. */
  readonly unsaved = new Set<Shape>();
  readonly #byId = new Map<number, Shape>();
  readonly #byNames = new Map<string, Shape>();
  /** The one last asked for, which the next value most likely has too. */
  latest: Shape | undefined;
  #latestRead: Shape | undefined;

  /** The shape for these fields, if the catalog has it or has room for it. */
  for(fields: readonly string[]): Shape | undefined {
    if (this.latest && sameFields(this.latest.fields, fields)) return this.latest;
    const names = JSON.stringify(fields);
    let shape = this.#byNames.get(names);
    if (!shape) {
      if (this.#byId.size >= MAX_SHAPES || names.length > MAX_SHAPE_LENGTH) return undefined;
      if (this.#byId.has(new Shape(fields).id)) return undefined;
      shape = this.adopt(fields, false);
    }
    this.latest = shape;
    return shape;
  }

  /** Takes in a shape that the store or another thread has. */
  adopt(fields: readonly string[], stored: boolean): Shape {
    const shape = new Shape(fields);
    const known = this.#byId.get(shape.id);
    if (known && sameFields(known.fields, fields)) return known;
    if (known) throw invalid(`The fields ${show(fields)} have the same hash as ${show(known.fields)}. Reorder them.`);
    this.#byId.set(shape.id, shape);
    this.#byNames.set(JSON.stringify(fields), shape);
    if (!stored) this.unsaved.add(shape);
    return shape;
  }

  byId(id: number): Shape {
    if (this.#latestRead?.id !== id) this.#latestRead = this.#byId.get(id);
    if (this.#latestRead) return this.#latestRead;
    throw new DbError('DB_VERIFY_BAD', `A record has the shape ${id}, which the catalog lacks. Restore a backup.`);
  }

  list(): (readonly string[])[] {
    return [...this.#byId.values()].map((shape) => shape.fields);
  }
}
