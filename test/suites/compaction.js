import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { rowsOf } from '../support/stock.js';
import { times } from './records.js';
import { ownStore, putAll } from './stores.js';

const RECORDS = times(100, (n) => [n, { group: n % 3 }]);

export function compaction(backend) {
  describe(`${backend.name}: compact()`, () => {
    test('changes nothing that can be read, now or in an older snapshot or transaction', async () => {
      const { env } = await ownStore(backend);
      await env.compact();
      const db = await env.database('d');
      const byGroup = await db.associate('group', { field: 'group' });
      await db.load(RECORDS);
      const [snapshot, txn] = [env.snapshot(), env.begin()];
      for (const read of [{ snapshot }, { txn }]) expect(await db.get(1, read)).toEqual({ group: 1 });
      await db.put('new', { group: 8 }, { txn });
      await Promise.all(RECORDS.slice(10).map(([key]) => db.delete(key)));
      const replaced = times(5, (n) => [n + 5, { group: 7 }]);
      await putAll(db, replaced);

      expect(await env.compact()).toBeUndefined();
      expect(await rowsOf(db)).toEqual([...RECORDS.slice(0, 5), ...replaced]);
      expect([await db.count(), await byGroup.count(), (await byGroup.getAll(7)).length]).toEqual([10, 10, 5]);
      expect(await rowsOf(db, { snapshot })).toEqual(RECORDS);
      expect(await byGroup.getAll(2, { snapshot })).toEqual(times(33, () => ({ group: 2 })));
      await snapshot.close();
      await txn.commit();
      expect(await byGroup.get(8)).toEqual({ group: 8 });
    });

    test('is waited for by close(), EINVAL after it, and EACCES in a read-only instance', async () => {
      const store = await ownStore(backend);
      const { env } = store;
      await putAll(await env.database('d'), RECORDS);
      await Promise.all([env.compact(), env.compact(), env.close()]);
      await refusal('EINVAL', env.compact());
      const reader = await store.reopen({ readOnly: true });
      await refusal('EACCES', reader.compact());
      expect(await rowsOf(await reader.database('d'))).toEqual(RECORDS);
    });
  });
}
