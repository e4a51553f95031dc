import { typeBeyondJson } from '@slicedb/formats';
import { warn } from './messages.ts';
import { isPlainObject } from './values.ts';

/** Finds the types in values that plain JSON cannot represent, and collects their names for a warning. */
export class LostTypes {
  readonly #names = new Set<string>();

  add(value: unknown): void {
    const type = typeBeyondJson(value);
    if (type !== undefined) this.#names.add(type === 'number' ? String(value) : type);
    if (isPlainObject(value)) for (const name of Object.keys(value)) this.add(value[name]);
    else if (Array.isArray(value) || value instanceof Map || value instanceof Set)
      for (const item of value) this.add(item);
  }

  /**
   * Adds a value unless its binding is 'bytes'. Commands parse such a value's text back into bytes, so nothing is lost.
   */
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
