import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { DATABASES, FILE_ENTRIES, INDEXES, initialOf, order, RULES } from '../fixtures/format-1/contents.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { rowsOf } from '../support/stock.js';

const FILES = JSON.parse(gunzipSync(fs.readFileSync(new URL('../fixtures/format-1/store.json.gz', import.meta.url))));

function unpack() {
  const home = tempHome();
  for (const [name, content] of Object.entries(FILES)) {
    fs.mkdirSync(path.dirname(path.join(home, name)), { recursive: true });
    fs.writeFileSync(path.join(home, name), content, 'base64');
  }
  return home;
}

/** A Buffer and a Uint8Array with the same bytes are the same here. */
const plain = (value) =>
  value instanceof Uint8Array ? { bytes: [...value] } : Array.isArray(value) ? value.map(plain) : value;

async function expectContents(env) {
  expect(await env.databaseNames()).toEqual([...Object.keys(DATABASES), 'towns'].sort());
  for (const [name, [{ key, value, duplicates }, entries]] of Object.entries(DATABASES)) {
    const database = await env.database(name, name === 'custom' ? { key, value } : {});
    expect(plain(await rowsOf(database)), name).toEqual(plain(entries));
    // A look-up finds a record only if keys are still placed as they were.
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

test('a store of format version 1 has every value, before and after its logs are replayed', async () => {
  const home = unpack();
  const logs = Object.keys(FILES).filter((name) => name.includes('log-'));
  expect(logs.some((name) => Buffer.from(FILES[name], 'base64').includes('code 59/2'))).toBe(true);
  for (const readOnly of [true, false, true]) {
    const env = await openForTest(home, { readOnly, slices: 3 });
    await expectContents(env);
    await env.close();
  }
});

test('its rules and record numbers still hold for new writes', async () => {
  const env = await openForTest(unpack());
  const [orders, queue, unsorted] = await Promise.all(
    ['orders', 'queue', 'unsorted'].map((name) => env.database(name)),
  );
  await refusal('DB_SECONDARY_BAD', orders.put([1, 7], order(1, 7)));
  await orders.associate('initial', ...INDEXES.initial.slice(0, 2));
  await refusal('DB_KEYEXIST', orders.put([1, 7], order(1, 2)));
  await refusal('DB_FOREIGN_CONFLICT', orders.put([77, 0], order(77, 0)));
  await refusal('DB_FOREIGN_CONFLICT', (await env.database('regions')).delete('north'));
  await (await env.database('customers')).delete(5);
  await (await env.database('agents')).delete('agent 0');
  expect([await orders.count(), (await orders.get([2, 1])).agent]).toEqual([177, null]);
  expect(await queue.append('next')).toBe(10);
  await unsorted.put('a', 0);
  expect(await unsorted.getAll('a')).toEqual([3, 1, 2, 1, 0]);
});

test('a newer format is DB_VERSION_MISMATCH, and is left as it is', async () => {
  const home = unpack();
  const manifest = JSON.stringify({ format: 2, somethingNew: true });
  fs.writeFileSync(path.join(home, 'slicedb.json'), manifest);
  for (const readOnly of [true, false]) {
    expect((await refusal('DB_VERSION_MISMATCH', open(home, { readOnly }))).message).toMatch(/version 2.*Upgrade/);
  }
  for (const [name, content] of Object.entries({ ...FILES, 'slicedb.json': btoa(manifest) })) {
    expect(fs.readFileSync(path.join(home, name), 'base64') === content, name).toBe(true);
  }
});
