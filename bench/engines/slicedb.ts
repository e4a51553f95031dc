import { type Environment, type KeyCreator, open } from 'slicedb';
import type { IndexName, Item, Vendor } from '../data/inventory.ts';
import type { Options } from './index.ts';
import type { SlicedbStore } from './store.ts';

/** Declares the inventory's databases and indexes in an embedded or PostgreSQL environment. */
export async function inventoryIn(env: Environment, { functions = false }: Options): Promise<SlicedbStore> {
  const keyCreators: Record<IndexName, KeyCreator<string, Item, string>> = functions
    ? { name: (item) => item.name, vendor: (item) => item.vendor }
    : { name: { field: 'name' }, vendor: { field: 'vendor' } };
  const vendors = await env.database<string, Vendor>('vendors');
  const items = await env.database<string, Item>('items');
  const indexes = {
    name: await items.associate('name', keyCreators.name),
    vendor: await items.associate('vendor', keyCreators.vendor),
  };
  await vendors.associateForeign(indexes.vendor, { onDelete: 'cascade' });

  function* keyed(list: Item[]): Generator<[string, Item]> {
    for (const item of list) yield [item.sku, item];
  }
  const put = (item: Item) => items.put(item.sku, item);

  return {
    env,
    addVendors: (list) => vendors.load(list.map((vendor) => [vendor.name, vendor] as const)),
    load: (list) => items.load(keyed(list)),
    loadFile: (path) => items.loadFile(path, { key: 'sku' }),
    insert: put,
    updateQuantity: put,
    overwrite: put,
    get: (sku) => items.getSync(sku) as Item,
    find: (index, key) => indexes[index].getAll(key),
    scanFrom: (sku, limit) => items.values({ gte: sku, limit }).toArray(),
    async scan(visit) {
      for await (const item of items.values()) visit(item);
    },
    close: () => env.close(),
  };
}

export async function openStore(folder: string, options: Options): Promise<SlicedbStore> {
  const { slices, cacheSize, shared, writeOrder } = options;
  return inventoryIn(await open(folder, { slices, cacheSize, shared, writeOrder }), options);
}
