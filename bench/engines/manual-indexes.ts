/** Sorting, index entries and the foreign key check, which lmdb and classic-level leave to the application. */
import type { IndexName, Item } from '../data/inventory.ts';

export const INDEXES: IndexName[] = ['name', 'vendor'];

export const sortedBySku = (items: Iterable<Item>): Item[] => [...items].sort((a, b) => (a.sku < b.sku ? -1 : 1));

/** Returns an index's keys in order, each with the skus of its items in the order of `sortedItems`. */
export function indexEntries(sortedItems: Item[], index: IndexName): [key: string, skus: string[]][] {
  const skus = new Map<string, string[]>();
  for (const item of sortedItems) {
    const known = skus.get(item[index]);
    if (known) known.push(item.sku);
    else skus.set(item[index], [item.sku]);
  }
  return [...skus.keys()].sort().map((key) => [key, skus.get(key) as string[]]);
}

export function requireVendor(exists: boolean, name: string): void {
  if (!exists) throw new Error(`There is no vendor ${name}.`);
}
