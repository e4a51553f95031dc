import { isDeepStrictEqual } from 'node:util';
import { isPlainObject } from './values.ts';

/** A record that `find` or `scan` prints. */
export interface Found {
  key: unknown;
  value: unknown;
  parents?: Record<string, unknown>;
}

export interface OutputColumn {
  title: string;
  isKey: boolean;
  of(found: Found): unknown;
}

const field = (value: unknown, name: string): unknown =>
  isPlainObject(value) && Object.hasOwn(value, name) ? value[name] : null;

/** Collects the field names of a series of values. */
class Fields {
  readonly names = new Set<string>();
  /** Whether some value was neither a plain object nor null, and so needs a column for the value as a whole. */
  hasWhole = false;

  add(value: unknown): void {
    if (isPlainObject(value)) for (const name of Object.keys(value)) this.names.add(name);
    else this.hasWhole ||= value !== null;
  }

  /** Returns `title`, with underscores in front if a field already has that name. */
  unusedTitle(title: string): string {
    return this.names.has(title) ? this.unusedTitle(`_${title}`) : title;
  }
}

/**
 * Works out the output columns for a series of records. Each field gets a column. The key gets one too, unless the key
 * fields of every record already show it.
 */
export class ColumnFinder {
  readonly #keyFields: readonly string[];
  readonly #own = new Fields();
  readonly #parents = new Map<string, Fields>();
  #needsKey: boolean;

  constructor(keyFields: readonly string[] = []) {
    this.#keyFields = keyFields;
    this.#needsKey = keyFields.length === 0;
  }

  add({ key, value, parents = {} }: Found): void {
    this.#own.add(value);
    const parts = this.#keyFields.map((name) => field(value, name));
    this.#needsKey ||= !isDeepStrictEqual(parts.length === 1 ? parts[0] : parts, key);
    for (const [index, parent] of Object.entries(parents)) {
      const fields = this.#parents.get(index) ?? new Fields();
      this.#parents.set(index, fields);
      fields.add(parent);
    }
  }

  columns(): OutputColumn[] {
    const own = this.#own;
    const key: OutputColumn = { title: own.unusedTitle('key'), isKey: true, of: (found) => found.key };
    const values = spread(own, own.unusedTitle('value'), '', (found) => found.value);
    for (const column of values) column.isKey = this.#keyFields.includes(column.title);
    const parents = [...this.#parents].flatMap(([index, fields]) =>
      spread(fields, `${index}.${fields.unusedTitle('value')}`, `${index}.`, (found) => found.parents?.[index]),
    );
    return [...(this.#needsKey ? [key] : []), ...values, ...parents];
  }
}

function spread(fields: Fields, wholeTitle: string, prefix: string, pick: (found: Found) => unknown): OutputColumn[] {
  const columns = [...fields.names].map(
    (name): OutputColumn => ({ title: prefix + name, isKey: false, of: (found) => field(pick(found), name) }),
  );
  if (!fields.hasWhole) return columns;
  return [
    ...columns,
    { title: wholeTitle, isKey: false, of: (found) => (isPlainObject(pick(found)) ? null : pick(found)) },
  ];
}
