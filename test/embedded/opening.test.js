import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { runScenario, startNode, startScenario } from '../support/child.js';
import { openForTest, refusal, tempFolder, tempHome } from '../support/fixture.js';
import { assertStock, createStock, item, itemRows, openStock } from '../support/stock.js';
import { unlistedRunFiles } from '../support/store-files.js';

function digests(home) {
  const files = fs.readdirSync(home, { recursive: true });
  return files.sort().map((name) => {
    const file = path.join(home, name);
    return [name, fs.statSync(file).isFile() && createHash('sha256').update(fs.readFileSync(file)).digest('hex')];
  });
}

describe('one owner at a time', () => {
  test('a second open in the same process is EBUSY, by any path, and does not weaken the lock', async () => {
    const home = tempHome();
    const { env, items } = await createStock(await openForTest(home, { slices: 1 }));
    fs.symlinkSync(home, `${home}-link`);
    for (const other of [home, `${home}-link`, path.relative('.', home)]) await refusal('EBUSY', open(other));
    await refusal('EBUSY', open(home, { readOnly: true }));
    expect(await runScenario('opening.tryOpening', [home])).toBe('EBUSY');
    await items.put(1, item(1));
    await env.close();
    await assertStock(await openForTest(home), [[1, item(1)]]);
  });

  test('exactly one of several concurrent opens of a new store succeeds', async () => {
    const home = tempHome();
    const results = await Promise.allSettled([1, 2, 3].map(() => openForTest(home, { slices: 1 })));
    expect(results.map(({ reason }) => reason?.code ?? 'ok').sort()).toEqual(['EBUSY', 'EBUSY', 'ok']);
  });

  test('a killed owner leaves no lock, and readers see its logs without changing a byte', async () => {
    const home = tempHome();
    const { child, ended } = startScenario('opening.own', [home]);
    await Promise.race([once(child.stdout, 'data'), ended]);
    expect((await refusal('EBUSY', open(home))).message).toContain(home);
    await refusal('EBUSY', open(home, { readOnly: true }));
    child.kill('SIGKILL');
    await ended;

    const rows = itemRows(200).filter(([, { vendor }]) => vendor !== 'vendor 3');
    const before = digests(home);
    const [reader, second] = [await open(home, { readOnly: true }), await open(home, { readOnly: true })];
    expect(await runScenario('opening.tryOpening', [home, { readOnly: true }])).toBe('ok');
    await refusal('EBUSY', open(home));
    await second.close();
    await assertStock(reader, rows);
    const { items, byVendor } = await openStock(reader);
    expect([await byVendor.count(), await byVendor.has('vendor 3')]).toEqual([180, false]);
    for (const write of [
      () => items.put(1, item(1)),
      () => items.delete(1),
      () => items.load(itemRows(1)),
      () => items.truncate(),
      () => items.dropIndex('name'),
      () => reader.removeDatabase('items'),
      () => reader.reslice(3),
    ]) {
      await refusal('EACCES', write);
    }
    await reader.close();
    expect(digests(home)).toEqual(before);
    await assertStock(await openForTest(home), rows);
  });
});

describe("in an application's worker thread", () => {
  test.each([
    ['closes it', 'opening.fill', 'close'],
    ['forgets to close it', 'opening.fill', 'forget'],
    ['exits during a load', 'opening.exitInLoad', ''],
  ])('which %s, a store works and is free afterwards', async (_, scenario, end) => {
    const home = tempHome();
    expect(await runScenario('opening.inThread', [scenario, home, end])).toEqual({ code: 0, reopening: 'ok' });
    await assertStock(await openForTest(home, { readOnly: true }), itemRows(101));
  });

  test('which is terminated while the store is idle, nothing is lost', async () => {
    const home = tempHome();
    expect(await runScenario('opening.terminateThread', [home])).toBe('ok');
    await assertStock(await openForTest(home, { readOnly: true }), itemRows(101));
  });

  test.each(['reading', 'writing'])('which is terminated while a load is %s, the store is whole', async (phase) => {
    const home = tempHome();
    expect(await runScenario('opening.terminateInLoad', [home, phase])).toBe('ok');
    await assertStock(await openForTest(home), itemRows(101));
    expect(unlistedRunFiles(home)).toEqual([]);
  });
});

test('a store opens under node --input-type=module -e, and with flags that threads refuse', async () => {
  const program = `
    const { open } = await import(${JSON.stringify(new URL('../../dist/index.js', import.meta.url))});
    const db = await (await open(process.argv[1], { slices: 2 })).database('d');
    await db.put('k', 'v');
    console.log(await db.get('k'));`;
  const flags = ['--max-old-space-size=512', '--title=shop', '--input-type=module'];
  expect(await startNode([...flags, '-e', program, tempHome()]).ended).toEqual({ end: 0, stdout: 'v\n', stderr: '' });
});

test('a path may have dots, spaces and any letters', async () => {
  const home = path.join(tempFolder(), 'v1.2 Größe', '商店 #1 100%?.db');
  const { env } = await createStock(await open(home, { slices: 2 }), itemRows(50));
  await env.backup(`${home} (é).bak`);
  await env.close();
  for (const place of [home, `${home} (é).bak`])
    await assertStock(await openForTest(place, { readOnly: true }), itemRows(50));
});

test('where there is no store, an open that may not create one leaves no files', async () => {
  const folder = tempFolder();
  for (const options of [{ create: false }, { readOnly: true }]) {
    for (const home of [folder, path.join(folder, 'none')]) await refusal('ENOENT', open(home, options));
  }
  expect(fs.readdirSync(folder)).toEqual([]);
  fs.writeFileSync(path.join(folder, 'file'), 'text');
  await refusal('EINVAL', open(path.join(folder, 'file')));
});
