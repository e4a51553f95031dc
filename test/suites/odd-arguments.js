// Proxies, null and values of the wrong type, in place of any argument.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openForTest, refusal, tempFolder } from '../support/fixture.js';
import { captureWarnings } from '../support/warnings.js';
import { sharedStore } from './stores.js';

/** Wraps an object and every object that is reached through it, as Vue's `reactive` does. */
const reactive = (value) =>
  typeof value === 'object' && value !== null
    ? new Proxy(value, { get: (...access) => reactive(Reflect.get(...access)) })
    : value;

const ODD = [null, 7, Symbol('odd'), Object.create(null), [null], new Proxy(new Date(0), {})];

/** Yields copies of an array or object, each with one part at any depth replaced by an odd value. */
function* withOddPart(whole) {
  if (!Array.isArray(whole) && whole?.constructor !== Object) return;
  for (const [name, part] of Object.entries(whole)) {
    for (const odd of [...ODD, ...withOddPart(part)]) {
      yield Object.assign(Array.isArray(whole) ? [] : {}, whole, { [name]: odd });
    }
  }
}

const unset = (names) => Object.fromEntries(names.split(' ').map((name) => [name, undefined]));

export function oddArguments(backend) {
  describe(`${backend.name}: odd arguments`, () => {
    const store = sharedStore(backend);

    test('null is the same as no options for open', async () => {
      const env = await openForTest(await backend.newLocation(), null, backend.open);
      expect(await env.databaseNames()).toEqual([]);
    });

    test('every handle works behind a proxy, as the receiver and as an argument', async () => {
      const env = reactive(store.env);
      const parents = reactive(await store.database({}, [['p', {}]]));
      const db = reactive(await env.database('proxied'));
      const index = reactive(await db.associate('parent', reactive({ field: 'parent' })));
      await parents.associateForeign(index, { onDelete: 'cascade' });
      const entry = { key: [1], value: { parent: 'p', tags: ['a'] } };

      const { txn, snapshot } = reactive({ txn: env.begin(), snapshot: env.snapshot() });
      expect(await db.count({ snapshot })).toBe(0);
      await db.put(reactive(entry.key), reactive(entry.value), { txn });
      const cursor = reactive(db.cursor({ txn }));
      expect(await cursor.first()).toEqual(entry);
      await cursor.close();
      await txn.commit();
      expect(await db.count({ snapshot })).toBe(0);
      await snapshot.close();

      const scan = reactive(db.join(reactive([[index, 'p']])));
      expect(await scan.toArray()).toEqual([entry]);
      expect((await reactive(scan[Symbol.asyncIterator]()).next()).value).toEqual(entry);
      await parents.dropForeign(index);
      expect([await index.delete('p'), env.sliceCount]).toEqual([true, store.env.sliceCount]);
    });

    test('a built-in object whose content a proxy hides is refused', async () => {
      const db = await store.database();
      for (const value of [new Date(0), new Map([[1, 2]]), /a/, new Error('e'), Uint8Array.of(1)]) {
        await refusal('EINVAL', db.put(1, { value: new Proxy(value, {}) }));
      }
    });

    test('a call works or fails with a DbError, whichever part of its arguments is odd', async () => {
      captureWarnings();
      const db = await store.database({}, [[1, { n: 1 }]]);
      const index = await db.associate('n', { field: 'n' });
      const missing = path.join(tempFolder(), 'missing.csv');
      const fileOptions = unset('key format quote decimal skipRows escape signal onProgress onNotice');
      const calls = [
        [store.env, 'transaction', () => {}, { retries: 1 }],
        [store.env, 'database', db.name, unset('type key value recordLength sliceBy')],
        [store.env, 'reslice', 0, {}],
        [db, 'get', 1, unset('txn snapshot partial')],
        [db, 'getMany', [1], {}],
        [db, 'entries', { after: { key: 0 }, ...unset('gt prefix limit order') }],
        [db, 'join', [[index, 1]], unset('after limit')],
        [db, 'associate', 'n', { field: 'n' }, unset('txn key unique')],
        [db, 'loadFile', missing, { types: { n: 'number' }, ...fileOptions }],
      ];
      for (const [handle, method, ...given] of calls) {
        for (const args of withOddPart(given)) {
          const error = await (async () => (await handle[method](...args))?.toArray?.())().then(
            () => undefined,
            (thrown) => thrown,
          );
          if (error) expect(error.name, error.stack).toBe('DbError');
        }
      }
    });

    test('a callback that is no function and a path that is none are refused', async () => {
      const db = await store.database();
      const calls = [
        [/onProgress/, () => store.env.reslice(3, { onProgress: true })],
        [/onNotice/, () => db.loadFile('unused.csv', { onNotice: true })],
        [/null character/, () => db.loadFile('a\0.csv')],
        [/null character/, () => db.loadFile('unused.csv', { rejects: 'a\0.csv' })],
      ];
      for (const [message, call] of calls) expect((await refusal('EINVAL', call)).message).toMatch(message);
    });

    test('the error for a bad row names the database', async () => {
      const db = await store.database();
      const file = path.join(tempFolder(), 'rows.csv');
      fs.writeFileSync(file, 'id,n\na,1\nb,two\n');
      const badCell = await refusal('EINVAL', db.loadFile(file, { key: 'id', types: { n: 'number' } }));
      const noPair = await refusal('EINVAL', db.load([1]));
      expect(badCell.message).toContain('line 3');
      expect([badCell.database, noPair.database]).toEqual([db.name, db.name]);
    });
  });
}
