// A failure that passes must cost only the calls that met it.
import { open } from 'slicedb';
import { describe, expect, test, vi } from 'vitest';
import { runScenario } from '../support/child.js';
import { openForTest, tempHome } from '../support/fixture.js';

describe.skipIf(process.platform === 'win32')('without file descriptors', () => {
  const limited = { descriptorLimit: 128 };

  test('a flush warns once for each shortage and is retried, while reads and writes go on', async () => {
    expect(await runScenario('transient.duringFlush', [tempHome()], limited)).toEqual(
      Array(2).fill(['A flush', 'EMFILE']),
    );
  });

  test('close() resolves and warns, and the next process starts its threads once it can', async () => {
    const home = tempHome();
    expect(await runScenario('transient.duringClose', [home], limited)).toEqual([['The flush at closing', 'EMFILE']]);
    expect(await runScenario('transient.duringStart', [home], limited)).toEqual(['EMFILE', 'ok']);
  });
});

test.each([{}, { shared: true }])(
  'a failed allocation in a commit leaves all of it or nothing: %o',
  async (options) => {
    const home = tempHome();
    const env = await open(home, { slices: 3, ...options });
    const db = await env.database('d');
    const keysOf = (attempt) => ['a', 'b', 'c'].map((name) => `${name}${attempt}`);
    const value = 'x'.repeat(40_000);
    const committed = [];
    for (let attempt = 0; !committed.includes(true); attempt++) {
      const txn = env.begin();
      for (const key of keysOf(attempt)) await db.put(key, value, { txn });
      // These share the commit group of the transaction, and must not suffer.
      const before = db.put(`before ${attempt}`, 1);
      const allocate = Buffer.allocUnsafeSlow;
      let calls = 0;
      const spy = vi.spyOn(Buffer, 'allocUnsafeSlow').mockImplementation((size) => {
        if (size >= value.length && calls++ === attempt) throw new RangeError('Array buffer allocation failed');
        return allocate(size);
      });
      const [outcome] = await Promise.allSettled([txn.commit()]);
      spy.mockRestore();
      await Promise.all([before, db.put(`after ${attempt}`, 1)]);
      if (outcome.reason) expect(outcome.reason.message).toMatch('allocation failed');
      committed.push(!outcome.reason);
    }
    expect(committed.length).toBeGreaterThan(2);
    const check = async (database) => {
      for (const [attempt, isCommitted] of committed.entries())
        expect(await database.getMany(keysOf(attempt))).toEqual(Array(3).fill(isCommitted ? value : undefined));
      expect(await database.count()).toBe(2 * committed.length + 3);
    };
    await check(db);
    await env.close();
    await check(await (await openForTest(home)).database('d'));
  },
);
