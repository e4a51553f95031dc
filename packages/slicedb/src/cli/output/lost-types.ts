import { typeBeyondJson } from '@slicedb/formats';
import { warn } from './messages.ts';
import { isFields } from './values.ts';

/** Collects the names of the types in some values that plain JSON cannot represent, in order to warn about them. */
export class LostTypes {
  readonly #names = new Set<string>();

  add(value: unknown): void {
    const type = typeBeyondJson(value);
    if (type !== undefined) this.#names.add(type === 'number' ? String(value) : type);
    if (isFields(value)) for (const name of Object.keys(value)) this.add(value[name]);
    else if (Array.isArray(value) || value instanceof Map || value instanceof Set)
      for (const item of value) this.add(item);
  }

  /** Skips values with the 'bytes' binding. They lose nothing, because commands read their text back as bytes. */
  addUnlessBytes(value: unknown, binding: string): void {
    if (binding !== 'bytes') this.add(value);
  }

  /** The names as a list, such as "Date, bigint", or an empty string. */
  get names(): string {
    return [...this.#names].join(', ');
  }

  warn(): void {
    if (this.names) warn(`This JSON does not keep every type (${this.names}). get --exact and export do.`);
  }
}
