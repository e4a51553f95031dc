import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { open } from 'slicedb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { openForTest, tempFolder, tempHome } from '../support/fixture.js';
import { beforeCall } from '../support/fs-spy.js';
import { createStock, itemRows, openStock } from '../support/stock.js';

// Only root can give files away. Any other user checks the modes alone.
const SERVICE = process.getuid?.() === 0 ? [65534, 65533] : [process.getuid?.(), process.getgid?.()];
const modeFor = (status) => (status.isDirectory() ? 0o770 : 0o660);

function* entriesOf(folder) {
  for (const name of fs.readdirSync(folder)) {
    const path = join(folder, name);
    const status = fs.lstatSync(path, { throwIfNoEntry: false });
    if (status && !status.isSocket()) yield { path, status };
    if (status?.isDirectory()) yield* entriesOf(path);
  }
}

/** Returns a closed store that belongs to a service, without the files that an `open` can make again. */
async function storeOfService() {
  const home = tempHome();
  await (await createStock(await open(home, { slices: 2 }), itemRows(100))).env.close();
  for (const name of ['slicedb.lock', 'slicedb-scratch']) fs.rmSync(join(home, name), { recursive: true, force: true });
  for (const { path, status } of entriesOf(home)) {
    fs.chownSync(path, ...SERVICE);
    fs.chmodSync(path, modeFor(status));
  }
  return home;
}

const unlikeTheStore = (entries) =>
  [...entries]
    .filter(({ status }) => `${[status.uid, status.gid, status.mode & 0o777]}` !== `${[...SERVICE, modeFor(status)]}`)
    .map(({ path }) => path);

describe.skipIf(process.platform === 'win32')("new files take the owner and mode of the store's", () => {
  test.each([false, true])('in writes, loads and a reslice (shared: %s)', async (shared) => {
    const home = await storeOfService();
    const env = await openForTest(home, { shared });
    await (await openStock(env)).items.put(...itemRows(1, 100)[0]);
    const input = join(tempFolder(), 'input.csv.gz');
    fs.writeFileSync(input, gzipSync('id,name\na,Fig\n'));
    const inScratch = [];
    const onProgress = () => inScratch.push(...entriesOf(join(home, 'slicedb-scratch')));
    await (await env.database('loaded')).loadFile(input, { key: 'id', onProgress });
    const folders = inScratch.filter(({ status }) => status.isDirectory());
    expect(folders.map(({ path }) => path).join()).toContain('slicedb-input');
    expect(unlikeTheStore(folders)).toEqual([]);
    await env.reslice(3);
    await env.compact();
    expect(unlikeTheStore(entriesOf(home))).toEqual([]);
    await env.close();
    expect(unlikeTheStore(entriesOf(home))).toEqual([]);
  });

  test('in a read-only open', async () => {
    const home = await storeOfService();
    await openForTest(home, { readOnly: true });
    expect(unlikeTheStore(entriesOf(home))).toEqual([]);
  });

  test.each(['symlinkSync', 'linkSync'])('but a file that lies elsewhere does not (%s)', async (link) => {
    const [home, outside] = [await storeOfService(), join(tempFolder(), 'outside')];
    fs.writeFileSync(outside, '', { mode: 0o600 });
    fs[link](outside, join(home, 'slicedb.lock'));
    await openForTest(home);
    expect(fs.statSync(outside)).toMatchObject({ uid: process.getuid(), mode: 0o100600 });
  });
});

test('a temporary folder that may not be deleted gives a warning, and the store opens', async () => {
  const home = tempHome();
  await (await open(home, { slices: 1 })).close();
  fs.mkdirSync(join(home, 'slicedb-scratch', 'of-root'));
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  beforeCall('rmdirSync', (path) => {
    if (String(path).endsWith('of-root')) throw Object.assign(new Error('denied'), { code: 'EROFS' });
  });
  await openForTest(home);
  expect(warn.mock.calls[0][0].message).toMatch(/of-root failed: denied/);
});
