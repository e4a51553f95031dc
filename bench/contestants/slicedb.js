import { open } from '../../dist/index.js';

/** The inventory in any slicedb environment. */
export async function inventoryIn(env, { functions = false }) {
  const keyCreators = functions
    ? { name: (item) => item.name, vendor: (item) => item.vendor }
    : { name: { field: 'name' }, vendor: { field: 'vendor' } };
  const vendors = await env.database('vendors');
  const items = await env.database('items');
  const indexes = {
    name: await items.associate('name', keyCreators.name),
    vendor: await items.associate('vendor', keyCreators.vendor),
  };
  await vendors.associateForeign(indexes.vendor, { onDelete: 'cascade' });

  function* keyed(list) {
    for (const item of list) yield [item.sku, item];
  }
  const put = (item) => items.put(item.sku, item);

  return {
    env,
    items,
    addVendors: (list) => vendors.load(list.map((vendor) => [vendor.name, vendor])),
    load: (list) => items.load(keyed(list)),
    loadFile: (path) => items.loadFile(path, { key: 'sku' }),
    insert: put,
    updateQuantity: put,
    get: (sku) => items.getSync(sku),
    find: (index, key) => indexes[index].getAll(key),
    scanFrom: (sku, limit) => items.values({ gte: sku, limit }).toArray(),
    async scan(visit) {
      for await (const item of items.values()) visit(item);
    },
    close: () => env.close(),
  };
}

export const openStore = async (folder, options) =>
  inventoryIn(await open(folder, { slices: options.slices }), options);
