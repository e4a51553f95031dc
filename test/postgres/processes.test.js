// Isolation and schema changes between two processes that use the same store on PostgreSQL.
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import { keysOnEachSlice, openOnServers, useServers } from '../support/postgres-backend.js';
import { otherProcess } from '../support/postgres-process.js';

const backend = useServers();

/**
 * Opens a new store in this process and in another. `both(work, ...args)` calls `work(context, side, ...args)` in the
 * two at once, where `side` is 0 in this process and 1 in the other.
 */
async function twoProcesses() {
  const urls = await backend.newLocation();
  // The two processes race to create the store.
  const other = otherProcess(urls);
  const env = await openOnServers(urls);
  await other.run(() => {});
  const both = (work, ...args) => Promise.all([work({ env }, 0, ...args), other.run(work, 1, ...args)]);
  return { env, other, both };
}

/**
 * Runs `plan` in a transaction in each process, and then commits one after the other. The first commit must succeed.
 * Returns the outcome of the second commit for both orders. `prepare` sets up a database, and `plan` gets its result.
 */
async function race({ env, other }, prepare, plan) {
  const outcomes = [];
  for (const order of [
    [0, 1],
    [1, 0],
  ]) {
    const name = `race ${order}`;
    const given = await prepare(await env.database(name));
    const context = { env };
    const sides = [(work, ...args) => work(context, ...args), other.run];
    for (const [side, run] of sides.entries()) {
      await run(async (own, name) => {
        own.db = await own.env.database(name);
        own.txn = own.env.begin();
      }, name);
      await run(plan, side, given);
    }
    const commit = ({ txn }) =>
      txn.commit().then(
        () => 'committed',
        ({ code }) => code,
      );
    expect(await sides[order[0]](commit)).toBe('committed');
    outcomes.push(await sides[order[1]](commit));
  }
  return outcomes;
}

const SECOND_CONFLICTS = ['DB_LOCK_DEADLOCK', 'DB_LOCK_DEADLOCK'];

describe('transactions of two processes', () => {
  test('conflict on a lost update and on write skew across servers, but not on disjoint keys', async () => {
    const pair = await twoProcesses();
    const prepare = async (db) => {
      const keys = keysOnEachSlice(pair.env, db);
      await db.load(keys.map((key) => [key, 1]));
      return keys;
    };
    const lostUpdate = async ({ db, txn }, _, [, key]) => db.put(key, (await db.get(key, { txn })) + 1, { txn });
    const writeSkew = async ({ db, txn }, side, keys) =>
      db.put(keys[side], await db.get(keys[1 - side], { txn }), { txn });
    const apart = async ({ db, txn }, side, keys) => db.put(keys[side], await db.get(keys[side], { txn }), { txn });
    expect(await race(pair, prepare, lostUpdate)).toEqual(SECOND_CONFLICTS);
    expect(await race(pair, prepare, writeSkew)).toEqual(SECOND_CONFLICTS);
    expect(await race(pair, prepare, apart)).toEqual(['committed', 'committed']);
  });

  test('conflict on phantoms in a range, in a count and among long keys', async () => {
    const pair = await twoProcesses();
    const prepare = async (db) => {
      await db.truncate();
      return keysOnEachSlice(pair.env, db);
    };
    const plans = [
      async ({ db, txn }, side, keys) => db.put(keys[side], await db.keys({ gte: 0, lt: 99, txn }).toArray(), { txn }),
      async ({ db, txn }, side, keys) => db.put(keys[side], await db.count({ txn }), { txn }),
      async ({ db, txn }, side) => {
        const prefix = 'k'.repeat(5000);
        await db.put(prefix + side, await db.keys({ prefix, txn }).toArray(), { txn });
      },
    ];
    for (const plan of plans) expect(await race(pair, prepare, plan)).toEqual(SECOND_CONFLICTS);
  });

  test('conflict when both take the same unique key', async () => {
    const pair = await twoProcesses();
    const prepare = async (db) => {
      await db.associate('email', { field: 'email' }, { unique: true });
      return keysOnEachSlice(pair.env, db);
    };
    const plan = ({ db, txn }, side, keys) => db.put(keys[side], { email: 'same' }, { txn });
    expect(await race(pair, prepare, plan)).toEqual(SECOND_CONFLICTS);
  });

  test('conflict when one inserts a child and the other deletes its parent', async () => {
    const pair = await twoProcesses();
    const prepare = async (db) => {
      await db.put('parent', {});
      await db.associateForeign(await db.associate('parent', { field: 'parent' }), { onDelete: 'cascade' });
    };
    const plan = ({ db, txn }, side) =>
      side ? db.delete('parent', { txn }) : db.put('child', { parent: 'parent' }, { txn });
    expect(await race(pair, prepare, plan)).toEqual(SECOND_CONFLICTS);
  });

  test('100 calls on one hot key all finish, on a few connections', async () => {
    const { env, other, both } = await twoProcesses();
    await both(async ({ env }) => {
      const db = await env.database('hot');
      const add = async (txn) => db.put('n', ((await db.get('n', { txn })) ?? 0) + 1, { txn });
      await Promise.all(Array.from({ length: 50 }, () => env.transaction(add)));
    });
    expect(await (await env.database('hot')).get('n')).toBe(100);
    expect(await other.sessions()).toBeLessThan(16);
  });

  test('no scan or snapshot sees half a transfer', async () => {
    const { env, both } = await twoProcesses();
    const accounts = await env.database('accounts');
    await accounts.load(Array.from({ length: 8 }, (_, key) => [key, 100]));
    const totals = await both(async ({ env }, side) => {
      const db = await env.database('accounts');
      const transfers = async (mover) => {
        for (let i = 0; i < 20; i++) {
          const from = (i + mover) % 8;
          const to = (from + 1 + ((i + side) % 7)) % 8;
          await env.transaction(async (txn) => {
            await db.put(from, (await db.get(from, { txn })) - i, { txn });
            await db.put(to, (await db.get(to, { txn })) + i, { txn });
          });
        }
      };
      let moving = true;
      const moved = Promise.all([0, 3, 5].map(transfers)).finally(() => {
        moving = false;
      });
      const seen = new Set();
      while (moving) {
        seen.add((await db.values().toArray()).reduce((a, b) => a + b));
        const snapshot = env.snapshot();
        let total = 0;
        for (let key = 0; key < 8; key++) total += await db.get(key, { snapshot });
        seen.add(total);
        await snapshot.close();
      }
      await moved;
      return [...seen];
    });
    expect(totals).toEqual([[800], [800]]);
  });

  test('producers and consumers of a queue handle each record once', async () => {
    const { both } = await twoProcesses();
    const numbers = await both(async ({ env }, side) => {
      const queue = await env.database('jobs', { type: 'queue', recordLength: 2, value: 'bytes' });
      const appended = [];
      for (let i = 0; i < 30; i++) appended.push(await queue.append(Uint8Array.of(side, i)));
      return appended;
    });
    const consumed = await both(async ({ env }) => {
      const queue = await env.database('jobs');
      const jobs = [];
      for (let job = await queue.consume(); job; job = await queue.consume()) jobs.push([job.key, ...job.value]);
      return jobs;
    });
    const expected = numbers.flatMap((own, side) => own.map((number, i) => [number, side, i]));
    expect(consumed.flat().sort()).toEqual(expected.sort());
  });
});

describe('a schema change or load in one process', () => {
  test('an index or foreign key applies to the other process at once, even in an open transaction', async () => {
    const { env, other } = await twoProcesses();
    const items = await env.database('items');
    const txn = env.begin();
    await items.put('early', { vendor: 'nobody' }, { txn });
    await other.run(async ({ env }) => {
      const byVendor = await (await env.database('items')).associate('vendor', { field: 'vendor' });
      const vendors = await env.database('vendors');
      await vendors.associateForeign(byVendor, { onDelete: 'abort' });
      await vendors.put('acme', { newShape: true });
    });
    await refusal('DB_LOCK_DEADLOCK', txn.commit());
    await refusal('DB_FOREIGN_CONFLICT', items.put('late', { vendor: 'nobody' }));
    expect(await (await env.database('vendors')).get('acme')).toEqual({ newShape: true });

    await other.run(async ({ env }) => void (await (await env.database('items')).associate('code', () => 1)));
    await refusal('DB_SECONDARY_BAD', items.put('late', { vendor: 'acme' }));
  });

  test("a load blocks a parent's delete in the other process, and lets other writes pass", async () => {
    const { env, other } = await twoProcesses();
    const [vendors, items, notes] = await Promise.all(['vendors', 'items', 'notes'].map((name) => env.database(name)));
    await vendors.associateForeign(await items.associate('vendor', { field: 'vendor' }), { onDelete: 'cascade' });
    await vendors.load([
      ['gone', {}],
      ['stays', {}],
    ]);
    await other.run(async (context) => {
      const target = await context.env.database('items');
      const records = Array.from({ length: 100 }, (_, i) => [i, { vendor: i % 2 ? 'gone' : 'stays' }]);
      await new Promise((paused) => {
        context.interceptOnce(/^INSERT INTO slicedb.garbage/, (send) => {
          paused();
          return new Promise((resolve) => {
            context.goOn = () => resolve(send());
          });
        });
        context.loading = target.load(records);
      });
    });
    const txn = env.begin();
    await vendors.delete('gone', { txn });
    let outcome = 'waiting';
    const committing = txn.commit().catch(({ code }) => {
      outcome = code;
    });
    await notes.put('passes', true);
    expect(outcome).toBe('waiting');
    const deleting = vendors.delete('gone');
    await other.run(({ goOn, loading }) => {
      goOn();
      return loading;
    });
    await Promise.all([committing, deleting]);
    expect(outcome).toBe('DB_LOCK_DEADLOCK');
    expect(await items.count()).toBe(50);
  });

  test('writes racing loads and an index build are all kept and indexed', async () => {
    const { env, both } = await twoProcesses();
    await both(async ({ env }, side) => {
      const db = await env.database('mixed');
      const bulk = async () => {
        await db.load(Array.from({ length: 200 }, (_, i) => [['loaded', side, i], { n: i }]));
        await db.associate(`n${side}`, { field: 'n' });
      };
      const puts = async () => {
        for (let i = 0; i < 30; i++) await db.put(['put', side, i], { n: i });
      };
      // A load gives up if an index appears between its start and its checks.
      const again = (error) => (error.code === 'DB_LOCK_DEADLOCK' ? bulk() : Promise.reject(error));
      await Promise.all([bulk().catch(again), puts()]);
    });
    const [{ records, indexes }] = (await env.stat()).databases;
    expect([records, ...indexes.map(({ entries }) => entries)]).toEqual([460, 460, 460]);
  });
});
