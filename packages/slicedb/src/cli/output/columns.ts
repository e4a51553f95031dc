import { isDeepStrictEqual } from 'node:util';
import { isFields } from './values.ts';

/** What `find` and `scan` print. */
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
  isFields(value) && Object.hasOwn(value, name) ? value[name] : null;

/** The fields seen in some values, and whether any value had none to spread. */
class Fields {
  readonly names = new Set<string>();
  hasWhole = false;

  add(value: unknown): void {
    if (isFields(value)) for (const name of Object.keys(value)) this.names.add(name);
    else this.hasWhole ||= value !== null;
  }

  /** `title`, unless a field has it. */
  spare(title: string): string {
    return this.names.has(title) ? this.spare(`_${title}`) : title;
  }
}

/** Works out the columns that show some records in full: a column a field, and the key unless the fields hold it. */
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
    const key: OutputColumn = { title: own.spare('key'), isKey: true, of: (found) => found.key };
    const values = spread(own, own.spare('value'), '', (found) => found.value);
    for (const column of values) column.isKey = this.#keyFields.includes(column.title);
    const parents = [...this.#parents].flatMap(([index, fields]) =>
      spread(fields, `${index}.${fields.spare('value')}`, `${index}.`, (found) => found.parents?.[index]),
    );
    return [...(this.#needsKey ? [key] : []), ...values, ...parents];
  }
}

function spread(fields: Fields, wholeTitle: string, prefix: string, pick: (found: Found) => unknown): OutputColumn[] {
  const columns = [...fields.names].map(
    (name): OutputColumn => ({ title: prefix + name, isKey: false, of: (found) => field(pick(found), name) }),
  );
  if (!fields.hasWhole) return columns;
  return [...columns, { title: wholeTitle, isKey: false, of: (found) => (isFields(pick(found)) ? null : pick(found)) }];
}
