// A load and its rejects file are all or nothing.
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { newStore, refusal, tempFolder } from '../support/fixture.js';
import { beforeCall } from '../support/fs-spy.js';

afterEach(() => vi.restoreAllMocks());

async function setUp(old) {
  const folder = tempFolder();
  const [input, rejects] = ['input.csv', 'rejects.jsonl'].map((name) => join(folder, name));
  fs.writeFileSync(input, 'id,name\na,Fig\n,Kiwi\n');
  if (old) fs.writeFileSync(rejects, old);
  const db = await (await newStore({ slices: 1, durability: 'os' })).database('db');
  const texts = () =>
    fs.readdirSync(folder).flatMap((name) => (name === 'input.csv' ? [] : fs.readFileSync(join(folder, name), 'utf8')));
  return { db, rejects, texts, load: (options) => db.loadFile(input, { key: 'id', rejects, ...options }) };
}

function deny() {
  throw Object.assign(new Error('EROFS'), { code: 'EROFS', errno: -30 });
}

test.each([
  ['the old file cannot be moved', (rejects, paths) => paths.includes(rejects)],
  ['the new file cannot be moved', (rejects, [from, to]) => from.endsWith('.tmp') && to === rejects],
])('nothing is stored if %s', async (_, isDenied) => {
  const { db, rejects, texts, load } = await setUp('old');
  beforeCall('renameSync', (...paths) => isDenied(rejects, paths) && deny());
  expect((await refusal('EACCES', load)).message).toContain(`Cannot write ${rejects}`);
  expect([await db.count(), texts()]).toEqual([0, ['old']]);
});

test.each([['old'], [undefined]])('a commit that fails leaves the file as it was (%s)', async (old) => {
  const { db, rejects, texts, load } = await setUp(old);
  const controller = new AbortController();
  beforeCall('renameSync', (_, to) => to === rejects && controller.abort(new Error('stopped')));
  await expect(load({ signal: controller.signal })).rejects.toThrow('stopped');
  expect([await db.count(), texts()]).toEqual([0, old ? [old] : []]);
});

test('a committed load succeeds with a warning if the old file cannot be deleted', async () => {
  const { rejects, load } = await setUp('old');
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  beforeCall('unlinkSync', (path) => path.startsWith(join(rejects, '..')) && deny());
  expect(await load()).toEqual({ loaded: 1, rejected: 1 });
  expect(fs.readFileSync(rejects, 'utf8')).toContain('Kiwi');
  expect(warn.mock.calls[0][0].message).toMatch(/^Deleting .*rejects\.jsonl.* failed: EROFS/);
});
