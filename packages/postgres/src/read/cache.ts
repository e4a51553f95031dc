import type { Page } from '@slicedb/core';

/** The assumed memory overhead of one cached entry. */
const ENTRY_BYTES = 64;

/** Caches the values and pages that one view has read. When it is full, it is emptied. */
export class ReadCache {
  readonly #values = new Map<string, Buffer | undefined>();
  readonly #pages = new Map<string, Page>();
  readonly #capacity: number;
  #used = 0;

  constructor(bytes: number) {
    this.#capacity = bytes;
  }

  /** Makes room for an item, and returns false if the item is too large to cache. */
  #makeRoom(bytes: number): boolean {
    if (bytes > this.#capacity / 16) return false;
    this.#used += bytes;
    if (this.#used <= this.#capacity) return true;
    this.#values.clear();
    this.#pages.clear();
    this.#used = bytes;
    return true;
  }

  has(name: string): boolean {
    return this.#values.has(name);
  }

  value(name: string): Buffer | undefined {
    return this.#values.get(name);
  }

  keepValue(name: string, value: Buffer | undefined): void {
    if (!this.has(name) && this.#makeRoom(ENTRY_BYTES + name.length + (value?.length ?? 0)))
      this.#values.set(name, value);
  }

  /**
   * Returns a cached page, cut to `limit`. The page may have been read with a smaller limit, which is fine because a
   * scan is allowed to return fewer entries than its limit.
   */
  page(name: string, limit: number): Page | undefined {
    const page = this.#pages.get(name);
    return page && { entries: page.entries.slice(0, limit), last: page.last && page.entries.length <= limit };
  }

  keepPage(name: string, { entries, last }: Page): void {
    const bytes = entries.reduce((sum, { key, value }) => sum + ENTRY_BYTES + key.length + value.length, name.length);
    if (this.#makeRoom(ENTRY_BYTES + bytes)) this.#pages.set(name, { entries: [...entries], last });
  }
}
