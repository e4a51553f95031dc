import { DbError } from 'slicedb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusal } from '../support/fixture.js';
import { captureWarnings } from '../support/warnings.js';
import { family, sharedStore } from './stores.js';

const RECORDS = ['a', 'b', 'c'].map((key) => [key, { n: 1 }]);

/** Each case has a call with a mistake in its options, and a pattern for the error message. */
const REFUSED = [
  [({ db }) => db.truncate({ prefix: 'a' }), /deleteRange/],
  ...['a', { prefx: 'a' }, new Set(['a'])].map((range) => [({ db }) => db.truncate(range), /deleteRange/]),
  ...[{ tenant: 1 }, { tenant: 0 }, { tenant: undefined }, { prefix: undefined }, { prefix: null }].map((range) => [
    ({ db }) => db.truncate(range),
    /deleteRange/,
  ]),
  ...[{ ttl: 60 }, { expiresAt: new Date(0) }, { EX: 5 }].flatMap((options) => [
    [({ db }) => db.put('a', {}, options), /expiry/],
    [({ db }) => db.append({}, options), /expiry/],
    [({ db }) => db.load([['a', {}]], options), /expiry/],
    [({ db }) => db.associate('m', { field: 'm' }, options), /expiry/],
    [({ env }) => env.database('new', options), /expiry/],
  ]),
  [({ env }) => env.backup('unused', { password: 'p' }), /not encrypted/],
  [({ env }) => env.database('new', { inMemory: true }), /on disk/],
  [({ db }) => db.put('a', {}, { ifVersion: 0 }), /one transaction/],
  [({ db }) => db.put('a', {}, { merge: true }), /update/],
  [({ db }) => db.delete('a', { dryRun: true }), /really change/],
  [({ db }) => db.truncate({ dryRun: true }), /really change/],
  [({ db, env }) => env.removeDatabase(db.name, { dryRun: true }), /really change/],
  [({ db }) => db.associate('m', { field: 'm' }, { caseInsensitive: true }), /normalizes/],
  [({ db }) => db.cursor({ prefx: 'a' }), /seekRange/],
  [({ env }) => env.backup('unused', { snapshot: env.snapshot() }), /cannot be part/],
  [({ env }) => env.snapshot({ txn: env.begin() }), /cannot be part/],
  [({ env }) => env.stat({ txn: env.begin() }), /cannot be part/],
  [({ db, env }) => db.cursor({ txn: env.begin() }).delete({ txn: env.begin() }), /that it was made with/],
  [({ db }) => db.keys({ after: { key: 1, primaryKey: 'a' } }).toArray(), /not an index's/],
  [({ db }) => db.delete('a', { prefix: true }), /deleteRange/],
  [({ db }) => db.keys({ start: 'a', end: 'b' }).toArray(), /'start'.*gte/],
  [({ db }) => db.values({ offset: 1 }).toArray(), /after/],
  [({ db }) => db.entries({ order: 'desc' }).toArray(), /reverse/],
  [({ db }) => db.keys({ limti: 1 }).toArray(), /limit/],
  [({ db }) => db.keys(['a']).toArray(), /prefix/],
  [({ index }) => index.count('x'), /gte: 'x'/],
  [({ index }) => index.getAll(1, { offset: 1 }), /limit and reverse/],
  [({ db }) => db.cursor({ gte: 'b' }), /seekRange/],
  [({ db, index }) => db.join([[index, 1]], { reverse: true }).toArray(), /primary key order/],
  [({ db, env }) => db.put('a', {}, { transaction: env.begin() }), /\{ txn \}/],
  [({ db, env }) => db.put('a', {}, { snapshot: env.snapshot() }), /no snapshot/],
  [({ db, env }) => db.get('a', { snap: env.snapshot() }), /\{ snapshot \}/],
  [({ db, env }) => db.dropIndex('n', { txn: env.begin() }), /cannot be part/],
  [({ env }) => env.database('new', { txn: env.begin() }), /cannot be part/],
  [({ db }) => db.put('a', {}, { nooverwrite: true }), /noOverwrite/],
  [({ db }) => db.put('a', {}, { overwrite: false }), /noOverwrite/],
  [({ db }) => db.load([['a', {}]], { noOverwrite: true }), /onDuplicate/],
  [({ db }) => db.associate('m', { field: 'm' }, { uniqe: true }), /unique/],
  [({ db }) => db.associate('m', { field: 'm', unique: true }), /next argument/],
  [({ env }) => env.database('new', { duplicate: 'sorted' }), /duplicates/],
  [({ db }) => db.deleteRange({ gte: 'a', limit: 1 }), /'limit'/],
  ...[undefined, {}, { prefix: undefined }, { prefix: '' }, { prefix: [] }].map((range) => [
    ({ db }) => db.deleteRange(range),
    /truncate/,
  ]),
  [({ db }) => db.update('a', async () => ({})), /promise/],
  [({ db }) => db.update('a', () => db.getSync('b')), /must not call the store/],
  [({ db }) => db.keys({ after: 'a' }).toArray(), /entry/],
  [({ index }) => index.keys({ after: { key: 1 } }).toArray(), /primaryKey/],
];

export function commonMistakes(backend) {
  describe(`${backend.name}: common mistakes`, () => {
    const store = sharedStore(backend);
    let made;
    const handles = () => {
      made ??= store
        .database({}, RECORDS)
        .then(async (db) => ({ env: store.env, db, index: await db.associate('n', { field: 'n' }) }));
      return made;
    };

    test.each(REFUSED)('an option that cannot be ignored is refused (%#)', async (call, message) => {
      const given = await handles();
      expect((await refusal('EINVAL', () => call(given))).message).toMatch(message);
      expect(await given.db.entries().toArray()).toEqual(RECORDS.map(([key, value]) => ({ key, value })));
    });

    test('an option that does no harm causes one warning', async () => {
      const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const db = await store.database({ valueEncoding: 'json' });
      const unique = `${backend.name} only`;
      for (const key of ['a', 'b']) await db.put(key, 1, { sync: true, [unique]: 1 });
      await store.env.transaction((txn) => db.put('c', 1, { txn, transaction: txn, limit: 5 }));
      const harmless = { offset: 0, order: 'asc', keys: true, start: 'a', gte: 'a', end: undefined, highWaterMark: 9 };
      expect(await db.keys(harmless).toArray()).toEqual(['a', 'b', 'c']);
      expect(await Promise.all(['a', 'b'].map(db.get, db))).toEqual([1, 1]);
      expect(warn.mock.calls.filter(([message]) => message.includes(unique))).toHaveLength(1);
    });

    test.each([
      ['a put', (db, left) => db.put('balance', left)],
      ['another transaction', (db, left) => store.env.transaction((txn) => db.put('balance', left, { txn }))],
      ['a load', (db, left) => db.load([['balance', left]])],
    ])('work that writes what it has read in %s, without its txn, ends with an error', async (_, write) => {
      const db = await store.database({}, [['balance', 100]]);
      const debit = async (txn) => {
        await write(db, (await db.get('balance', { txn })) - 1);
        await db.put('log', 'debited', { txn });
      };
      expect((await refusal('EINVAL', store.env.transaction(debit))).message).toContain('{ txn }');
      expect(await db.getMany(['balance', 'log'])).toEqual([95, undefined]);
    });

    test('redundant or empty options that cannot change the result are accepted', async () => {
      const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const db = await store.database({}, RECORDS);
      const both = { field: 'm', unique: true };
      await db.associate('m', both, both);
      const index = await db.associate('n', { field: 'n', version: 0 });
      expect(await index.getAll(1, { limit: null })).toHaveLength(3);
      for (const range of ['', false, { page: 1 }]) expect(await db.count(range)).toBe(3);
      expect(await db.delete('a', { key: 'a' })).toBe(true);
    });

    test('open refuses an option whose loss would change what is stored, and does not show its value', async () => {
      const location = await backend.newLocation();
      for (const options of [{ encryptionKey: 'hunter2' }, { password: 'hunter2' }, { inMemory: true }, { ttl: 5 }]) {
        const { message } = await refusal('EINVAL', backend.open(location, options));
        expect(message).toContain(Object.keys(options)[0]);
        expect(message).not.toContain('hunter2');
      }
    });

    test('an option that turns a missing feature off, or cannot select records, is accepted', async () => {
      captureWarnings();
      const db = await store.database({ inMemory: false, encryptionKey: '' });
      await db.put('a', 1, { ttl: 0, expires: null, dryRun: false });
      expect(await db.truncate({ txn: undefined, snapshot: undefined, sync: true })).toBe(1);
    });

    test('a path that leads through an array causes a warning', async () => {
      const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
      onTestFinished(() => warn.mockRestore());
      const db = await store.database();
      await db.associate(backend.name, { field: 'items.sku' });
      await db.put(1, { items: [{ sku: 'a' }] });
      expect(warn.mock.calls.join()).toContain('through an array');
    });

    test('a write that ends before the first read is not taken for the cause of a conflict', async () => {
      const db = await store.database();
      let attempts = 0;
      await store.env.transaction(async (txn) => {
        await db.put('started', ++attempts);
        await db.get('started', { txn });
        if (attempts < 6) throw new DbError('DB_LOCK_DEADLOCK', 'again');
      });
      expect(attempts).toBe(6);
    });

    test('work under contention may write other keys beside its transaction', async () => {
      const db = await store.database({}, [['count', 0]]);
      let attempts = 0;
      const increment = async (txn) => {
        const count = await db.get('count', { txn });
        await db.put(`attempt ${attempts++}`, count);
        await db.put('count', count + 1, { txn });
      };
      await Promise.all(Array.from({ length: 4 }, () => store.env.transaction(increment)));
      expect([await db.get('count'), attempts > 4]).toEqual([4, true]);
    });

    test('an error names its database, index and key, from a write, a load and a build', async () => {
      const { parents, children } = await family(store, { onDelete: 'abort' }, ['p']);
      await children.associate('mail', { field: 'mail' }, { unique: true });
      await children.put(1, { parent: 'p', mail: 'm' });
      await children.put(2, { parent: 'p' });
      const database = children.name;
      const failures = [
        ['DB_KEYEXIST', [3, { mail: 'm' }], { database, index: 'mail', key: 'm' }],
        ['DB_FOREIGN_CONFLICT', [3, { parent: ['x', 1] }], { database, index: 'parent', key: ['x', 1] }],
        ['DB_KEYEXIST', [1, {}], { database, key: 1 }],
      ];
      const fieldsOf = async (code, call) => ({ ...(await refusal(code, call)), code: undefined, name: undefined });
      for (const [code, record, fields] of failures) {
        expect(await fieldsOf(code, children.put(...record, { noOverwrite: true }))).toEqual(fields);
        expect(await fieldsOf(code, children.load([record], { onDuplicate: 'error' }))).toEqual(fields);
      }
      expect(await fieldsOf('DB_FOREIGN_CONFLICT', parents.delete('p'))).toEqual({
        database,
        index: 'parent',
        key: 'p',
      });
      const build = children.associate('one', { field: 'parent' }, { unique: true });
      expect(await fieldsOf('DB_KEYEXIST', build)).toEqual({ database, index: 'one', key: 'p' });
      expect(await fieldsOf('EINVAL', children.put({}, 1))).toEqual({ database });
    });
  });
}
