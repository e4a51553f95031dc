import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOf, pairsOf } from './records.js';
import { family, sharedStore } from './stores.js';

export function removal(backend) {
  describe(`${backend.name}: truncation and removal`, () => {
    const store = sharedStore(backend);

    test('truncate counts every duplicate', async () => {
      const db = await store.database({ duplicates: 'unsorted' }, [
        ['a', 1],
        ['a', 1],
        ['b', 2],
      ]);
      expect([await db.truncate(), await db.truncate(), await db.count()]).toEqual([3, 0, 0]);
    });

    test('truncate empties the indexes, which go on working, and so do the rules', async () => {
      const { parents, children, byParent } = await family(store, { onDelete: 'cascade' }, ['p']);
      await children.put('old', { parent: 'p' });
      await store.env.transaction(async (txn) => {
        await children.put('brief', { parent: 'p' }, { txn });
        expect(await children.truncate({ txn })).toBe(2);
        await children.put('new', { parent: 'p' }, { txn });
      });
      expect(await pairsOf(byParent)).toEqual([['p', 'new']]);
      await refusal('DB_FOREIGN_CONFLICT', children.put('k', { parent: 'nobody' }));
      await parents.delete('p');
      expect(await children.count()).toBe(0);
    });

    test('a dropped index stops checking, and its name is free', async () => {
      const db = await store.database({}, [['a', 1]]);
      const dropped = await db.associate('value', (value) => value, { unique: true });
      await db.dropIndex('value');
      await refusal('ENOENT', db.dropIndex('value'));
      await refusal('ENOENT', db.associate('value'));
      await db.put('b', 1);
      expect(await keysOf(await db.associate('value', (value) => -value))).toEqual([-1, -1]);
      await refusal('EINVAL', dropped.get(1));
    });

    test('a removed database loses its records, indexes and record numbers', async () => {
      const { env } = store;
      const removed = await env.database('reused', { type: 'queue', recordLength: 9 });
      const index = await removed.associate('value', (value) => value);
      await removed.append(1);
      expect(await env.databaseNames()).toContain('reused');
      await env.removeDatabase('reused');
      expect(await env.databaseNames()).not.toContain('reused');
      await refusal('ENOENT', env.removeDatabase('reused'));

      const again = await env.database('reused', { type: 'recno' });
      expect([await again.append(2), (await again.describe()).indexes]).toEqual([1, []]);
      for (const call of [() => removed.get(1), () => removed.put(1, 1), () => index.count()])
        await refusal('EINVAL', call);
    });

    test('what a foreign key depends on cannot be removed until the key is dropped', async () => {
      const { parents, children, byParent } = await family(store, { onDelete: 'cascade' });
      const removals = [() => store.env.removeDatabase(parents.name), () => children.dropIndex('parent')];
      for (const call of removals)
        expect((await refusal('DB_FOREIGN_CONFLICT', call)).message).toContain('dropForeign');
      await parents.dropForeign(byParent);
      for (const call of removals) await call();
    });

    test('removing a child database drops its foreign keys, including one to itself', async () => {
      const { parents, children } = await family(store, { onDelete: 'abort' }, ['p']);
      await children.associateForeign(await children.associate('twin', { field: 'twin' }), { onDelete: 'abort' });
      await children.put('k', { parent: 'p', twin: 'k' });
      await store.env.removeDatabase(children.name);
      expect(await parents.delete('p')).toBe(true);
      await store.env.removeDatabase(parents.name);
    });
  });
}
