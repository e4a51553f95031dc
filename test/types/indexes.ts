import type { Database, Entry, IndexEntry, JoinCondition, Key, Secondary } from 'slicedb';
import { type Item, type Point, points, typeOf, type Vendor } from './shop.js';

declare const vendors: Database<string, Vendor>;
declare const items: Database<number, Item>;
declare const untyped: Database;
declare const item: Item;

type Index<S> = Secondary<S, number, Item>;

const byName = await items.associate('name', (item) => item.name);
const byVendor = await items.associate('vendor', { field: 'vendor' });
const byPrice = await items.associate('price', (item, sku) => (sku > 0 ? item.price : undefined), { local: true });

export async function indexKeys() {
  typeOf(byName).is<Index<string>>(true);
  typeOf(byVendor).is<Index<string>>(true);
  typeOf(byPrice).is<Index<number>>(true);
  typeOf(await items.associate('a', { field: ['name', 'sold'] })).is<Index<[string, Date]>>(true);
  typeOf(await items.associate('b', { field: 'tags' })).is<Index<string[]>>(true);
  typeOf(await items.associate('c', { field: 'tags' }, { multiple: true })).is<Index<string>>(true);
  typeOf(await items.associate('d', (item) => item.tags, { multiple: true })).is<Index<string>>(true);
  typeOf(await items.associate('e', ({ price }) => ({ x: price, y: 0 }), { key: points })).is<Index<Point>>(true);
  typeOf(await items.associate('f')).is<Index<Key>>(true);
  typeOf(await items.associate<string>('g')).is<Index<string>>(true);
  typeOf(await items.associate<string>('h', { field: 'name' })).is<Index<string>>(true);
  typeOf(await items.associate<string>('i', { module: './keys.js' })).is<Index<string>>(true);
  typeOf(await untyped.associate('j', { field: 'anything' })).is<Secondary>(true);

  // @ts-expect-error: items have no such field
  await items.associate('k', { field: 'nmae' });
  // @ts-expect-error: the fields of a compound key are checked too
  await items.associate('l', { field: ['name', 'prize'] });
}

export async function reading() {
  typeOf(await byName.getAll('Nut')).is<Item[]>(true);
  typeOf(await byName.cursor().seekBoth('Nut', 7)).is<IndexEntry<string, number, Item> | undefined>(true);
  typeOf(
    await items
      .join([
        [byName, 'Nut'],
        [byPrice, 2],
      ])
      .toArray(),
  ).is<Entry<number, Item>[]>(true);
  const chosenAtRunTime: JoinCondition<number, Item>[] = [[byName, 'Nut']];
  items.join(chosenAtRunTime);

  // @ts-expect-error: a secondary has no put
  await byName.put('Nut', item);
  // @ts-expect-error: the index's keys are strings
  await byName.get(1);
  items.join([
    [byName, 'Nut'],
    // @ts-expect-error: prices are numbers
    [byPrice, 'cheap'],
  ]);
  // @ts-expect-error: the index belongs to another database
  vendors.join([[byName, 'Nut']]);
}

export async function foreignKeys() {
  await vendors.associateForeign(byVendor, { onDelete: 'cascade' });
  await vendors.associateForeign(await items.associate('vendor'), { onDelete: 'nullify' });
  await untyped.associateForeign(byVendor, { onDelete: 'abort' });
  await vendors.associateForeign(byVendor, {
    onDelete: 'nullify',
    nullify(item, vendor, sku) {
      typeOf({ item, vendor, sku }).is<{ item: Item; vendor: string; sku: number }>(true);
      return { ...item, vendor: null };
    },
  });
  await vendors.dropForeign(byVendor);

  // @ts-expect-error: a price is a number, and a vendor's key is a string
  await vendors.associateForeign(byPrice, { onDelete: 'abort' });
  // @ts-expect-error: a nullify function needs onDelete: 'nullify'
  await vendors.associateForeign(byVendor, { onDelete: 'cascade', nullify: () => item });
  // @ts-expect-error: a nullify function must return an item
  await vendors.associateForeign(byVendor, { onDelete: 'nullify', nullify: () => 'none' });
}
