import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { expect, test, vi } from 'vitest';
import { assertBalanced, createBank, openBank, startTransfers } from '../support/bank.js';
import { runScenario } from '../support/child.js';
import { newStore, openForTest, refusal, tempFolder, tempHome } from '../support/fixture.js';
import { assertStock, createStock, item, itemRows, openStock } from '../support/stock.js';
import { largestRunFile } from '../support/store-files.js';

test('a backup under writes, flushes and a reslice has the state at the time of its call', async () => {
  const env = await newStore({ slices: 3 });
  const bank = await createBank(env);
  const { items } = await createStock(env, itemRows(5000));
  const transfers = startTransfers(bank);
  const backups = [];
  for (const meanwhile of [() => items.load(itemRows(5000, 0, 80)), () => env.reslice(2), () => items.truncate()]) {
    const before = transfers.acknowledged.length;
    await vi.waitUntil(() => transfers.acknowledged.length > before + 10, { timeout: 60_000, interval: 5 });
    const [home, snapshot, acknowledged] = [tempHome(), env.snapshot(), [...transfers.acknowledged]];
    await Promise.all([env.backup(home), meanwhile()]);
    expect(transfers.acknowledged.length).toBeGreaterThan(acknowledged.length);
    backups.push({ home, acknowledged, shown: await assertBalanced(bank, { snapshot }) });
    await snapshot.close();
  }
  await transfers.stop();

  for (const [i, { home, acknowledged, shown }] of backups.entries()) {
    const copy = await openForTest(home, { readOnly: true });
    expect(await assertBalanced(await openBank(copy))).toEqual(shown);
    expect(shown).toEqual(expect.arrayContaining(acknowledged));
    await assertStock(copy, itemRows(5000, 0, i === 0 ? 40 : 80));
  }
});

test('a backup is an independent store, with its foreign keys, record numbers and function indexes', async () => {
  const env = await newStore();
  const { items } = await createStock(env, itemRows(100));
  const shortNote = ({ note }) => note.slice(0, 7);
  await items.associate('short', shortNote);
  const queue = await env.database('jobs', { type: 'queue', recordLength: 4, value: 'utf8' });
  await queue.append('job1');
  await queue.consume();
  const home = tempHome();
  await env.backup(home);

  const copy = await openForTest(home);
  const stock = await openStock(copy);
  expect(await (await stock.items.associate('short', shortNote)).get('note 5;')).toEqual(item(5));
  await refusal('DB_FOREIGN_CONFLICT', stock.items.put(500, { ...item(500), vendor: 'nobody' }));
  await stock.vendors.delete('vendor 1');
  expect([await stock.items.count(), await items.count()]).toEqual([90, 100]);
  expect(await (await copy.database('jobs')).append('job2')).toBe(2);
});

test('a backup overwrites nothing, and close() waits for it', async () => {
  const home = tempHome();
  const { env } = await createStock(await openForTest(home, { slices: 1 }), itemRows(100));
  const occupied = tempFolder();
  fs.writeFileSync(path.join(occupied, 'letter'), 'text');
  for (const target of [occupied, path.join(occupied, 'letter'), home]) await refusal('EINVAL', env.backup(target));
  expect(fs.readdirSync(occupied)).toEqual(['letter']);

  const empty = tempFolder();
  await Promise.all([env.backup(empty), env.close()]);
  await assertStock(await openForTest(empty, { readOnly: true }), itemRows(100));
});

test('a volume that holds only lost+found counts as empty', async () => {
  const [env, volume] = [await newStore(), tempFolder()];
  await (await env.database('db')).put('key', 1);
  fs.mkdirSync(path.join(volume, 'lost+found'));
  await env.backup(volume);
  expect(await (await (await openForTest(volume)).database('db')).get('key')).toBe(1);
  expect(fs.readdirSync(volume)).toContain('lost+found');
});

test('an interrupted backup is refused when it is opened', async () => {
  const home = tempHome();
  await runScenario('exiting.duringBackup', [home], { end: 'SIGKILL' });
  expect((await refusal('DB_VERIFY_BAD', open(`${home}-copy`))).message).toContain('never finished');
});

test('damage is not copied into a backup', async () => {
  const home = tempHome();
  await (await createStock(await open(home, { slices: 1 }), itemRows(500))).env.close();
  const file = largestRunFile(home);
  fs.writeFileSync(file, fs.readFileSync(file, 'latin1').replaceAll('note 250;', 'note 999;'), 'latin1');
  const env = await openForTest(home, { readOnly: true });
  await refusal('DB_VERIFY_BAD', env.backup(`${home}-copy`));
  expect(fs.existsSync(`${home}-copy`)).toBe(false);
  await env.close();
});
