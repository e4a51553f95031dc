// Group commit across processes. Each process writes a commit request to the `inbox` table on the coordinator server,
// and whichever gets the commit lock commits all waiting requests. Some tests stop, kill or disconnect a process.
import pg from 'pg';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { times } from '../suites/records.js';
import { refusal } from '../support/fixture.js';
import {
  countOn,
  eventually,
  IN_THIS_DATABASE,
  keysOnEachSlice,
  openOnServers,
  preparedOn,
  useServers,
} from '../support/postgres-backend.js';
import { otherProcess } from '../support/postgres-process.js';
import { query } from '../support/postgres-servers.js';
import { interceptOnce, interceptStatements } from '../support/postgres-statements.js';

const backend = useServers();
const COMMIT_LOCK = '1936484707, 1';
const WAITERS = `FROM pg_locks WHERE locktype = 'advisory' AND (classid, objid) = (${COMMIT_LOCK})
  AND NOT granted AND ${IN_THIS_DATABASE}`;
const locationOn = async (servers) => (await backend.newLocation()).slice(0, servers);

/**
 * Takes the commit lock, and holds it until `release()`. `queue(begin)` starts a call and resolves with `{ call }` once
 * the call waits for the lock. `call` resolves with 'committed', or with the error's code or message.
 */
async function holdCommitLock([coordinator]) {
  const client = new pg.Client(coordinator);
  await client.connect();
  onTestFinished(() => client.end());
  await client.query(`SELECT pg_advisory_lock(${COMMIT_LOCK})`);
  const waiters = () => countOn([coordinator], `SELECT count(*) ${WAITERS}`);
  return {
    async queue(begin) {
      const before = await waiters();
      const call = begin().then(
        () => 'committed',
        ({ code, message }) => code ?? message,
      );
      await expect.poll(waiters, { interval: 5, timeout: 20_000 }).toBe(before + 1);
      return { call };
    },
    release: () => client.query(`SELECT pg_advisory_unlock(${COMMIT_LOCK})`),
  };
}

/** Opens a store with one key for each slice. `add(name)` appends `name` to every key's list, in one transaction. */
async function storeWithKeys(urls, options) {
  const env = await openOnServers(urls, options);
  const db = await env.database('d');
  const keys = keysOnEachSlice(env, db);
  const add = (name) =>
    env.transaction((txn) => Promise.all(keys.map((key) => db.update(key, (list = []) => [...list, name], { txn }))));
  return { env, db, keys, add };
}

describe.each([1, 2])('on %i server(s)', (servers) => {
  test('waiting requests commit in order as one SQL transaction, except one that conflicts', async () => {
    const urls = await locationOn(servers);
    const stores = await Promise.all(times(4, () => storeWithKeys(urls)));
    const [{ db, keys }] = stores;
    const txn = stores[2].env.begin();
    await stores[2].db.put('victim', await stores[2].db.has(keys.at(-1), { txn }), { txn });
    const lock = await holdCommitLock(urls);
    const calls = [
      await lock.queue(() => stores[0].db.put(keys[0], 'first')),
      await lock.queue(() => stores[1].db.put(keys.at(-1), 'second')),
      await lock.queue(() => txn.commit()),
      await lock.queue(() => stores[3].db.put(keys.at(-1), 'last')),
    ];
    await lock.release();
    expect(await Promise.all(calls.map(({ call }) => call))).toEqual([
      'committed',
      'committed',
      'DB_LOCK_DEADLOCK',
      'committed',
    ]);
    expect([await db.get(keys.at(-1)), await db.has('victim')]).toEqual(['last', false]);
    const newest = await query(urls[0], 'SELECT xmin FROM slicedb.commits ORDER BY version DESC LIMIT 3');
    expect(new Set(newest.map(({ xmin }) => xmin)).size).toBe(1);
    expect(await countOn([urls[0]], 'SELECT count(*) FROM slicedb.inbox')).toBe(0);
  });

  test.each(['before', 'after'])(
    'a request commits once if its sender is disconnected %s another process commits it',
    async (when) => {
      const urls = await locationOn(servers);
      const [leader, sender] = await Promise.all(times(2, () => storeWithKeys(urls)));
      const lock = await holdCommitLock(urls);
      const led = await lock.queue(() => leader.db.put('other', 1));
      if (when === 'after') {
        interceptOnce(/run_round/, async (send) => {
          await send();
          throw new Error('The answer is lost');
        });
      }
      const sent = await lock.queue(() => sender.add('once'));
      if (when === 'before')
        await query(
          urls[0],
          `SELECT pg_terminate_backend(pid) FROM (SELECT pid ${WAITERS} ORDER BY waitstart DESC LIMIT 1) last`,
        );
      await lock.release();
      expect([await led.call, await sent.call]).toEqual(['committed', 'committed']);
      expect(await leader.db.getMany(leader.keys)).toEqual(leader.keys.map(() => ['once']));
    },
  );

  test('a commit request that arrives after it was withdrawn is not committed', async () => {
    const urls = await locationOn(servers);
    const { db, keys, add } = await storeWithKeys(urls);
    const late = [];
    const { query: send } = pg.Client.prototype;
    onTestFinished(() => Object.assign(pg.Client.prototype, { query: send }));
    pg.Client.prototype.query = function (statement) {
      if (!/^\s*(BEGIN|INSERT INTO slicedb.inbox|COMMIT WORK)|run_round/.test(statement.text))
        return send.call(this, statement);
      late.push(statement);
      if (statement.text.includes('run_round')) pg.Client.prototype.query = send;
      return Promise.reject(new Error('The connection is lost'));
    };
    await add('once');
    const client = new pg.Client(urls[0]);
    await client.connect();
    for (const statement of late) await client.query(statement).catch(() => {});
    await client.query('COMMIT').finally(() => client.end());
    expect([late.length > 1, await db.getMany(keys)]).toEqual([true, keys.map(() => ['once'])]);
    expect(await countOn([urls[0]], 'SELECT count(*) FROM slicedb.commits')).toBe(3);
  });

  test("a killed process's commit request is never committed later", async () => {
    const urls = await locationOn(servers);
    const { db } = await storeWithKeys(urls);
    const other = otherProcess(urls);
    const killed = other.run(async ({ env, interceptOnce }) => {
      const db = await env.database('d');
      interceptOnce(/run_round/, () => new Promise(() => setTimeout(() => process.kill(process.pid, 'SIGKILL'), 100)));
      await db.put('killed', 1);
    });
    await expect(killed).rejects.toThrow('SIGKILL');
    expect(await countOn([urls[0]], 'SELECT count(*) FROM slicedb.inbox')).toBeGreaterThan(0);
    await db.put('later', 1);
    expect(await db.keys().toArray()).toEqual(['later']);
  });

  test("a stopped process's priority lease briefly blocks writes to what it read, and blocks no others", async () => {
    const urls = await locationOn(servers);
    const { env, db } = await storeWithKeys(urls);
    const unrelated = await env.database('unrelated');
    const other = otherProcess(urls);
    const outcome = other.run(async ({ env, DbError }) => {
      const db = await env.database('d');
      let attempts = 0;
      await env.transaction(async (txn) => {
        await db.put('n', ((await db.get('n', { txn })) ?? 0) + 1, { txn });
        if (++attempts < 3) throw new DbError('DB_LOCK_DEADLOCK', 'lost');
        if (attempts === 3) process.kill(process.pid, 'SIGSTOP');
      });
    });
    const leases = () =>
      countOn(
        [urls[0]],
        `SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objid = 5 AND granted
        AND ${IN_THIS_DATABASE}`,
      );
    await expect.poll(leases, { interval: 5, timeout: 20_000 }).toBe(1);
    await Promise.all([unrelated.put(1, 1), db.put('n', 10)]);
    other.resume();
    await outcome;
    expect(await db.get('n')).toBe(11);
  });
});

test('on one server, a process that is stopped during its commit blocks no other process', async () => {
  const urls = await locationOn(1);
  const { db, keys, add } = await storeWithKeys(urls);
  const other = otherProcess(urls, { stallTimeout: 60_000 });
  const adding = other.run(async ({ env, interceptOnce }, key) => {
    const db = await env.database('d');
    interceptOnce(/run_round/, (send) => {
      process.nextTick(() => process.kill(process.pid, 'SIGSTOP'));
      return send();
    });
    await db.update(key, () => ['stopped']);
  }, keys[0]);
  await eventually(() => db.has(keys[0])).toBe(true);
  await add('running');
  other.resume();
  await adding;
  expect(await db.get(keys[0])).toEqual(['stopped', 'running']);
});

test('a process that is stopped while it sweeps does not keep another from compacting', async () => {
  const urls = await locationOn(1);
  const other = otherProcess(urls, { stallTimeout: 200 });
  await other.run(({ env, interceptOnce }) => {
    interceptOnce(/SELECT version, tree/, (send) => process.kill(process.pid, 'SIGSTOP') && send());
    env.compact().catch(() => {});
  });
  const sweepers = `SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND objid = 3 AND objsubid = 2
    AND ${IN_THIS_DATABASE}`;
  await expect.poll(() => countOn(urls, sweepers), { interval: 5, timeout: 20_000 }).toBe(1);
  await (await openOnServers(urls)).compact();
});

describe("on two servers, a group leader that is committing another process's change", () => {
  const STEPS = [/array_send/, /^WITH claimed/, /^PREPARE/, /^COMMIT$/, /^COMMIT PREPARED/];

  test.each(STEPS.flatMap((step) => ['SIGKILL', 'SIGSTOP'].map((signal) => [signal, step])))(
    'gets %s just after it has sent %s, and that change is committed once',
    async (signal, step) => {
      const urls = await locationOn(2);
      const { db, keys } = await storeWithKeys(urls);
      const other = otherProcess(urls, { stallTimeout: 400 });
      await other.run(async (context) => {
        context.db = await context.env.database('d');
      });
      const lock = await holdCommitLock(urls);
      const lead = ({ db, interceptOnce }, step, signal) => {
        interceptOnce(step, (send) => {
          const answer = send();
          process.kill(process.pid, signal);
          return answer;
        });
        return db.update('led', (n = 0) => n + 1);
      };
      const led = await lock.queue(() => other.run(lead, step, signal));
      // This value overflows the socket buffers, so the server blocks while it sends the value to a stopped leader.
      const large = 'x'.repeat(900_000);
      const sent = await lock.queue(() => db.update(keys[1], (text = '') => text + large));
      await lock.release();
      expect([await sent.call, await db.get(keys[1])]).toEqual(['committed', large]);
      other.resume();
      if (signal === 'SIGSTOP') expect([await led.call, await db.get('led')]).toEqual(['committed', 1]);
      await eventually(() => preparedOn(urls)).toBe(0);
    },
  );
});

test("a write planned at the version of its process's last commit still sees later commits of others", async () => {
  const urls = await locationOn(1);
  const [{ db }, { db: other }] = [await storeWithKeys(urls), await storeWithKeys(urls)];
  // With the clock stopped, the process's own last commit always counts as recent enough to plan on.
  const now = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => now.mockRestore());
  const afterOthers = async (value, call) => {
    await db.put('own', 1);
    await other.put('k', value);
    return call();
  };
  expect(await afterOthers(1, () => db.delete('k'))).toBe(true);
  expect(await afterOthers(5, () => db.update('k', (n = 0) => n + 1))).toBe(6);
  await afterOthers(7, () => refusal('DB_KEYEXIST', db.put('k', 0, { noOverwrite: true })));
});

test('autocommit writes batch their reads, and keep the order of their calls', async () => {
  const env = await openOnServers(await locationOn(1));
  const [parents, children] = [await env.database('parents'), await env.database('children')];
  await children.associate('code', { field: 'code' }, { unique: true });
  await parents.associateForeign(await children.associate('parent', { field: 'parent' }), { onDelete: 'cascade' });
  await parents.load(times(100, (i) => [i, {}]));
  let reads = 0;
  const restore = interceptStatements((text, send) => {
    if (text.includes('q.version')) reads++;
    return send();
  });
  const puts = times(100, (i) => children.put(i, { parent: i, code: i }));
  const clash = refusal('DB_KEYEXIST', children.put('clash', { parent: 1, code: 99 }));
  const deleted = parents.delete(0);
  const orphan = refusal('DB_FOREIGN_CONFLICT', children.put('orphan', { parent: 0 }));
  await Promise.all([...puts, clash, deleted, orphan]).finally(restore);
  expect([await children.count(), reads < 20]).toEqual([99, true]);
});
