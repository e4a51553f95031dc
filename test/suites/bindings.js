import { TupleInput, TupleOutput } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { Point, pointBinding } from './callbacks.js';
import { bytes, keysOf, pairsOf, times, valuesOf } from './records.js';
import { ownStore, putAll, sharedStore } from './stores.js';

const SAMPLES = {
  msgpack: [
    [null, false, '', '\ufeff😀\0', 0.1, Number.NaN, -Infinity, 2 ** 53, 5n, -(2n ** 80n), new Date(-1), /a/gi],
    [[], {}, [1, [undefined]], { a: { b: [{ c: undefined }] } }, { 2: 'x', 1: 'y', '': 0, 'a"\n': 1 }],
    [new Map([[1, new Set(['a'])]]), bytes('\0\xc1'), Buffer.from('b'), { data: new Float64Array([1.5, 2]) }],
  ].flat(),
  json: [null, '', 0.1, [1, {}], { a: { b: '\ud800' } }],
  utf8: ['', '\ufeffé😀\0'],
  bytes: [bytes(''), bytes('\0\xff')],
  tuple: [null, 1, 2n, 'a', new Date(5), bytes('\0'), ['a', [1]]],
};

export function bindings(backend) {
  describe(`${backend.name}: bindings`, () => {
    const store = sharedStore(backend);

    test.each(Object.keys(SAMPLES))('%s values come back from a put and from a load', async (value) => {
      const samples = SAMPLES[value];
      const db = await store.database({ value }, [...samples.entries()]);
      await db.load(samples.map((sample, i) => [100 + i, sample]));
      expect(await valuesOf(db)).toStrictEqual([...samples, ...samples]);
    });

    test.each([
      ['utf8', ''],
      ['bytes', bytes('')],
    ])('an empty %s key and value work', async (binding, empty) => {
      const db = await store.database({ key: binding, value: binding }, [[empty, empty]]);
      expect([await db.get(empty), await pairsOf(db)]).toEqual([empty, [[empty, empty]]]);
    });

    test('custom keys sort by their bytes', async () => {
      const points = [new Point(2, 0), new Point(0, 9), new Point(0, 1)];
      const db = await store.database(
        { key: pointBinding, value: pointBinding },
        points.map((p) => [p, p]),
      );
      expect(await pairsOf(db)).toStrictEqual(points.toReversed().map((p) => [p, p]));
      expect(await keysOf(db, { gt: points[2] })).toStrictEqual([points[1], points[0]]);
    });

    test('a binding made of TupleOutput and TupleInput stores their bytes', async () => {
      const value = {
        name: 'item',
        encode: ({ name, count }) => new TupleOutput().writeString(name).writeInt(count).toBytes(),
        decode(data) {
          const input = new TupleInput(data);
          return { name: input.readString(), count: input.readInt() };
        },
      };
      const db = await store.database({ value }, [['k', { name: 'ab', count: 1 }]]);
      const buffer = new Uint8Array(7);
      expect([await db.get('k'), await db.getInto('k', buffer)]).toEqual([{ name: 'ab', count: 1 }, 7]);
      expect(buffer).toEqual(bytes('ab\0\x80\0\0\x01'));
    });

    test("a binding's own error fails the call", async () => {
      const failure = new Error('no');
      const db = await store.database({
        value: {
          ...pointBinding,
          encode: () => {
            throw failure;
          },
        },
      });
      await expect(db.put('k', {})).rejects.toBe(failure);
      await expect(db.load([['k', {}]])).rejects.toBe(failure);
    });

    test('the store shares no memory with arguments or results', async () => {
      const db = await store.database({ key: 'bytes', value: 'bytes' });
      const [key, value] = [bytes('k'), bytes('v')];
      const putting = db.put(key, value);
      for (const data of [key, value]) data.fill(0);
      await putting;
      for (const data of [await db.get(bytes('k')), ...(await pairsOf(db))[0]]) data.fill(0);
      expect(await pairsOf(db)).toEqual([[bytes('k'), bytes('v')]]);

      const packed = await store.database({}, [['k', { data: bytes('v'), buffer: Buffer.from('b') }]]);
      for (const data of Object.values(await packed.get('k'))) data.fill(0);
      expect(await packed.get('k')).toEqual({ data: bytes('v'), buffer: Buffer.from('b') });
    });

    test.each(['put', 'load'])(
      'a %s keeps a top-level __proto__ field as data, and refuses a nested one',
      async (way) => {
        const json = '{"__proto__":{"admin":true}}';
        const db = await store.database();
        const write = (value) => (way === 'put' ? db.put('k', value) : db.load([['k', value]]));
        await write(JSON.parse(json));
        const { message } = await refusal('EINVAL', write({ nested: JSON.parse(json) }));
        expect(message).toContain("a nested field cannot be named '__proto__'");
        const stored = await db.get('k');
        expect(JSON.stringify(stored)).toBe(json);
        expect(Object.getPrototypeOf(stored)).toBe(Object.prototype);
      },
    );

    test('field names are not stored with each record', async () => {
      const db = await store.database({}, [['k', { ['long name '.repeat(20)]: 1 }]]);
      expect(await db.getInto('k', new Uint8Array(1000))).toBeLessThan(20);
    });

    test('shapes survive an abort, a failed load, a full catalog and a reopening', async () => {
      const own = await ownStore(backend);
      const db = await own.env.database('shapes');
      const txn = own.env.begin();
      await db.put(0, { aborted: 1 }, { txn });
      await txn.abort();
      await refusal(
        'EINVAL',
        db.load([
          [0, { failed: 1 }],
          [Number.NaN, {}],
        ]),
      );
      const values = [{ b: 1, a: 2 }, { a: 1, b: 2 }, { failed: 2 }, { aborted: 2 }];
      values.push(...times(1200, (i) => ({ [`field ${i}`]: i })));
      await putAll(db, [...values.entries()].slice(0, 600));
      await db.load([...values.entries()].slice(600));
      const reopened = await (await own.reopen()).database('shapes');
      expect(JSON.stringify(await valuesOf(reopened))).toBe(JSON.stringify(values));
    });
  });
}
