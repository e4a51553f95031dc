// What a call keeps of its caller: the async context for its callbacks, and the stack for its error.
import { AsyncLocalStorage } from 'node:async_hooks';
import fs from 'node:fs';
import path from 'node:path';
import { DbError } from 'slicedb';
import { afterAll, describe, expect, test } from 'vitest';
import { refusal, tempFolder } from '../support/fixture.js';
import { family, ownStore, sharedStore } from './stores.js';

const USERS = Array.from({ length: 20 }, (_, i) => `user${i}`);

export function callers(backend) {
  describe(`${backend.name}: callers`, () => {
    const store = sharedStore(backend);

    test.runIf(backend.embedded)(
      'async methods pass for async functions, and resolve in the order of their calls',
      async () => {
        const db = await store.database();
        expect([db.get, db.delete.bind(db)].map((method) => method[Symbol.toStringTag])).toEqual(
          Array(2).fill('AsyncFunction'),
        );
        const order = [];
        await store.env.transaction(async (txn) => {
          await db.put('a', 1, { txn });
          const calls = [db.put('a', 2, { txn }), db.getAll('a', { txn }), db.get('a', { txn })];
          await Promise.all(calls.map((call, i) => call.then(() => order.push(i))));
        });
        expect(order).toEqual([0, 1, 2]);
      },
    );

    describe("a callback runs in its caller's async context", () => {
      const context = new AsyncLocalStorage();
      afterAll(() => context.disable());
      const asEachUser = (work) => Promise.all(USERS.map((user) => context.run(user, work, user)));

      /** Returns a function that notes whether it is called as `user`, and the check that it always was. */
      function witness() {
        const seen = new Set();
        const wrong = [];
        return {
          note(callback, user) {
            seen.add(callback);
            if (context.getStore() !== user) wrong.push(`${callback} of ${user} ran as ${context.getStore()}`);
          },
          check: (...callbacks) => expect([[...seen].sort(), wrong]).toEqual([callbacks.sort(), []]),
        };
      }

      test('in concurrent updates of one key', async () => {
        const db = await store.database();
        await asEachUser(() => db.update('visitors', (old = []) => [...old, context.getStore()]));
        expect(await db.get('visitors')).toEqual(USERS);
      });

      test('in writes that wait for a load, and are then planned again', async () => {
        const db = await store.database();
        let updates;
        const onProgress = ({ phase }) => {
          if (phase === 'writing') updates ??= asEachUser((user) => db.update(user, () => context.getStore()));
        };
        await db.load([['loaded', 0]], { onProgress });
        await updates;
        expect(await db.getMany(USERS)).toEqual(USERS);
      });

      test('in key creators, slice callbacks, nullifiers and bindings', async () => {
        const { note, check } = witness();
        const noting = (callback, user, result) => note(callback, user) ?? result;
        const value = {
          name: 'json',
          encode: (record) => noting('encode', record.owner, Buffer.from(JSON.stringify(record))),
          decode(bytes) {
            const record = JSON.parse(Buffer.from(bytes));
            return noting('decode', record.owner, record);
          },
        };
        // A store of its own is closed before `verify()` would call these callbacks outside any context.
        const { env } = await ownStore(backend);
        const parents = await env.database('parents');
        const children = await env.database('children', { value, sliceBy: (key) => noting('sliceBy', key, key) });
        const byParent = await children.associate('parent', ({ owner, parent }) => noting('keyOf', owner, parent));
        const nullify = ({ owner }) => noting('nullify', owner, { owner });
        await parents.associateForeign(byParent, { onDelete: 'nullify', nullify });

        await asEachUser(async (user) => {
          await parents.put(user, {});
          await children.put(user, { owner: user, parent: user });
          await byParent.get(user);
          await parents.delete(user);
          expect(await children.get(user)).toEqual({ owner: user });
        });
        await env.close();
        check('encode', 'decode', 'sliceBy', 'keyOf', 'nullify');
      });

      test('in transactions that conflict and run again', async () => {
        const db = await store.database();
        let runs = 0;
        await asEachUser(() =>
          store.env.transaction((txn) => {
            runs++;
            return db.update('visitors', (old = []) => [...old, context.getStore()], { txn });
          }),
        );
        expect(runs).toBeGreaterThan(USERS.length);
        expect((await db.get('visitors')).sort()).toEqual(USERS.toSorted());
      });

      test('in the sources and hooks of queued loads', async () => {
        const { note, check } = witness();
        const db = await store.database();
        const file = path.join(tempFolder(), 'rows.csv');
        fs.writeFileSync(file, 'id,n\na,1\n');
        const load = async (user) => {
          const onProgress = ({ phase }) => phase === 'writing' && note('onProgress', user);
          async function* source() {
            for (const key of ['a', 'b']) yield [key, note('source', user) ?? {}];
          }
          await db.load(source(), { onProgress });
          await db.loadFile(file, { key: 'id', onProgress });
        };
        await Promise.all(USERS.slice(0, 2).map((user) => context.run(user, load, user)));
        check('source', 'onProgress');
      });

      test.runIf(backend.embedded)("in a reslice's onProgress", async () => {
        const { note, check } = witness();
        const { env } = await ownStore(backend);
        await (await env.database('db')).put('a', 1);
        await context.run('admin', () => env.reslice(3, { onProgress: () => note('onProgress', 'admin') }));
        check('onProgress');
      });
    });

    describe("a rejected call's stack has the function that awaits it", () => {
      async function awaitsTheCall(call) {
        await call();
      }

      test.each([
        ['put', 'DB_KEYEXIST', ({ parents }) => parents.put('p', { a: 'new shape' }, { noOverwrite: true })],
        ['put of an orphan', 'DB_FOREIGN_CONFLICT', ({ children }) => children.put('x', { parent: 'none' })],
        ['put in a txn', 'DB_FOREIGN_CONFLICT', ({ children, txn }) => children.put('x', { parent: 'none' }, { txn })],
        ['update', 'DB_FOREIGN_CONFLICT', ({ children }) => children.update('c', () => ({ parent: 'none' }))],
        ['delete', 'DB_FOREIGN_CONFLICT', ({ parents }) => parents.delete('p')],
        ['truncate', 'DB_FOREIGN_CONFLICT', ({ parents }) => parents.truncate()],
        ['load', 'DB_FOREIGN_CONFLICT', ({ children }) => children.load([['x', { parent: 'none' }]])],
        ['dropIndex', 'DB_FOREIGN_CONFLICT', ({ children }) => children.dropIndex('parent')],
        ['removeDatabase', 'DB_FOREIGN_CONFLICT', ({ parents }) => store.env.removeDatabase(parents.name)],
        ['associate', 'DB_SECONDARY_BAD', ({ children }) => children.associate('parent', { field: 'other' })],
        ['database', 'EINVAL', ({ parents }) => store.env.database(parents.name, { type: 'recno' })],
      ])('%s', async (_, code, call) => {
        const handles = await family(store, { onDelete: 'abort' }, ['p']);
        await handles.children.put('c', { parent: 'p' });
        const txn = store.env.begin();
        const error = await refusal(
          code,
          awaitsTheCall(() => call({ ...handles, txn })),
        );
        await txn.abort();
        expect(error.stack).toMatch(/^DbError: .*awaitsTheCall/s);
      });

      test('reads', async () => {
        const db = await store.database();
        await store.env.removeDatabase(db.name);
        const cursor = db.cursor();
        const scan = () => db.keys()[Symbol.asyncIterator]().next();
        for (const read of [() => db.get(1), () => db.count(), () => db.keys().toArray(), () => cursor.first(), scan])
          expect((await refusal('EINVAL', awaitsTheCall(read))).stack).toContain('awaitsTheCall');
        await cursor.close();
      });

      test('calls that fail for one reason each get their own error', async () => {
        const { env } = await ownStore(backend);
        const [a, b] = [await env.database('a'), await env.database('b')];
        let started = 0;
        async function* stalling() {
          if (++started === 2) void env.close();
          await new Promise(() => {});
        }
        async function firstCaller() {
          await a.load(stalling());
        }
        async function secondCaller() {
          await b.load(stalling());
        }
        const errors = await Promise.all([refusal('EINVAL', firstCaller), refusal('EINVAL', secondCaller)]);
        await env.close();
        expect(errors.map(({ stack }) => stack.match(/\w+Caller\b/g))).toEqual([['firstCaller'], ['secondCaller']]);
      });

      test("a DbError that the user's code throws is passed on unchanged", async () => {
        const db = await store.database();
        const calls = [
          (fail) => db.update('a', fail),
          (fail) => store.env.transaction(fail),
          (fail) => db.load([[1, 1]], { onProgress: fail }),
          (_, error) => db.load([[1, 1]], { signal: AbortSignal.abort(error) }),
          (fail) => db.load({ [Symbol.iterator]: () => ({ next: fail }) }),
          (fail) => db.load({ [Symbol.asyncIterator]: () => ({ next: fail }) }),
        ];
        for (const call of calls) {
          const error = new DbError('ENOSPC', 'simulated');
          const { stack } = error;
          const fail = () => {
            throw error;
          };
          await expect(call(fail, error)).rejects.toBe(error);
          expect(error.stack).toBe(stack);
        }
      });
    });

    describe('a lost conflict names what has changed', () => {
      /** Reads in a transaction, lets another write commit, and returns the error of the transaction's commit. */
      async function loseConflict(read, interfere) {
        const other = await store.database();
        const txn = store.env.begin();
        await read({ txn });
        await other.put('written', 1, { txn });
        await interfere();
        const error = await refusal('DB_LOCK_DEADLOCK', async function committer() {
          await txn.commit();
        });
        expect(error.stack).toContain('committer');
        return error;
      }
      const subjectOf = ({ database, index, key }) => ({ database, index, key });

      test('a key that was read, even if its value is the same', async () => {
        const db = await store.database({}, [[['b', 2], 'same']]);
        const error = await loseConflict(
          (options) => db.getMany(['a', ['b', 2], 'c'], options),
          () => db.put(['b', 2], 'same'),
        );
        expect(subjectOf(error)).toEqual({ database: db.name, key: ['b', 2] });
        expect(error.message).toContain(`the key [ 'b', 2 ] of database '${db.name}'`);
      });

      test('a long key', async () => {
        const [db, key] = [await store.database(), 'k'.repeat(3000)];
        const error = await loseConflict(
          (options) => db.get(key, options),
          () => db.put(key, 1),
        );
        expect(error.key).toBe(key);
      });

      test('a new key in a range that was read', async () => {
        const db = await store.database();
        const error = await loseConflict(
          (options) => db.keys({ gte: 10, lt: 20, ...options }).toArray(),
          () => Promise.all([5, 15, 25].map((key) => db.put(key, 1))),
        );
        expect(subjectOf(error)).toEqual({ database: db.name, key: 15 });
      });

      test('a key of an index', async () => {
        const db = await store.database();
        const byColour = await db.associate('colour', { field: 'colour' });
        const error = await loseConflict(
          (options) => byColour.getAll('red', options),
          () => db.put(1, { colour: 'red' }),
        );
        expect(subjectOf(error)).toEqual({ database: db.name, index: 'colour', key: 'red' });
        expect(error.message).toContain(`the key 'red' of index 'colour' of database '${db.name}'`);
      });

      test.each([
        ['a new index', (db) => db.associate('n', { field: 'n' })],
        ['a load', (db) => db.load([['a', { n: 2 }]])],
      ])('only the database, after %s', async (_, interfere) => {
        const db = await store.database({}, [['a', { n: 1 }]]);
        const error = await loseConflict(
          (options) => db.get('a', options),
          () => interfere(db),
        );
        expect(subjectOf(error)).toEqual({ database: db.name });
        expect(error.message).toContain(`database '${db.name}'`);
      });

      test('the key of the last attempt of transaction()', async () => {
        const db = await store.database();
        let attempt = 0;
        async function work(txn) {
          await db.update(++attempt, () => 'inside', { txn });
          await db.put(attempt, 'outside');
        }
        const error = await refusal('DB_LOCK_DEADLOCK', async function transactor() {
          await store.env.transaction(work, { retries: 1 });
        });
        expect(subjectOf(error)).toEqual({ database: db.name, key: 2 });
        expect(error.stack).toContain('transactor');
      });
    });
  });
}
