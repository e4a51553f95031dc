// Recovery from failures during a two-phase commit. The leader is the process that runs the commit. The decision is the
// COMMIT on the first server, which is the coordinator server.
import { once } from 'node:events';
import net from 'node:net';
import { openPostgres } from 'slicedb/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { refusal } from '../support/fixture.js';
import {
  countOn,
  eventually,
  keysOnEachSlice,
  openOnServers,
  preparedOn,
  useOwnServers,
} from '../support/postgres-backend.js';
import { otherProcess } from '../support/postgres-process.js';
import { query } from '../support/postgres-servers.js';
import { interceptOnce } from '../support/postgres-statements.js';

const backend = useOwnServers();

/** Opens a store, and writes one indexed record with the value `{ n: 0 }` to each server. */
async function seed(urls, options) {
  const env = await openOnServers(urls, options);
  const db = await env.database('numbers');
  await db.associate('n', { field: 'n' });
  const keys = keysOnEachSlice(env, db);
  const write = (n) => env.transaction((txn) => Promise.all(keys.map((key) => db.put(key, { n }, { txn }))));
  const read = async () => (await db.getMany(keys)).map(({ n }) => n);
  await write(0);
  return { env, db, keys, write, read };
}

/**
 * Runs in another process, and adds 1 to every record in one transaction. The process sends itself `signal` just before
 * one statement of the commit. `at` is that statement's number, counted from 1, or a pattern for its text.
 */
async function increment({ env, interceptStatements }, keys, at, signal) {
  const db = await env.database('numbers');
  // Concurrent reads open a spare connection to each server, so the commit's statements always come in the same order.
  await Promise.all([db.getMany(keys), db.count(), db.keys().toArray()]);
  const txn = env.begin();
  for (const key of keys) await db.put(key, { n: (await db.get(key, { txn })).n + 1 }, { txn });
  const steps = [];
  let signalled;
  const restore = interceptStatements((text, send) => {
    if (signalled) return signalled.then(send);
    // Reads do not count as steps. They change nothing, and the store's background work may send one at any time.
    if (!/^\s*(BEGIN|WITH claimed|SELECT slicedb.write|INSERT|PREPARE|COMMIT)/.test(text)) return send();
    if (steps.length + 1 !== at && !at.test?.(text)) return steps[steps.push(send()) - 1];
    signalled = Promise.all(steps).then(() => process.kill(process.pid, signal));
    return signalled.then(send);
  });
  await txn.commit().finally(restore);
  return 'committed';
}

describe('a killed leader', () => {
  test('leaves a commit on three servers whole or absent at each step, and recovery leaves nothing prepared', async () => {
    const urls = [...(await backend.newLocation()), (await backend.newLocation())[1]];
    const { env: first, keys } = await seed(urls);
    await first.close();

    const seen = new Set();
    let before = 0;
    for (let step = 1, outcome; outcome !== 'committed'; step++) {
      const other = otherProcess(urls);
      outcome = await other.run(increment, keys, step, 'SIGKILL').catch(({ message }) => message);
      expect(outcome).toMatch(/committed|SIGKILL/);
      await other.kill();
      const left = await preparedOn(urls);

      const env = await openPostgres(urls);
      expect(await preparedOn(urls)).toBe(0);
      const [{ n }, ...rest] = await (await env.database('numbers')).getMany(keys);
      expect(rest).toEqual([{ n }, { n }]);
      expect(outcome === 'committed' ? [before + 1] : [before, before + 1]).toContain(n);
      expect(await env.verify()).toEqual({ ok: true, problems: [] });
      await env.close();
      seen.add(`${n === before ? 'absent' : 'whole'}, ${left} prepared`);
      before = n;
    }
    const states = ['absent', 'whole'].flatMap((outcome) => [0, 1, 2].map((left) => `${outcome}, ${left} prepared`));
    expect([...seen].sort()).toEqual(states);
  }, 300_000);

  async function killedBefore(statement) {
    const urls = await backend.newLocation();
    const store = await seed(urls);
    const other = otherProcess(urls);
    await expect(other.run(increment, store.keys, statement, 'SIGKILL')).rejects.toThrow('SIGKILL');
    return { ...store, urls };
  }

  test('has its decided commit finished by a reader that is already running', async () => {
    const { read, urls } = await killedBefore(/^COMMIT PREPARED/);
    expect(await read()).toEqual([1, 1]);
    expect(await preparedOn(urls)).toBe(0);
  });

  test('has its undecided commit rolled back by a writer that is already running', async () => {
    const { read, write, urls } = await killedBefore(/^COMMIT$/);
    expect(await read()).toEqual([0, 0]);
    await write(7);
    expect(await read()).toEqual([7, 7]);
    expect(await preparedOn(urls)).toBe(0);
  });

  test('has its commit resolved by an idle process', async () => {
    const { read, urls } = await killedBefore(/^COMMIT$/);
    await eventually(() => preparedOn(urls)).toBe(0);
    expect(await read()).toEqual([0, 0]);
  });

  test('leaves no rows and no table lock of a load', async () => {
    const urls = await backend.newLocation();
    const { env, db, write } = await seed(urls);
    const load = otherProcess(urls).run(async ({ env, interceptOnce }) => {
      const numbers = await env.database('numbers');
      interceptOnce(/^PREPARE/, () => process.kill(process.pid, 'SIGKILL'));
      await numbers.load(Array.from({ length: 500 }, (_, n) => [`new ${n}`, { n }]));
    });
    await expect(load).rejects.toThrow('SIGKILL');
    await write(1);
    expect(await db.count()).toBe(2);
    await eventually(() => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE tree >= 16')).toBe(4);
    expect((await env.stat()).databases[0].indexes[0].entries).toBe(2);
  });
});

describe('a stalled leader', () => {
  async function stoppedBeforeDeciding(options) {
    const urls = await backend.newLocation();
    const store = await seed(urls);
    const other = otherProcess(urls, options);
    const outcome = other.run(increment, store.keys, /^COMMIT$/, 'SIGSTOP').catch(({ code }) => code);
    return { ...store, urls, other, outcome };
  }

  test('is not overruled by a resolver, and does not block readers', async () => {
    const { read, urls, other, outcome } = await stoppedBeforeDeciding();
    const stalled = "SELECT count(*) FROM pg_prepared_xacts WHERE prepared < now() - interval '1.5 s'";
    await eventually(() => countOn(urls, stalled)).toBe(1);
    await openOnServers(urls);
    expect(await preparedOn(urls)).toBe(1);
    expect(await read()).toEqual([0, 0]);
    other.resume();
    expect(await outcome).toBe('committed');
    expect(await read()).toEqual([1, 1]);
  });

  test('cannot commit once the servers have given up on it', async () => {
    const { read, write, urls, other, outcome } = await stoppedBeforeDeciding({ stallTimeout: 1000 });
    const stalled = "SELECT count(*) FROM pg_prepared_xacts WHERE prepared < now() - interval '0.5 s'";
    await eventually(() => countOn(urls, stalled)).toBe(1);
    await write(7);
    other.resume();
    expect(await outcome).toBe('DB_LOCK_DEADLOCK');
    expect(await read()).toEqual([7, 7]);
  });
});

describe('a server that stops in the middle of a commit', () => {
  const PREPARE = /^PREPARE/;
  const DECIDE = /^COMMIT$/;
  const FINISH = /^COMMIT PREPARED/;

  async function stopAt(statement, when, position, options) {
    const urls = await backend.newLocation();
    const store = await seed(urls, options);
    const server = backend.server(position);
    onTestFinished(() => server.start());
    interceptOnce(statement, async (send) => {
      if (when === 'after') await send();
      await server.stop();
      // Sending to the stopped server fails. If the statement has already run, that looks like a lost reply.
      return send();
    });
    return { ...store, urls, server };
  }

  test.each([
    ['the second server, before it prepares', PREPARE, 'before', 1, 'DB_UNAVAILABLE', 0],
    ['the second server, before its vote arrives', PREPARE, 'after', 1, 'DB_UNAVAILABLE', 0],
    ['the second server, before the decision', DECIDE, 'before', 1, 'committed', 1],
    ['the second server, after the decision', FINISH, 'before', 1, 'committed', 1],
    ['the first server, after the decision', FINISH, 'before', 0, 'committed', 1],
  ])('%s', async (_, statement, when, position, outcome, n) => {
    const { write, read, urls, server } = await stopAt(statement, when, position);
    expect(
      await write(1).then(
        () => 'committed',
        ({ code }) => code,
      ),
    ).toBe(outcome);
    expect((await refusal('DB_UNAVAILABLE', read)).message).toContain(`127.0.0.1:${server.port}`);
    await server.start();
    await eventually(() => preparedOn(urls)).toBe(0);
    expect(await read()).toEqual([n, n]);
    await write(2);
    expect(await read()).toEqual([2, 2]);
  });

  test.each([
    ['before', 0],
    ['after', 1],
  ])('the first server, just %s the decision, leaves the outcome to recovery', async (when, n) => {
    const { env, keys, write, read, urls, server } = await stopAt(DECIDE, when, 0, { stallTimeout: 1000 });
    await refusal('DB_RUNRECOVERY', write(1));
    await refusal('DB_RUNRECOVERY', read);
    await env.close();
    expect(await preparedOn([urls[1]])).toBe(1);
    await server.start();
    const db = await (await openOnServers(urls)).database('numbers');
    expect(await preparedOn(urls)).toBe(0);
    expect(await db.getMany(keys)).toEqual([{ n }, { n }]);
  });

  test.each(['before', 'after'])(
    'the first server, just %s the decision and back in time, commits once',
    async (when) => {
      const urls = await backend.newLocation();
      const { env, db, keys, read } = await seed(urls);
      interceptOnce(DECIDE, async (send) => {
        if (when === 'after') await send();
        await backend.server(0).stop();
        await backend.server(0).start();
        return send();
      });
      await env.transaction(async (txn) => {
        for (const key of keys) await db.put(key, { n: (await db.get(key, { txn })).n + 1 }, { txn });
      });
      expect(await read()).toEqual([1, 1]);
    },
  );
});

test('a server that vanishes without closing its connections does not keep the commit lock taken', async () => {
  const urls = await backend.newLocation();
  const { read, write } = await seed(urls);
  const { port } = backend.server(1);
  const sockets = [];
  const relay = net.createServer((near) => {
    const far = net.connect(port, '127.0.0.1');
    sockets.push(...[near, far].map((socket) => socket.on('error', () => {})));
    near.pipe(far).pipe(near);
  });
  await once(relay.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
  });

  const cutOff = await seed([urls[0], urls[1].replace(`:${port}/`, `:${relay.address().port}/`)], {
    stallTimeout: 2000,
  });
  interceptOnce(/^PREPARE/, (send) => {
    relay.close();
    for (const socket of sockets) socket.unpipe();
    return send();
  });
  await refusal('DB_UNAVAILABLE', cutOff.write(1));
  await cutOff.env.close();
  await write(2);
  expect(await read()).toEqual([2, 2]);
});

describe('lost state', () => {
  test('a server that has a commit which the coordinator server lacks is not read', async () => {
    const urls = await backend.newLocation();
    const { env, write, read } = await seed(urls);
    const [{ shares }] = await query(urls[0], 'SELECT shares FROM slicedb.commits ORDER BY version DESC LIMIT 1');
    await write(1);
    await query(urls[0], 'UPDATE slicedb.commits SET shares = $1', [shares]);
    await refusal('DB_VERIFY_BAD', read);
    await env.close();
  });

  test('a server that lacks a commit is reported, and neither read nor written', async () => {
    const urls = await backend.newLocation();
    const { env, read } = await seed(urls);
    const plain = await env.database('plain');
    await query(urls[1], 'DELETE FROM slicedb.applied WHERE version < (SELECT max(version) FROM slicedb.applied)');
    await query(urls[1], 'UPDATE slicedb.applied SET version = version - 1');
    await refusal('DB_VERIFY_BAD', read);
    await refusal('DB_VERIFY_BAD', plain.put(keysOnEachSlice(env, plain)[1], 'unread'));
    expect((await env.verify()).problems).toEqual([expect.stringContaining('has lost commits')]);
    await query(urls[1], 'UPDATE slicedb.applied SET version = version + 1');
    expect(await read()).toEqual([0, 0]);
  });

  test('a snapshot whose pin was lost is refused once its rows are swept', async () => {
    const urls = await backend.newLocation();
    const { write, keys } = await seed(urls);
    const other = otherProcess(urls);
    await other.run(async (context, key) => {
      context.db = await context.env.database('numbers');
      context.snapshot = context.env.snapshot();
      await context.db.get(key, { snapshot: context.snapshot });
    }, keys[0]);
    const late = other.run(async ({ db, snapshot }, key) => {
      process.kill(process.pid, 'SIGSTOP');
      return db.get(key, { snapshot });
    }, keys[1]);
    await write(1);
    await eventually(async () => {
      await other.disconnectFromCoordinator();
      return countOn([urls[1]], 'SELECT count(*) FROM slicedb.entries WHERE died < 1e18');
    }).toBe(0);
    other.resume();
    await refusal('DB_LOCK_DEADLOCK', late);
  });
});
