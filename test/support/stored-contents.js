// Checks the contents of the stores in fixtures/format-1 and fixtures/format-2, which hold the same records.
import { expect } from 'vitest';
import { DATABASES, FILE_ENTRIES, INDEXES, initialOf, RULES } from '../fixtures/format-1/contents.js';
import { readPacked } from '../fixtures/format-1-killed/contents.js';
import { rowsOf } from './stock.js';

export const storedFiles = (format) =>
  readPacked(new URL(`../fixtures/format-${format}/store.json.gz`, import.meta.url));

/** Converts byte arrays so that a Buffer equals a Uint8Array with the same bytes. */
const plain = (value) =>
  value instanceof Uint8Array ? { bytes: [...value] } : Array.isArray(value) ? value.map(plain) : value;

export async function expectContents(env) {
  expect(await env.databaseNames()).toEqual([...Object.keys(DATABASES), 'towns'].sort());
  for (const [name, [{ key, value, duplicates }, entries]] of Object.entries(DATABASES)) {
    const database = await env.database(name, name === 'custom' ? { key, value } : {});
    expect(plain(await rowsOf(database)), name).toEqual(plain(entries));
    // A lookup by key finds the record only if the key still maps to the slice that the fixture stored it on.
    const found = await database.getMany(entries.map(([key]) => key));
    expect(plain(found), name).toEqual(plain(entries.map((entry) => (duplicates ? entries[0] : entry)[1])));
  }
  expect(await rowsOf(await env.database('towns'))).toEqual(FILE_ENTRIES);

  const orders = await env.database('orders');
  for (const [name, [keyOf, options, keysOf]] of Object.entries(INDEXES)) {
    const index = await (keyOf === initialOf ? orders.associate(name, keyOf, options) : orders.associate(name));
    const expected = DATABASES.orders[1].flatMap(([, value]) =>
      keysOf(value).map((key) => [JSON.stringify(key), value]),
    );
    expect(await index.count(), name).toBe(expected.length);
    for (const text of new Set(expected.map(([key]) => key))) {
      expect(await index.getAll(JSON.parse(text))).toEqual(
        expected.filter(([key]) => key === text).map(([, value]) => value),
      );
    }
  }
  const rules = (await orders.describe()).indexes.filter(({ foreign }) => foreign);
  expect(Object.fromEntries(rules.map(({ name, foreign }) => [name, [foreign.parent, foreign.onDelete]]))).toEqual(
    RULES,
  );
  expect(await env.verify()).toEqual({ ok: true, problems: [] });
}
