// Tests for bugs that users have met in similar stores. Three more are tested elsewhere: a worker thread that throws
// (failing-thread.test.js), a backup under writes (backup.test.js), and a kill at any time (simulation/kills).
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { assertBalanced, createBank, startTransfers } from '../support/bank.js';
import { runScenario } from '../support/child.js';
import { newStore, openForTest, refusal, tempFolder, tempHome } from '../support/fixture.js';
import { inRepository } from '../support/programs.js';
import { assertStock, createStock, item, itemRows, numbers } from '../support/stock.js';

/** Forces a flush by running a load. Later reads are then served from run files, not from the memtables. */
const flush = async (env) => (await env.database('ticks')).load([[0, 0]]);

test('a read after an awaited put is never stale', async () => {
  const env = await newStore();
  const db = await env.database('d');
  for (const n of numbers(1000)) {
    expect(await db.get('k')).toBe(n === 0 ? undefined : n - 1);
    await db.put('k', n);
    if (n % 100 === 0) await flush(env);
    expect([db.getSync('k'), await db.get('k'), ...(await db.values().toArray())]).toEqual([n, n, n]);
  }
});

test('writing and closing at once, 100 times, writes all and exits cleanly', async () => {
  const home = tempHome();
  await runScenario('exiting.writeAndClose', [home, 100]);
  expect(await (await (await openForTest(home)).database('d')).values().toArray()).toEqual(numbers(100));
});

test('a transaction that throws after a timer leaves nothing on any slice', async () => {
  const env = await newStore();
  const db = await env.database('d');
  const [first, second] = [0, 1].map((slice) => numbers(100).find((key) => db.sliceLookup(key) === slice));
  const work = env.transaction(async (txn) => {
    await db.put(first, 1, { txn });
    await sleep(5);
    await db.put('bystander', 1);
    await db.put(second, 1, { txn });
    throw new Error('changed my mind');
  });
  await expect(work).rejects.toThrow('changed my mind');
  expect(await db.keys().toArray()).toEqual(['bystander']);
});

test('an index follows a changed field, and a key past the limit refuses the whole put', async () => {
  const { env, items, byName } = await createStock(await newStore(), itemRows(2));
  await refusal('EINVAL', items.put(0, { name: 'n'.repeat(2 ** 20 + 1), vendor: 'vendor 5' }));
  await refusal('EINVAL', items.put(2, { name: 'n'.repeat(2 ** 20 + 1), vendor: 'vendor 5' }));
  await assertStock(env, itemRows(2));

  await items.put(1, item(50));
  const lookUps = async () => [await byName.getAll('name 1'), await byName.getAll('name 50')];
  expect(await lookUps()).toEqual([[], [item(50)]]);
  await flush(env);
  expect(await lookUps()).toEqual([[], [item(50)]]);
});

test('all 256 one-byte keys come back, both ways', async () => {
  const env = await newStore();
  const db = await env.database('d', { key: 'bytes' });
  await Promise.all(numbers(256).map((byte) => db.put(Uint8Array.of(byte), byte)));
  for (const _ of ['memtables', 'run files']) {
    expect((await db.keys().toArray()).map((key) => [...key])).toEqual(numbers(256).map((byte) => [byte]));
    expect(await db.values({ reverse: true }).toArray()).toEqual(numbers(256).reverse());
    await flush(env);
  }
});

test('every mix of bounds and direction is as on a sorted array', async () => {
  const env = await newStore({ slices: 3 });
  const db = await env.database('d');
  const index = await db.associate('same', (_, key) => key);
  const keys = ['', 'a', 'ab', 'b', 'd'];
  await db.load([...keys.slice(0, 3), 'c'].map((key) => [key, 0]));
  await flush(env);
  await Promise.all([db.put('b', 0), db.put('d', 0), db.delete('c')]);

  const tests = { gt: (k, b) => k > b, gte: (k, b) => k >= b, lt: (k, b) => k < b, lte: (k, b) => k <= b };
  const sides = (names) => [{}, ...names.flatMap((name) => [...keys, 'aa', 'c', 'e'].map((key) => ({ [name]: key })))];
  const extras = [{}, { limit: 2 }, { prefix: 'a' }].flatMap((extra) => [extra, { ...extra, reverse: true }]);
  for (const bounds of sides(['gt', 'gte']).flatMap((low) =>
    sides(['lt', 'lte']).map((high) => ({ ...low, ...high })),
  )) {
    const within = keys.filter((key) => Object.entries(bounds).every(([name, bound]) => tests[name](key, bound)));
    for (const range of extras.map((extra) => ({ ...bounds, ...extra }))) {
      const matching = within.filter((key) => key.startsWith(range.prefix ?? ''));
      const expected = (range.reverse ? matching.reverse() : matching).slice(0, range.limit);
      const found = [await db.keys(range).toArray(), await index.keys(range).toArray(), await db.count(range)];
      expect(found, JSON.stringify(range)).toEqual([expected, expected, expected.length]);
    }
  }
});

test('reopening with another binding is refused, and the error names the binding', async () => {
  const home = tempHome();
  const first = await open(home, { slices: 1 });
  await (await first.database('d', { key: 'utf8', value: 'json' })).put('k', { a: 1 });
  await first.close();
  const env = await openForTest(home);
  const custom = { name: 'mine', encode: (text) => Buffer.from(text), decode: String };
  expect((await refusal('EINVAL', env.database('d', { key: 'tuple' }))).message).toMatch(/utf8.*tuple|tuple.*utf8/);
  expect((await refusal('EINVAL', env.database('d', { value: 'msgpack' }))).message).toContain('json');
  expect((await refusal('EINVAL', env.database('d', { value: custom }))).message).toContain('mine');
  expect(await (await env.database('d')).get('k')).toEqual({ a: 1 });
});

test('a scan that is paused across commits keeps its snapshot, and is EINVAL after close()', async () => {
  const { env, items } = await createStock(await newStore(), itemRows(2000));
  const [resumed, left] = [items.values()[Symbol.asyncIterator](), items.values()[Symbol.asyncIterator]()];
  await Promise.all([resumed.next(), left.next()]);
  for (const padding of [50, 60, 70]) await items.load(itemRows(2000, 0, padding));
  await items.truncate();
  const drain = async (scan) => {
    const values = [];
    for await (const value of scan) values.push(value);
    return values;
  };
  expect(await drain(resumed)).toEqual(numbers(1999, 1).map((n) => item(n)));
  await env.close();
  await refusal('EINVAL', drain(left));
});

describe('a field named __proto__', () => {
  const TOP_LEVEL = '{"id":"a","__proto__":{"polluted":1}}';
  const NESTED = '{"id":"a","inner":{"__proto__":{"polluted":1}}}';
  const put = (db, text) => db.put('a', JSON.parse(text));
  const load = (db, text) => db.load([['a', JSON.parse(text)]]);
  const loadFile = (name, contentOf) => (db, text) => {
    const file = path.join(tempFolder(), name);
    fs.writeFileSync(file, contentOf(text));
    return db.loadFile(file, { key: 'id' });
  };
  const loadLines = loadFile('rows.jsonl', (text) => `${text}\n`);
  const loadArray = loadFile('rows.json', (text) => `[${text}]`);
  const loadCsv = loadFile('rows.csv', () => 'id,__proto__\na,b\n');

  test.each([
    ['at the top level of a put', 'msgpack', put, TOP_LEVEL],
    ['at the top level of a load', 'msgpack', load, TOP_LEVEL],
    ['at the top level of JSON Lines', 'msgpack', loadLines, TOP_LEVEL],
    ['at the top level of a JSON array', 'msgpack', loadArray, TOP_LEVEL],
    ['as a CSV column', 'msgpack', loadCsv, '{"id":"a","__proto__":"b"}'],
    ['at the top level of a put', 'json', put, TOP_LEVEL],
    ['nested in a put', 'json', put, NESTED],
    ['nested in a load', 'json', load, NESTED],
  ])('%s is kept as data by the %s binding', async (_, value, store, text) => {
    const db = await (await newStore()).database('d', { value });
    await store(db, text);
    const stored = await db.get('a');
    expect(JSON.stringify(stored)).toBe(text);
    expect(Object.getPrototypeOf(stored.inner ?? stored)).toBe(Object.prototype);
    expect({}.polluted).toBeUndefined();
  });

  test.each([
    ['a put', put],
    ['a load', load],
    ['JSON Lines', loadLines],
    ['a JSON array', loadArray],
  ])('nested in %s is refused by the msgpack binding', async (_, store) => {
    const db = await (await newStore()).database('d');
    const { message } = await refusal('EINVAL', store(db, NESTED));
    expect(message).toContain("a nested field cannot be named '__proto__'");
    expect([await db.count(), {}.polluted]).toEqual([0, undefined]);
  });
});

test('100,000 writes in one transaction are one atomic commit', async () => {
  const env = await newStore();
  const db = await env.database('d');
  const commits = async () => Object.values((await env.stat()).commits).reduce((a, b) => a + b);
  const before = await commits();
  const txn = env.begin();
  for (const n of numbers(100_000)) await db.put(n, n, { txn });
  const seen = new Set();
  let done = false;
  const committing = txn.commit().finally(() => {
    done = true;
  });
  for (; !done; await sleep(1)) seen.add(`${db.getSync(0)} ${db.getSync(50_001)} ${db.getSync(99_999)}`);
  await committing;
  expect([...seen.add('0 50001 99999')]).toEqual(['undefined undefined undefined', '0 50001 99999']);
  expect([await db.count(), (await commits()) - before]).toEqual([100_000, 1]);
});

test('balances in a snapshot always add up during transfers', async () => {
  const env = await newStore({ slices: 3 });
  const bank = await createBank(env);
  const transfers = startTransfers(bank);
  for (let checks = 0; checks < 30 || transfers.acknowledged.length < 200; checks++) {
    const snapshot = env.snapshot();
    await (checks % 5 === 0 ? flush(env) : sleep(1));
    await assertBalanced(bank, { snapshot });
    await snapshot.close();
  }
  await transfers.stop();
  expect(await assertBalanced(bank)).toHaveLength(transfers.acknowledged.length);
});

test('a file many times larger than the memory budget loads', async () => {
  const { env, items } = await createStock(await newStore({ loadMemory: 2 ** 17 }));
  const rows = numbers(20_000).map((n) => [(n * 7919) % 20_000, { id: (n * 7919) % 20_000, ...item(n, 200) }]);
  const file = path.join(tempFolder(), 'items.csv');
  fs.writeFileSync(file, ['id,name,vendor,note', ...rows.map(([, value]) => Object.values(value).join())].join('\n'));
  expect(await items.loadFile(file, { key: 'id', types: { id: 'number' } })).toEqual({ loaded: 20_000 });
  await assertStock(env, rows);
});

test('loads and index builds spill to disk when they exceed loadMemory, and not when they fit', async () => {
  const flags = ['--require', inRepository('test/support/spill-counter.cjs')];
  const spilledWith = (options) => runScenario('spilling.sortAll', [tempHome(), options], { flags });
  expect(await spilledWith({})).toEqual({ load: 0, loadFile: 0, associate: 0 });

  // Each operation sorts more than 2 MB, and only a small part of that can stay in memory.
  const spilled = await spilledWith({ loadMemory: 2 ** 17 });
  for (const name of ['load', 'loadFile', 'associate']) expect(spilled[name], name).toBeGreaterThan(1_500_000);
});
