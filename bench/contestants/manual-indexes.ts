/** What lmdb and classic-level leave to the program: sorting for a fast load, index entries, and the foreign key. */
import type { IndexName, Item } from '../data/inventory.ts';

export const INDEXES: IndexName[] = ['name', 'vendor'];

export const sortedBySku = (items: Iterable<Item>): Item[] => [...items].sort((a, b) => (a.sku < b.sku ? -1 : 1));

/** Each key of an index with its skus, both in order if the items are. */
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
