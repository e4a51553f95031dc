import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { writeFiles } from '../fixtures/format-1-killed/contents.js';
import { runScenario, startScenario } from '../support/child.js';
import { openForTest, refusal, tempFolder, tempHome } from '../support/fixture.js';
import { socketsIn } from '../support/owners.js';
import { inRepository } from '../support/programs.js';
import { formatOf } from '../support/store-files.js';
import { sharingProcess } from '../support/store-process.js';
import { storedFiles } from '../support/stored-contents.js';

const NO_ADDON = { flags: ['--require', inRepository('test/support/no-addon.cjs')] };

test('a second open in one process says that this process has the store, from any thread', async () => {
  const home = tempHome();
  const messageOf = async (options) => (await refusal('EBUSY', open(home, options))).message;
  const HERE = /^This process already has the store/;
  const [first, second] = await Promise.allSettled([openForTest(home), openForTest(home)]);
  expect((first.reason ?? second.reason).message).toMatch(HERE);
  for (const options of [{}, { readOnly: true }, { shared: true }]) expect(await messageOf(options)).toMatch(HERE);
  const thread = new Worker(
    `const { parentPort, workerData: [entry, home] } = require('node:worker_threads');
    require(entry).open(home).catch(({ message }) => parentPort.postMessage(message));`,
    { eval: true, workerData: [inRepository('dist/index.js'), home] },
  );
  expect((await once(thread, 'message'))[0]).toMatch(HERE);
  await (first.value ?? second.value).close();

  const shared = await openForTest(home, { shared: true });
  expect(await messageOf({})).toMatch(HERE);
  await shared.close();
  await sharingProcess(home, { shared: false, slices: undefined });
  expect(await messageOf({})).toContain('is open elsewhere');
});

test('deleting the lock file lets no second writer in, at a long path too', async () => {
  const home = path.join(tempFolder(), 'x'.repeat(200));
  const env = await openForTest(home);
  fs.rmSync(path.join(home, 'slicedb.lock'));
  await refusal('EBUSY', open(home));
  expect(await runScenario('opening.tryOpening', [home, { readOnly: true }])).toBe('EBUSY');
  await env.close();
  expect(socketsIn(home)).toEqual([]);
});

test('processes with and without the addon keep each other out, stopped ones too, and dead ones do not', async () => {
  const home = tempHome();
  const { child, ended } = startScenario('opening.own', [home], NO_ADDON);
  await Promise.race([once(child.stdout, 'data'), ended]);
  expect(fs.existsSync(path.join(home, 'slicedb.lock'))).toBe(false);
  // Windows has no signal that stops a process. The tests in windows/ block its thread instead.
  if (process.platform !== 'win32') child.kill('SIGSTOP');
  await refusal('EBUSY', open(home));
  child.kill('SIGKILL');
  await ended;
  await openForTest(home);
  expect(socketsIn(home)).toHaveLength(1);
  expect(await runScenario('opening.tryOpening', [home], NO_ADDON)).toBe('EBUSY');
});

test.runIf(process.platform === 'linux')(
  'without the addon, deleting the socket lets no second writer in',
  async () => {
    const home = tempHome();
    const { child, ended } = startScenario('opening.own', [home], NO_ADDON);
    await Promise.race([once(child.stdout, 'data'), ended]);
    for (const name of socketsIn(home)) fs.rmSync(path.join(home, name));
    expect(await runScenario('opening.tryOpening', [home], NO_ADDON)).toBe('EBUSY');
  },
);

test('without the addon, exactly one of several concurrent opens succeeds', async () => {
  expect(await runScenario('opening.race', [tempHome(), 20], NO_ADDON)).toEqual(Array(20).fill(1));
});

test('without the addon, format 1 is read, and migrated only with upgrade: true', async () => {
  const home = writeFiles(storedFiles(1), tempHome());
  const tryOpen = (options) => runScenario('opening.tryOpening', [home, options], NO_ADDON);
  expect([await tryOpen({ readOnly: true }), await tryOpen({}), formatOf(home)]).toEqual(['ok', 'EBUSY', 1]);
  expect([await tryOpen({ upgrade: true }), formatOf(home)]).toEqual(['ok', 2]);
});

test('a URL or a misspelled option makes no folder, and the password is not repeated', async () => {
  const before = fs.readdirSync('.');
  const url = 'postgres://user:secret@localhost/shop';
  for (const home of [url, [url], new URL(url)]) {
    expect((await refusal('EINVAL', open(home))).message).toMatch(/^(?!.*secret).*openPostgres/);
  }
  expect(fs.readdirSync('.')).toEqual(before);
  expect((await refusal('EINVAL', open(tempHome(), { readonly: true }))).message).toContain('readOnly');
});
