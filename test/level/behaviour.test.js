import { AsyncLocalStorage } from 'node:async_hooks';
import fc from 'fast-check';
import { open } from 'slicedb';
import { SliceLevel } from 'slicedb/level';
import { expect, onTestFinished, test } from 'vitest';
import { tempHome } from '../support/fixture.js';
import { nextWarning } from '../support/warnings.js';

async function openLevel(options, location = tempHome()) {
  const db = new SliceLevel(location, { slices: 3, ...options });
  onTestFinished(() => db.close());
  await db.open();
  return db;
}

const put = (key, value) => ({ type: 'put', key, value });

test('it declares each optional feature, so that the suite leaves none out', async () => {
  expect((await openLevel()).supports).toMatchObject({
    implicitSnapshots: true,
    explicitSnapshots: true,
    getSync: true,
    has: true,
    seek: true,
    createIfMissing: true,
    errorIfExists: true,
    signals: { iterators: true },
  });
});

test('writes that nobody awaits take effect in the order of their calls', async () => {
  const db = await openLevel();
  const key = fc.constantFrom(...'abcdef');
  const operation = fc.record({ type: fc.constantFrom('put', 'put', 'del'), key, value: fc.string() });
  const call = fc.oneof(operation, fc.array(operation), fc.record({ gte: key }), fc.constant('pause'));
  await fc.assert(
    fc.asyncProperty(fc.array(call, { minLength: 10, maxLength: 30 }), async (calls) => {
      const model = new Map();
      const apply = ({ type, key, value }) => (type === 'put' ? model.set(key, value) : model.delete(key));
      const writes = [db.clear()];
      for (const call of calls) {
        if (call === 'pause') {
          await new Promise(setImmediate);
        } else if (call.gte) {
          writes.push(db.clear(call));
          for (const key of model.keys()) if (key >= call.gte) model.delete(key);
        } else {
          if (Array.isArray(call)) writes.push(db.batch(call));
          else writes.push(call.type === 'put' ? db.put(call.key, call.value) : db.del(call.key));
          for (const operation of [call].flat()) apply(operation);
        }
      }
      await Promise.all(writes);
      expect(await db.iterator().all()).toEqual([...model].sort());
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('a reader never sees part of a batch', async () => {
  const db = await openLevel();
  const keys = [...'abcdefgh'];
  const setAll = (value) => db.batch(keys.map((key) => put(key, value)));
  await setAll(0);
  let version = 1;
  async function write() {
    for (; version <= 50; version++) await setAll(version);
  }
  async function read() {
    while (version <= 50) {
      for (const values of await Promise.all([db.getMany(keys), db.values().all()]))
        expect(new Set(values).size).toBe(1);
      await new Promise(setImmediate);
    }
  }
  await Promise.all([write(), read()]);
});

test('a refused batch leaves nothing, and does not fail the writes that are queued with it', async () => {
  const db = await openLevel();
  const tooLong = 'k'.repeat(64 * 2 ** 20);
  const outcomes = await Promise.allSettled([
    db.put('before', '1'),
    db.batch([put('refused', '2'), put(tooLong, '3')]),
    db.put('after', '4'),
  ]);
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual([undefined, 'EINVAL', undefined]);
  expect(await db.keys().all()).toEqual(['after', 'before']);
});

test("the store shares no memory with the caller's buffers", async () => {
  const db = await openLevel({ keyEncoding: 'buffer', valueEncoding: 'buffer' });
  const [key, value] = [Buffer.from('k'), Buffer.from('v')];
  const writing = db.put(key, value);
  key.fill(0);
  value.fill(0);
  await writing;
  db.getSync('k').fill(0);
  for (const bytes of (await db.iterator().all()).flat()) bytes.fill(0);
  expect(await db.iterator({ keyEncoding: 'utf8', valueEncoding: 'utf8' }).all()).toEqual([['k', 'v']]);
});

test('empty text and a leading byte order mark come back as they went in', async () => {
  const db = await openLevel();
  const entries = [
    ['', ''],
    ['\ufeffkey', '\ufeffvalue'],
  ];
  await db.batch(entries.map(([key, value]) => put(key, value)));
  expect(await db.iterator().all()).toEqual(entries);
  expect(await db.hasMany(['', 'key'])).toEqual([true, false]);
});

test('clear takes a range larger than one commit', async () => {
  const db = await openLevel();
  await db.batch(Array.from({ length: 10_050 }, (_, number) => put(String(number).padStart(5, '0'), 'x')));
  await db.clear({ gt: '00000', lt: '10049' });
  expect(await db.keys().all()).toEqual(['00000', '10049']);
});

test('close waits for the writes, and the folder is an ordinary store', async () => {
  const db = await openLevel();
  await Promise.all([db.put('a', '1'), db.put('b', '2'), db.close()]);
  const env = await open(db.location);
  const count = await (await env.database('level')).count();
  const { ok } = await env.verify();
  await env.close();
  expect({ count, ok, slices: env.sliceCount }).toEqual({ count: 2, ok: true, slices: 3 });

  const reader = await openLevel({ readOnly: true }, db.location);
  expect(await reader.get('b')).toBe('2');
  await expect(reader.put('c', '3')).rejects.toMatchObject({ code: 'EACCES' });
});

test('misuse is refused with a specific error', async () => {
  const [db, other] = [await openLevel(), await openLevel()];
  await expect(openLevel({}, db.location)).rejects.toMatchObject({ cause: { code: 'LEVEL_LOCKED' } });
  await expect(db.get('a', { snapshot: other.snapshot() })).rejects.toThrow(/of another database/);
  expect(() => new SliceLevel()).toThrow(/location/);
});

test('a buffer may be used again as soon as a call has returned', async () => {
  const db = new SliceLevel(tempHome(), { keyEncoding: 'buffer', valueEncoding: 'buffer' });
  onTestFinished(() => db.close());
  const reused = Buffer.alloc(1);
  const numbers = Array.from({ length: 100 }, (_, n) => n);
  const putAll = (target) => numbers.map((n) => target.put(reused.fill(n), reused));
  const expectAll = async (level) => {
    expect((await level.iterator().all()).map(([key, value]) => [key[0], value[0]])).toEqual(
      numbers.map((n) => [n, n]),
    );
    await level.clear();
  };
  await Promise.all(putAll(db));
  await expectAll(db);
  const sublevel = db.sublevel('outer').sublevel('inner', { keyEncoding: 'buffer', valueEncoding: 'buffer' });
  await sublevel.open();
  for (const level of [db, sublevel]) {
    await putAll(level.batch()).at(-1).write();
    await expectAll(level);
  }
});

test("hooks and events run in their caller's async context, even for calls made while the store opens", async () => {
  const context = new AsyncLocalStorage();
  const db = new SliceLevel(tempHome());
  onTestFinished(() => db.close().finally(() => context.disable()));
  const seen = [];
  const levels = [db, db.sublevel('sub')];
  for (const level of levels) {
    level.hooks.prewrite.add(({ value }) => seen.push([String(value), context.getStore()]));
    level.on('write', ([{ value }]) => seen.push([String(value), context.getStore()]));
  }
  const write = (user) => Promise.all(levels.map((level) => level.put(user, user)));
  for (const status of ['opening', 'open']) {
    expect(db.status).toBe(status);
    await Promise.all(['ann', 'bob'].map((user) => context.run(user, write, user)));
  }
  expect(seen.length).toBeGreaterThanOrEqual(16);
  expect(seen.filter(([value, user]) => value !== user)).toEqual([]);
});

test('a failure of the opening that the constructor starts gives a warning with its cause', async () => {
  const warning = nextWarning(/Opening the store/);
  const db = new SliceLevel(tempHome(), { createIfMissing: false });
  await expect(db.get('a')).rejects.toMatchObject({ code: 'LEVEL_DATABASE_NOT_OPEN' });
  expect((await warning).cause).toMatchObject({ code: 'ENOENT' });
});
