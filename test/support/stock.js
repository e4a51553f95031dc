// A sample store of items and vendors, with two indexes and a foreign key. Each item's value is computed from its key.
// Child processes import this file too, so it must not depend on Vitest.
import assert from 'node:assert/strict';

const VENDORS = 10;

export const numbers = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);

export const item = (n, padding = 40) => ({
  name: `name ${n % 97}`,
  vendor: `vendor ${n % VENDORS}`,
  note: `note ${n};`.padEnd(padding, '.'),
});

export const itemRows = (count, from = 0, padding = undefined) =>
  numbers(count, from).map((n) => [n, item(n, padding)]);

export async function openStock(env) {
  const vendors = await env.database('vendors');
  const items = await env.database('items');
  const byName = await items.associate('name', { field: 'name' });
  const byVendor = await items.associate('vendor', { field: 'vendor' });
  return { env, vendors, items, byName, byVendor };
}

export async function createStock(env, rows = []) {
  const stock = await openStock(env);
  await stock.vendors.associateForeign(stock.byVendor, { onDelete: 'cascade' });
  await Promise.all(numbers(VENDORS).map((n) => stock.vendors.put(`vendor ${n}`, { n })));
  if (rows.length > 0) await stock.items.load(rows);
  return stock;
}

export const rowsOf = async (database, range) =>
  (await database.entries(range).toArray()).map(({ key, value }) => [key, value]);

/**
 * Asserts that `found` is `expected`, sorted by key. Rows are compared as JSON, which is much faster than deep equality
 * and still shows the first difference.
 */
export function assertRows(found, expected) {
  const sorted = [...expected].sort(([a], [b]) => a - b);
  for (let i = 0; i < Math.max(found.length, sorted.length); i++) {
    assert.equal(JSON.stringify(found[i]), JSON.stringify(sorted[i]));
  }
}

/** Asserts that the store has exactly these items, and that it passes `verify()`. */
export async function assertStock(env, rows) {
  assertRows(await rowsOf(await env.database('items')), rows);
  assert.deepEqual(await env.verify(), { ok: true, problems: [] });
}
