import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SAMPLE_FOLDER = fileURLToPath(new URL('data', import.meta.url));

async function* readItems(path) {
  let number = 0;
  for await (const line of (await open(path)).readLines()) {
    number++;
    if (line.trim() === '') continue;
    const [name, sku, price, quantity, category, vendor, ...extra] = line.split('#');
    if (!vendor || extra.length > 0 || !/^\d+$/.test(quantity)) {
      throw new Error(`${path}, line ${number}: expected name#sku#price#quantity#category#vendor.`);
    }
    yield [sku, { name, sku, price, quantity: Number(quantity), category, vendor }];
  }
}

/**
 * Loads a folder's vendors.txt and inventory.txt. This shows both kinds of load: `loadFile` parses the file itself, and
 * `load` takes records from any iterable.
 */
export async function loadFiles({ vendors, items }, folder) {
  const vendorLoad = await vendors.loadFile(join(folder, 'vendors.txt'), {
    delimiter: '#',
    columns: ['name', 'street', 'city', 'state', 'zipcode', 'phone', 'rep', 'repPhone'],
    types: { zipcode: 'text' },
    key: 'name',
  });
  const itemLoad = await items.load(readItems(join(folder, 'inventory.txt')));
  return `Loaded ${vendorLoad.loaded} vendors and ${itemLoad.loaded} items.`;
}
