import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { describe, expect, test, vi } from 'vitest';
import { times } from '../suites/records.js';
import { openForTest, refusal, tempFolder, tempHome } from '../support/fixture.js';
import { isOwner } from '../support/owners.js';
import { inRepository } from '../support/programs.js';
import { sharingProcess } from '../support/store-process.js';

const join = (home, options) => openForTest(home, { shared: true, ...options });
const records = (count) => times(count, (i) => [i, { group: i % 7 }]);

/** Opens a shared store as a client of an owner in another process. */
async function joined(home = tempHome(), options = {}) {
  const owner = await sharingProcess(home, options);
  const env = await join(home);
  return { home, owner, env, db: await env.database('db') };
}

const ENDINGS = {
  closes: (owner) => owner.run(({ env }) => env.close()),
  exits: (owner) => owner.run(() => process.exit()).catch(() => {}),
  'runs out of work': (owner) => owner.run(() => process.disconnect()).catch(() => {}),
  'is killed': (owner) => owner.kill(),
};

test.each(Object.keys(ENDINGS))(
  'when the owner %s, writes keep their order and snapshots stay readable',
  async (ending) => {
    const { home, owner, env, db } = await joined();
    await db.load(records(1000));
    const snapshot = env.snapshot();
    const appended = times(300, (i) => db.update('list', (list = []) => [...list, i]));
    await ENDINGS[ending](owner);
    await Promise.all(appended);
    await db.deleteRange({ gte: 0, lt: 1000 });
    await env.compact();
    expect(await db.entries().toArray()).toEqual([{ key: 'list', value: times(300, (i) => i) }]);
    expect(await db.keys({ snapshot }).toArray()).toHaveLength(1000);
    expect(isOwner(home, process.pid)).toBe(true);
  },
);

test('a transaction from before a takeover commits, unless something has been committed since its view', async () => {
  const { owner, env, db } = await joined();
  const stale = env.begin();
  await db.put('a', await db.count({ txn: stale }), { txn: stale });
  await db.put('b', 1);
  const fresh = env.begin();
  await db.put('c', await db.count({ txn: fresh }), { txn: fresh });
  await owner.kill();
  await fresh.commit();
  await refusal('DB_LOCK_DEADLOCK', stale.commit());
  expect(await db.keys().toArray()).toEqual(['b', 'c']);
});

describe.each(['reading', 'writing'])('when the owner is killed while a load is %s', (phase) => {
  const killing = (owner) => ({ onProgress: (state) => state.phase === phase && owner.child.kill('SIGKILL') });

  test('a source that can be read only once is loaded whole, into other slices too', async () => {
    const { home, owner, db } = await joined();
    const byGroup = await db.associate('group', { field: 'group' });
    await db.put(0, { group: 'replaced' });
    async function* source() {
      yield* records(10_000);
      await owner.run(({ env }) => env.reslice(3)).catch(() => {});
    }
    if (phase === 'writing') await sharingProcess(home);
    expect(await db.load(source(), killing(owner))).toEqual({ loaded: 10_000, replaced: 1 });
    expect([await db.count(), await byGroup.count()]).toEqual([10_000, 10_000]);
  });

  test('a file is loaded once', async () => {
    const { owner, env } = await joined();
    const file = path.join(tempFolder(), 'rows.csv');
    fs.writeFileSync(file, `name,size\n${times(60_000, (i) => `row ${i},${i}\n`).join('')}`);
    const rows = await env.database('rows', { type: 'recno' });
    expect(await rows.loadFile(file, killing(owner))).toEqual({ loaded: 60_000 });
    expect([await rows.count(), await rows.get(60_000)]).toEqual([60_000, { name: 'row 59999', size: 59_999 }]);
  });
});

test('an index build starts again under the next owner, and has the writes that were made meanwhile', async () => {
  const home = tempHome();
  const owner = await sharingProcess(home);
  const env = await join(home, { writeOrder: 'key' });
  const db = await env.database('db');
  await db.load(records(20_000));
  let calls = 0;
  const groupOf = ({ group }) => {
    if (++calls === 10_000) owner.child.kill('SIGKILL');
    return group;
  };
  let written = 0;
  const building = db.associate('group', groupOf);
  for (; calls < 25_000; written++) await db.put(-1 - written, { group: 'new' });
  const byGroup = await building;
  expect([await byGroup.count(), await byGroup.count({ prefix: 'new' })]).toEqual([20_000 + written, written]);
  expect([isOwner(home, process.pid), await env.verify()]).toEqual([true, { ok: true, problems: [] }]);
});

test('a large delete starts again under the next owner, and counts each record once', async () => {
  const { owner, env, db } = await joined();
  let callsBeforeKill = Number.POSITIVE_INFINITY;
  await db.associate('group', ({ group }) => {
    if (--callsBeforeKill === 0) owner.child.kill('SIGKILL');
    return group;
  });
  await db.load(records(40_000));
  callsBeforeKill = 25_000;
  expect(await db.deleteRange({ gte: 5 })).toBe(39_995);
  expect(callsBeforeKill).toBeLessThan(-15_000);
  expect([await db.count(), await env.verify()]).toEqual([5, { ok: true, problems: [] }]);
});

test('a very large commit is tried again under the next owner', async () => {
  const { owner, env, db } = await joined();
  const txn = env.begin();
  for (const record of records(17_000)) await db.put(...record, { txn });
  owner.child.kill('SIGSTOP');
  await Promise.all([txn.commit(), sleep(20).then(owner.kill)]);
  expect(await db.count()).toBe(17_000);
});

test('a reslice goes on under the next owner', async () => {
  const { owner, env, db } = await joined();
  await db.load(records(5000));
  await env.reslice(5, { onProgress: () => owner.child.kill('SIGKILL') });
  expect([env.sliceCount, await db.count()]).toEqual([5, 5000]);
});

test('a client without descriptors says that its reslice may have happened, and can repeat it', async () => {
  const { owner, env, db } = await joined(tempHome(), { slices: 2 });
  await db.load(records(100));
  await owner.run(({ env }) => env.reslice(3));
  await owner.kill();
  const shortage = vi.spyOn(fs, 'openSync').mockImplementation(() => {
    throw Object.assign(new Error('EMFILE: too many open files'), { code: 'EMFILE' });
  });
  const reslicing = env.reslice(3).finally(() => shortage.mockRestore());
  expect((await refusal('EMFILE', reslicing)).message).toContain('may or may not have happened');
  await env.reslice(3);
  expect([env.sliceCount, await db.count()]).toEqual([3, 100]);
});

test('a failed owner is replaced, and a commit in progress happens once', async () => {
  const { owner, db } = await joined();
  await db.put('n', 0);
  await owner.run(() => {
    const fs = process.getBuiltinModule('fs');
    const { writevSync } = fs;
    // The next write on this thread is the commit watermark, which is written after the commit group is logged.
    fs.writevSync = () => {
      fs.writevSync = writevSync;
      throw Object.assign(new Error('EIO'), { code: 'EIO' });
    };
  });
  expect(await db.update('n', (n) => n + 1)).toBe(1);
  expect(await db.get('n')).toBe(1);
  await refusal(
    'DB_RUNRECOVERY',
    owner.run(({ env }) => env.stat()),
  );
  await owner.run(({ env }) => env.close());
});

test('threads share a store, and one that is terminated as its owner is replaced', async () => {
  const home = tempHome();
  const source = `
    const { parentPort, workerData: [entry, home] } = require('node:worker_threads');
    require(entry).open(home, { shared: true }).then(async (env) => {
      const db = await env.database('db');
      for (let n = 0; ; n++) await db.put('theirs', n).then(() => parentPort.postMessage(n));
    });`;
  const thread = new Worker(source, { eval: true, workerData: [inRepository('dist/index.js'), home] });
  await once(thread, 'message');
  const db = await (await join(home)).database('db');
  const [told] = await once(thread, 'message');
  expect(db.getSync('theirs')).toBeGreaterThanOrEqual(told);
  await Promise.all([thread.terminate(), ...times(50, () => db.update('ours', (n = 0) => n + 1))]);
  expect(await db.update('ours', (n) => n + 1)).toBe(51);
});

test('a store at a path of 250 characters is shared and taken over', async () => {
  const folder = tempFolder();
  const home = path.join(folder, 'x'.repeat(249 - folder.length));
  const { owner, db } = await joined(home);
  await db.put(1, 'through the owner');
  await owner.kill();
  await db.put(2, 'as the owner');
  const read = async ({ env }) => (await env.database('db')).values().toArray();
  expect(await (await sharingProcess(home)).run(read)).toEqual(['through the owner', 'as the owner']);
  expect(home).toHaveLength(250);
});
