/** What lmdb and classic-level leave to the program: sorting for a fast load, index entries, and the foreign key. */

export const INDEXES = ['name', 'vendor'];

export const sortedBySku = (items) => [...items].sort((a, b) => (a.sku < b.sku ? -1 : 1));

/** Each key of an index with its skus, both in order if the items are. */
export function indexEntries(sortedItems, index) {
  const skus = new Map();
  for (const item of sortedItems) {
    const known = skus.get(item[index]);
    if (known) known.push(item.sku);
    else skus.set(item[index], [item.sku]);
  }
  return [...skus.keys()].sort().map((key) => [key, skus.get(key)]);
}

export function requireVendor(exists, name) {
  if (!exists) throw new Error(`There is no vendor ${name}.`);
}
