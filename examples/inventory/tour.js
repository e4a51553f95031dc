import { mkdtempSync, readdirSync, rmdirSync, unlinkSync, writeFileSync } from 'node:fs';
import { availableParallelism, constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { itemLine } from './item-line.js';
import { openShop } from './shop.js';
import { loadFiles, SAMPLE_FOLDER } from './shop-files.js';

const GENERATED_ROWS = 300_000;
const SLICES = Math.min(Math.max(availableParallelism(), 2), 8);

const styled = process.stdout.isTTY && process.stdout.hasColors();
const heading = (text) => console.log(styled ? `\n\x1b[1m${text}\x1b[0m` : `\n${text}`);
const say = (text) => console.log(`  ${text}`);
const whole = (number) => Math.round(number).toLocaleString('en-US');

async function showZuluNuts({ byName, items, vendors }) {
  for (const item of await byName.getAll('Zulu Nut')) {
    say(`slice ${items.sliceLookup(item.sku)}  ${itemLine(item, await vendors.get(item.vendor))}`);
  }
}

async function addOrphan({ items }) {
  const fig = { name: 'Fig', sku: 'NF-001', price: '0.90', quantity: 10, category: 'fruits', vendor: 'Nowhere Farms' };
  try {
    await items.put(fig.sku, fig);
  } catch (error) {
    if (error.code !== 'DB_FOREIGN_CONFLICT') throw error;
    say(`${error.code}: ${error.message}`);
  }
}

async function deleteVendor({ items, vendors }, name) {
  const before = await items.count();
  await vendors.delete(name);
  say(`${name} is gone, and ${await items.count()} of ${before} items are left. The Zulu Nuts now:`);
}

function generateCsv(vendorNames) {
  const lines = ['sku,name,price,quantity,vendor'];
  for (let row = 0; row < GENERATED_ROWS; row++) {
    // Multiplying by an odd number modulo 2^32 scatters the keys, and never produces the same key twice.
    const random = Math.imul(row, 0x9e3779b1) >>> 0;
    const vendor = vendorNames[random % vendorNames.length];
    lines.push(`G-${random},Variety ${random % 20_011},${(random % 2000) / 100},${random % 499},${vendor}`);
  }
  return `${lines.join('\n')}\n`;
}

async function loadGenerated({ env, vendors }, path) {
  writeFileSync(path, generateCsv(await vendors.keys().toArray()));
  const catalog = await env.database('catalog');
  await catalog.associate('name', { field: 'name' });
  await vendors.associateForeign(await catalog.associate('vendor', { field: 'vendor' }), { onDelete: 'cascade' });

  const start = performance.now();
  const { loaded } = await catalog.loadFile(path, { key: 'sku' });
  const seconds = (performance.now() - start) / 1000;
  say(
    `${whole(loaded)} rows in ${seconds.toFixed(2)} s, checked and on disk: ${whole(loaded / seconds)} rows a second.`,
  );

  const { slices } = (await env.stat()).databases.find(({ name }) => name === 'catalog');
  for (const [slice, { records }] of slices.entries()) {
    const share = records / loaded;
    say(`slice ${slice}  ${'█'.repeat(Math.round(share * 60))} ${(share * 100).toFixed(1)}%  ${whole(records)} rows`);
  }
}

/** On Windows, `rmSync` of Node 23 to 24.13 can crash if the path is not ASCII, as a user's name may not be. */
function removeFolder(path) {
  for (const entry of readdirSync(path, { withFileTypes: true }))
    (entry.isDirectory() ? removeFolder : unlinkSync)(join(path, entry.name));
  rmdirSync(path);
}

const folder = mkdtempSync(join(tmpdir(), 'slicedb-tour-'));
process.on('exit', () => removeFolder(folder));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(128 + constants.signals[signal]));

const shop = await openShop(join(folder, 'shop'), { slices: SLICES });
try {
  heading(`1. A store of ${SLICES} slices, each with its own thread`);
  say(await loadFiles(shop, SAMPLE_FOLDER));

  heading('2. An index finds the items named Zulu Nut, on whichever slice they lie');
  await showZuluNuts(shop);

  heading('3. A foreign key refuses an item whose vendor is unknown');
  await addOrphan(shop);

  heading('4. Deleting a vendor deletes its items, in one commit over all slices');
  await deleteVendor(shop, 'Riverbend Nuts');
  await showZuluNuts(shop);

  heading('5. All slices load a CSV file at once, with an index and a foreign key');
  await loadGenerated(shop, join(folder, 'catalog.csv'));
} finally {
  await shop.env.close();
}
console.log('\nThe code of this tour is in examples/inventory. Its store was temporary.');
