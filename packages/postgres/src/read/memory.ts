import type { Page } from '@slicedb/core';

const ENTRY_BYTES = 64;

/** What a view has read lately. When it is full, it begins afresh. */
export class Memory {
  readonly #values = new Map<string, Buffer | undefined>();
  readonly #pages = new Map<string, Page>();
  readonly #capacity: number;
  #used = 0;

  constructor(bytes: number) {
    this.#capacity = bytes;
  }

  #takesRoom(bytes: number): boolean {
    if (bytes > this.#capacity / 16) return false;
    this.#used += bytes;
    if (this.#used <= this.#capacity) return true;
    this.#values.clear();
    this.#pages.clear();
    this.#used = bytes;
    return true;
  }

  knows(name: string): boolean {
    return this.#values.has(name);
  }

  value(name: string): Buffer | undefined {
    return this.#values.get(name);
  }

  keepValue(name: string, value: Buffer | undefined): void {
    if (!this.knows(name) && this.#takesRoom(ENTRY_BYTES + name.length + (value?.length ?? 0)))
      this.#values.set(name, value);
  }

  /** A page may stop short of its limit, so one that was read with another serves too. */
  page(name: string, limit: number): Page | undefined {
    const page = this.#pages.get(name);
    return page && { entries: page.entries.slice(0, limit), last: page.last && page.entries.length <= limit };
  }

  keepPage(name: string, { entries, last }: Page): void {
    const bytes = entries.reduce((sum, { key, value }) => sum + ENTRY_BYTES + key.length + value.length, name.length);
    if (this.#takesRoom(ENTRY_BYTES + bytes)) this.#pages.set(name, { entries: [...entries], last });
  }
}
