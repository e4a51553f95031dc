// Every kind of operation that takes up disk space, for the full-disk tests. Most write more than 1 MiB to some file.
// Each operation records its acknowledged items in `model`, and can be run again after it has failed.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { open } from '../../../dist/index.js';
import { assertStock, item, itemRows, numbers } from '../stock.js';

async function putAll({ items, model }, rows) {
  const results = await Promise.allSettled(rows.map((row) => items.put(...row).then(() => model.set(...row))));
  const refused = results.find(({ status }) => status === 'rejected');
  if (refused) throw refused.reason;
}

async function load({ items, model }, rows, options) {
  await items.load(rows, options);
  for (const row of rows) model.set(...row);
}

/** Loads into a separate, empty database, and checks that it then has either all the rows or none. */
async function loadEmpty({ env }, rows, loadInto) {
  const database = await env.database('fresh');
  await database.associate('name', { field: 'name' });
  try {
    await loadInto(database);
  } catch (error) {
    assert.equal(await database.count(), 0);
    throw error;
  }
  assert.equal(await database.count(), rows);
}

async function resliceTo(count, { env }) {
  const before = env.sliceCount;
  await env.reslice(count).finally(() => assert.ok([before, count].includes(env.sliceCount)));
  assert.equal(env.sliceCount, count);
}

export const DISK_WORK = {
  async puts(stock) {
    for (const batch of numbers(40)) await putAll(stock, itemRows(16, 1000 + batch * 16, 8000));
  },

  async 'one large transaction'({ env, items, model }) {
    const rows = itemRows(600, 1000, 8000);
    await env.transaction((txn) => Promise.all(rows.map((row) => items.put(...row, { txn }))));
    for (const row of rows) model.set(...row);
  },

  async 'a commit that only one slice has no room for'({ env, items, model }) {
    const rows = [...itemRows(20, 1000), [1020, item(1020, 2 ** 21)]];
    await env.transaction((txn) => Promise.all(rows.map((row) => items.put(...row, { txn }))));
    for (const row of rows) model.set(...row);
  },

  /** The logs are reused after each flush, so here it is the run files that run out of space. */
  async flushes(stock) {
    for (const batch of numbers(12)) {
      await putAll(stock, itemRows(60, 1000 + batch * 60, 6000));
      // A load starts with a flush, and fails if the flush does.
      await load(stock, itemRows(1));
    }
  },

  'a load into an empty database': (stock) => loadEmpty(stock, 4000, (fresh) => fresh.load(itemRows(4000, 0, 1000))),

  'a load into a database with records': (stock) => load(stock, itemRows(4000, 1000, 1000)),

  /** Only the last row for each key is stored, so the sort's temporary file is the only large file. */
  'a load that spills': (stock) =>
    load(
      stock,
      numbers(16000).map((n) => [n % 50, item(n, 400)]),
    ),

  'a file load': (stock) => loadEmpty(stock, 4000, (fresh) => fresh.loadFile(stock.file, { key: 'id' })),

  async 'an index build'({ items }) {
    const indexes = async () => (await items.describe()).indexes.map(({ name }) => name);
    const keyOf = ({ note }) => note.padEnd(1800, '-');
    const built = await items.associate('long', keyOf).catch(async (error) => {
      assert.deepEqual(await indexes(), ['name', 'vendor']);
      throw error;
    });
    assert.equal(await built.count(), await items.count());
  },

  async 'a backup'({ env, home, model }) {
    const copy = `${home}-copy`;
    await env.backup(copy).catch((error) => {
      assert.equal(fs.existsSync(copy), false);
      throw error;
    });
    const opened = await open(copy, { readOnly: true });
    await assertStock(opened, model);
    await opened.close();
    fs.rmSync(copy, { recursive: true });
  },

  'a reslice down': (stock) => resliceTo(1, stock),

  'a reslice up': (stock) => resliceTo(4, stock),
};

export const csvOf = (count) =>
  ['id,name,note', ...itemRows(count, 0, 1000).map(([id, { name, note }]) => `${id},${name},${note}`), ''].join('\n');
