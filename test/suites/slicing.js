import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { callback, firstLetter, pointBinding } from './callbacks.js';
import { bytes, keysOf, times } from './records.js';
import { putAll, sharedStore } from './stores.js';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

export function slicing(backend) {
  describe(`${backend.name}: slice callbacks`, () => {
    const store = sharedStore(backend, { slices: 3 });
    const slicesOf = (db, keys) => keys.map((key) => db.sliceLookup(key));
    const plainSlices = async (keys) => slicesOf(await store.database(), keys);

    describe.each([
      ['a function', firstLetter, (letter, i) => `${letter}${i}`, ['b']],
      ['a module', callback('firstLetter'), (letter, i) => `${letter}${i}`, ['b']],
      ['{ parts }', { parts: 1 }, (letter, i) => [letter, i], [['b']]],
      ['{ before }', { before: '::' }, (letter, i) => `${letter}::${i}::`, ['b', 'b:', 'b::']],
    ])('%s', (_name, sliceBy, keyOf, prefixes) => {
      test.each(['put', 'load'])('keeps equal parts together in a %s', async (way) => {
        const keys = LETTERS.flatMap((letter) => times(3, (i) => keyOf(letter, i)));
        const records = keys.map((key, i) => [key, i]);
        const db = await store.database({ sliceBy });
        await (way === 'put' ? putAll(db, records) : db.load(records));

        const slices = slicesOf(db, keys);
        expect(slices).toEqual(await plainSlices(keys.map(firstLetter)));
        const stat = (await store.env.stat()).databases.find(({ name }) => name === db.name);
        const counts = times(store.env.sliceCount, (slice) => slices.filter((other) => other === slice).length);
        expect(stat.slices.map(({ records }) => records)).toEqual(counts);
        expect(counts).not.toContain(0);
        expect(await db.getMany(keys)).toEqual(keys.map((_, i) => i));
        expect(await keysOf(db)).toEqual(keys);
        for (const prefix of prefixes) expect(await keysOf(db, { prefix })).toEqual(keys.slice(3, 6));
      });
    });

    test('a key without the parts or the separator is hashed whole', async () => {
      const keys = [...LETTERS, ...LETTERS.map((letter) => [letter]), ...times(9, (i) => i)];
      for (const sliceBy of [{ parts: 2 }, { before: ';' }]) {
        expect(slicesOf(await store.database({ sliceBy }), keys)).toEqual(await plainSlices(keys));
      }
    });

    test('a part may be several pieces, or longer than the key', async () => {
      const partOf = (key) => [key.repeat(2000), key.length];
      const db = await store.database(
        { sliceBy: partOf },
        LETTERS.map((letter) => [letter, letter]),
      );
      expect(slicesOf(db, LETTERS)).toEqual(await plainSlices(LETTERS.map(partOf)));
      expect(await db.getMany(LETTERS)).toEqual(LETTERS);
    });

    test.each([[''], [[]], [bytes('')]])('the empty part %j means slice 0', async (part) => {
      expect(new Set(slicesOf(await store.database({ sliceBy: () => part }), LETTERS))).toEqual(new Set([0]));
    });

    test('an equal key lies on the same slice under every binding', async () => {
      const numbers = times(20, (i) => i + 1);
      const points = numbers.map((x) => ({ x, y: 1 }));
      expect(slicesOf(await store.database({ key: 'utf8' }), LETTERS)).toEqual(await plainSlices(LETTERS));
      expect(slicesOf(await store.database({ type: 'recno' }), numbers)).toEqual(await plainSlices(numbers));
      const custom = await store.database({ key: pointBinding });
      expect(slicesOf(custom, points)).toEqual(await plainSlices(points.map(pointBinding.encode)));
    });

    test('setSliceCallback takes any callback while empty, and then only one that agrees', async () => {
      const db = await store.database({ sliceBy: { parts: 1 } });
      await db.setSliceCallback({ before: ';' });
      await putAll(
        db,
        LETTERS.map((letter) => [`${letter};1`, letter]),
      );
      for (const other of [{ before: '1' }, (key) => key, () => '']) {
        expect((await refusal('DB_SLICE_CORRUPT', db.setSliceCallback(other))).message).toContain(db.name);
      }
      await db.setSliceCallback(firstLetter);
      expect(await db.getMany(LETTERS.map((letter) => `${letter};1`))).toEqual(LETTERS);
    });

    test('verify tries the callback on every record', async () => {
      let isMisplaced = false;
      const db = await store.database({ sliceBy: (key) => (isMisplaced && key === 500 ? 'elsewhere' : key) });
      await db.load(times(1000, (i) => [i, i]));
      isMisplaced = true;
      const report = await store.env.verify();
      isMisplaced = false;
      expect(report).toEqual({ ok: false, problems: [expect.stringContaining('500')] });
    });

    test('a callback that throws fails the call with its error', async () => {
      const db = await store.database({ sliceBy: (key) => key.toUpperCase() });
      await expect(db.put(1, 1)).rejects.toThrow(TypeError);
      expect(await db.count()).toBe(0);
    });

    test('a commit takes two phases only if it spans slices', async () => {
      const db = await store.database({ sliceBy: { parts: 1 } });
      const commitsFor = async (keys) => {
        const before = (await store.env.stat()).commits;
        await store.env.transaction((txn) =>
          putAll(
            db,
            keys.map((key) => [key, 1]),
            { txn },
          ),
        );
        const after = (await store.env.stat()).commits;
        return [after.singleSlice - before.singleSlice, after.twoPhase - before.twoPhase];
      };
      expect(await commitsFor(LETTERS.map((letter) => [letter, 1]))).toEqual([0, 1]);
      // On PostgreSQL, the first server records every commit decision, so only a commit to slice 0 takes one phase. The
      // empty part maps to slice 0.
      const part = backend.embedded ? 'same' : '';
      expect(await commitsFor(LETTERS.map((letter) => [part, letter]))).toEqual([1, 0]);
    });
  });
}
