import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { bytes, pairsOf, text } from './records.js';
import { sharedStore } from './stores.js';

export function partialRecords(backend) {
  describe(`${backend.name}: parts of records`, () => {
    const store = sharedStore(backend);
    const withLetters = () => store.database({ value: 'bytes' }, [['k', bytes('abcdef')]]);

    test.each([
      [1, 2, 'bc'],
      [4, 9, 'ef'],
      [9, 1, ''],
      [2, 0, ''],
    ])('a get at %i of %i bytes', async (offset, length, part) => {
      const db = await withLetters();
      const partial = { offset, length };
      expect([text(await db.get('k', { partial })), await db.get('none', { partial })]).toEqual([part, undefined]);
      expect(await db.getInto('k', new Uint8Array(2), { partial })).toBe(part.length);
      if (backend.embedded) expect(text(db.getSync('k', { partial }))).toBe(part);
    });

    test.each([
      ['k', 1, 2, 'XY', 'aXYdef'],
      ['k', 1, 0, 'XY', 'aXYbcdef'],
      ['k', 1, 4, '', 'af'],
      ['k', 4, 99, 'X', 'abcdX'],
      ['k', 8, 1, 'X', 'abcdef\0\0X'],
      ['k', 7, 0, '', 'abcdef\0'],
      ['new', 2, 5, 'X', '\0\0X'],
    ])('a put into %s at %i over %i bytes, with an index', async (key, offset, length, part, whole) => {
      const db = await withLetters();
      const byText = await db.associate('text', text);
      await db.put(key, bytes(part), { partial: { offset, length } });
      expect([text(await db.get(key)), await pairsOf(byText, { gte: whole, lte: whole })]).toEqual([
        whole,
        [[whole, key]],
      ]);
      expect(text(await byText.get(whole, { partial: { offset: 1, length: 2 } }))).toBe(whole.slice(1, 3));
    });

    test('getInto writes only its part of the buffer, or says how much room it needs', async () => {
      const db = await withLetters();
      const memory = bytes('.........');
      expect((await refusal('DB_BUFFER_SMALL', db.getInto('k', memory.subarray(4)))).size).toBe(6);
      expect([await db.getInto('none', memory), text(memory)]).toEqual([undefined, '.........']);
      expect([await db.getInto('k', memory.subarray(1)), text(memory)]).toEqual([6, '.abcdef..']);
    });
  });
}
