import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { lockFilesIn, NO_ADDON, test } from './fixture.js';

const ELSEWHERE = { code: 'EBUSY', message: /open elsewhere/ };

const tryOpening = async ({ open }, home, options) => (await open(home, options)).close();

test('a second open in the same process says so, however the path is spelled', async (t) => {
  const env = await t.open();
  for (const home of [t.home, path.join(t.folder, 'STÖRE'), t.home.replaceAll('\\', '/')])
    await assert.rejects(t.open({}, home), { code: 'EBUSY', message: /This process/ });
  await t.close(env);
  assert.deepEqual(lockFilesIn(t.home), []);
});

test('processes with and without the addon keep each other out, blocked ones too, and dead ones do not', async (t) => {
  const [holder, other] = [await t.openElsewhere({}, NO_ADDON), t.startProcess(NO_ADDON)];
  assert.equal(fs.existsSync(path.join(t.home, 'slicedb.lock')), false);
  holder.run(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0)).catch(() => {});
  for (const options of [{}, { readOnly: true }, { shared: true }]) {
    await assert.rejects(t.open(options), ELSEWHERE);
    await assert.rejects(other.run(tryOpening, t.home, options), ELSEWHERE);
  }
  assert.throws(() => fs.unlinkSync(path.join(t.home, lockFilesIn(t.home)[0])), { code: 'EBUSY' });
  await holder.kill();
  await t.open();
  assert.equal(fs.existsSync(path.join(t.home, 'slicedb.lock')), true);
  await assert.rejects(other.run(tryOpening, t.home, {}), ELSEWHERE);
});

test('readers admit each other, and keep a writer out', async (t) => {
  await t.close(await t.open());
  const other = t.startProcess(NO_ADDON);
  await t.open({ readOnly: true });
  await other.run(tryOpening, t.home, { readOnly: true });
  await assert.rejects(other.run(tryOpening, t.home, {}), ELSEWHERE);
});

test('without the addon, exactly one of several concurrent opens succeeds', async (t) => {
  const race = async ({ open }, home) => {
    const results = await Promise.allSettled([1, 2, 3, 4].map(() => open(home, { slices: 1 })));
    for (const { value } of results) await value?.close();
    return results.map(({ reason }) => reason?.code ?? 'ok').sort();
  };
  const other = t.startProcess(NO_ADDON);
  for (let i = 0; i < 5; i++) assert.deepEqual(await other.run(race, t.home), ['EBUSY', 'EBUSY', 'EBUSY', 'ok']);
});

test('a lock file that a power cut has left keeps nobody out', async (t) => {
  const env = await t.open();
  const [name] = lockFilesIn(t.home);
  await t.close(env);
  fs.writeFileSync(path.join(t.home, name), '');
  await t.open();
  assert.equal(lockFilesIn(t.home).includes(name), false);
});
