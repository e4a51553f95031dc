import { parseArgs } from 'node:util';
import { itemLine } from './item-line.js';
import { openShop } from './shop.js';

async function list({ items, byName, vendors }, name) {
  const found = name === undefined ? items.values() : await byName.getAll(name);
  if (found.length === 0) throw new Error(`No item is named ${JSON.stringify(name)}.`);
  for await (const item of found) console.log(itemLine(item, await vendors.get(item.vendor)));
}

let shop;
try {
  const { values } = parseArgs({
    options: { item: { type: 'string', short: 'i' }, home: { type: 'string', short: 'h', default: 'shop' } },
  });
  shop = await openShop(values.home, { readOnly: true });
  await list(shop, values.item);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
await shop?.env.close();
