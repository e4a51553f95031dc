import { open } from '#lmdb';
import { readCsv } from '../data/csv.ts';
import type { IndexName, Item, Vendor } from '../data/inventory.ts';
import { groupCommit } from './group-commit.ts';
import { INDEXES, indexEntries, requireVendor, sortedBySku } from './manual-indexes.ts';
import type { Store } from './store.ts';

export function openStore(folder: string): Store {
  // With overlappingSync, a commit would return before it is on disk.
  const root = open({ path: folder, noSubdir: false, overlappingSync: false, mapSize: 2 ** 34 });
  const vendors = root.openDB<Vendor>('vendors');
  const items = root.openDB<Item>('items', { sharedStructuresKey: Symbol.for('structures') });
  const openIndex = (index: IndexName) => root.openDB<string>(index, { dupSort: true, encoding: 'ordered-binary' });
  const indexes = { name: openIndex('name'), vendor: openIndex('vendor') };

  const inTransaction =
    <T>(work: (argument: T) => void) =>
    (argument: T) =>
      root.transactionSync(() => {
        work(argument);
      });

  const load = inTransaction((list: Iterable<Item>) => {
    const sorted = sortedBySku(list);
    const append = { append: true };
    for (const item of sorted) items.putSync(item.sku, item, append);
    for (const index of INDEXES) {
      for (const [key, skus] of indexEntries(sorted, index)) {
        if (index === 'vendor') requireVendor(vendors.doesExist(key), key);
        for (const sku of skus) indexes[index].putSync(key, sku);
      }
    }
  });

  function insert(item: Item): void {
    requireVendor(vendors.doesExist(item.vendor), item.vendor);
    items.putSync(item.sku, item);
    for (const index of INDEXES) indexes[index].putSync(item[index], item.sku);
  }

  const write = groupCommit(
    inTransaction((writes: (() => void)[]) => {
      for (const run of writes) run();
    }),
  );

  return {
    addVendors: inTransaction((list: Vendor[]) => {
      for (const vendor of list) vendors.putSync(vendor.name, vendor);
    }),
    load,
    loadFile: (path) => load(readCsv(path)),
    insert: (item) => write(() => insert(item)),
    updateQuantity: (item) => write(() => items.putSync(item.sku, item)),
    get: (sku) => items.get(sku) as Item,
    find: (index, key) => [...indexes[index].getValues(key)].map((sku) => items.get(sku) as Item),
    scanFrom: (start, limit) => [...items.getRange({ start, limit })].map(({ value }) => value),
    scan(visit) {
      for (const { value } of items.getRange()) visit(value);
    },
    close: () => root.close(),
  };
}
