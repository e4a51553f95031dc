// Calls that succeed, but probably do not do what was meant.
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { captureWarnings } from '../support/warnings.js';
import { keysOf } from './records.js';
import { sharedStore } from './stores.js';

const DAYS = [1, 2, 3].map((day) => new Date(Date.UTC(2024, 0, day)));
const throughJson = (value) => JSON.parse(JSON.stringify(value));
const recordsOf = (keys) => keys.map((key) => [key, { n: 1 }]);
const one = (pattern) => [expect.stringMatching(pattern)];

export function warnings(backend) {
  describe(`${backend.name}: warnings`, () => {
    const store = sharedStore(backend);

    test('deleteRange with a blank bound deletes all that its other bounds select', async () => {
      const said = captureWarnings();
      const db = await store.database({}, recordsOf(['a;1', 'b;1', 'b;2', 'c;1', 'd;1', 'e;1']));
      expect([await db.deleteRange({ prefix: 'e;', lt: 'f' }), said()]).toEqual([1, []]);
      expect([await db.deleteRange({ prefix: undefined, lt: 'b;2' }), said()]).toEqual([2, one(/prefix: undefined/)]);
      expect([await db.deleteRange({ prefix: '', lt: 'c' }), said()]).toEqual([1, one(/prefix: ''/)]);
      expect([await db.deleteRange({ gte: 'c', lt: undefined }), said()]).toEqual([2, one(/lt: undefined/)]);
    });

    test.each([false, true])('an after outside the range (reverse: %s)', async (reverse) => {
      const said = captureWarnings();
      const db = await store.database({}, recordsOf([1, 2, 3, 4]));
      const after = (key) => keysOf(db, { gte: 2, lte: 3, reverse, after: { key } });
      expect([await after(2), await after(3), said()]).toEqual(reverse ? [[], [2], []] : [[3], [], []]);
      expect([await after(reverse ? 4 : 1), said()]).toEqual([reverse ? [3, 2] : [2, 3], one(/outside the range/)]);
    });

    test.each([
      ['no bounds', (day) => day, (db, after) => db.entries({ after })],
      ['a prefix', (day) => ['acme', day], (db, after) => db.entries({ prefix: ['acme'], after })],
      ['reverse', (day) => day, (db, after) => db.entries({ reverse: true, after })],
      ['an index', (day) => day, (_, after, index) => index.entries({ after })],
      ['a join', (day) => day, (db, after, index) => db.join([[index, 1]], { after })],
    ])('an after whose Date went through JSON, with %s', async (_, keyOf, scan) => {
      const said = captureWarnings();
      for (const keys of [throughJson(DAYS.map(keyOf)), DAYS.map(keyOf)]) {
        const db = await store.database({}, recordsOf(keys));
        const index = await db.associate('n', { field: 'n' });
        const [first, ...rest] = await scan(db, undefined, index).toArray();
        expect([await scan(db, first, index).toArray(), said()]).toEqual([rest, []]);
        await scan(db, throughJson(first), index).toArray();
      }
      expect(said()).toEqual(one(/text where keys have a Date/));
    });

    test('associate with a lower version rebuilds the index', async () => {
      const said = captureWarnings();
      const db = await store.database({}, [[1, { old: 'o', new: 'n' }]]);
      await db.associate('i', { field: 'old' }, { version: 1 });
      await db.associate('i', { field: 'new' }, { version: 2 });
      expect(said()).toEqual([]);
      const index = await db.associate('i', { field: 'old' }, { version: 1 });
      expect([await keysOf(index), said()]).toEqual([['o'], one(/from version 2 back to 1.*new name/)]);
    });

    test('a repeated associate says how to get the handle again', async () => {
      const db = await store.database({}, recordsOf(['a']));
      const associate = () => db.associate('n', ({ n }) => n);
      await associate();
      expect((await refusal('EINVAL', associate)).message).toMatch(/without a key creator.*hot reloads.*globalThis/);
      expect(await keysOf(await db.associate('n'))).toEqual([1]);
    });

    test('an instance loses its private fields, with one warning for its class', async () => {
      class Price {
        currency = 'EUR';
        #cents = 5;
        toJSON() {
          return { currency: this.currency, cents: this.#cents };
        }
      }
      class Counter {
        #count = 1;
        next = () => this.#count++;
      }
      class Tally extends Counter {
        next = 0;
      }
      class Point {
        x = 1;
      }
      const said = captureWarnings();
      const db = await store.database();
      await db.put(1, [new Point(), new Date(0), Buffer.from('a')]);
      expect(said()).toEqual([]);
      await db.put(2, new Price());
      await db.load([[3, { price: new Price() }]]);
      expect([await db.get(2), said()]).toEqual([{ currency: 'EUR' }, one(/Price.*private fields/)]);
      await db.put(4, new Tally());
      expect(said()).toEqual(one(/Tally/));
    });
  });
}
