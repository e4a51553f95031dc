import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { expect, onTestFinished, test, vi } from 'vitest';
import { INDEXES, order } from '../fixtures/format-1/contents.js';
import { writeFiles } from '../fixtures/format-1-killed/contents.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { digestsOf, formatOf, mostRuns, unlistedRunFiles } from '../support/store-files.js';
import { expectContents, storedFiles } from '../support/stored-contents.js';

const FORMATS = [1, 2];

const unpack = (format) => writeFiles(storedFiles(format), tempHome());

test.each(FORMATS)('a store of format %i has every value, before and after its logs are replayed', async (format) => {
  const home = unpack(format);
  const logs = Object.entries(storedFiles(format)).filter(([name]) => name.includes('log-'));
  expect(logs.some(([, bytes]) => bytes.includes('code 59/2'))).toBe(true);
  for (const readOnly of [true, false, true]) {
    const env = await openForTest(home, { readOnly, slices: 3 });
    await expectContents(env);
    await env.close();
  }
});

test.each(FORMATS)('the rules and record numbers of format %i still hold for new writes', async (format) => {
  const env = await openForTest(unpack(format));
  const [orders, queue, unsorted] = await Promise.all(
    ['orders', 'queue', 'unsorted'].map((name) => env.database(name)),
  );
  await refusal('DB_SECONDARY_BAD', orders.put([1, 7], order(1, 7)));
  await orders.associate('initial', ...INDEXES.initial.slice(0, 2));
  await refusal('DB_KEYEXIST', orders.put([1, 7], order(1, 2)));
  await refusal('DB_FOREIGN_CONFLICT', orders.put([77, 0], order(77, 0)));
  await refusal('DB_FOREIGN_CONFLICT', (await env.database('regions')).delete('north'));
  await (await env.database('customers')).delete(5);
  await (await env.database('agents')).delete('agent 0');
  expect([await orders.count(), (await orders.get([2, 1])).agent]).toEqual([177, null]);
  expect(await queue.append('next')).toBe(10);
  await unsorted.put('a', 0);
  expect(await unsorted.getAll('a')).toEqual([3, 1, 2, 1, 0]);
});

test('the store of format 2 has several runs in a tree, and needs runs that only its logs name', async () => {
  const home = unpack(2);
  expect([formatOf(home), mostRuns(home) >= 3]).toEqual([2, true]);
  const [loaded] = unlistedRunFiles(home);
  fs.rmSync(loaded);
  for (const readOnly of [true, false]) {
    expect((await refusal('DB_VERIFY_BAD', open(home, { readOnly }))).message).toContain(loaded);
  }
});

test('a newer format is DB_VERSION_MISMATCH, and is left as it is', async () => {
  const home = unpack(1);
  fs.writeFileSync(path.join(home, 'slicedb.json'), JSON.stringify({ format: 3, somethingNew: true }));
  const before = digestsOf(home);
  for (const readOnly of [true, false]) {
    expect((await refusal('DB_VERSION_MISMATCH', open(home, { readOnly }))).message).toMatch(/version 3.*Upgrade/);
  }
  expect(digestsOf(home)).toEqual(before);
});

test('an index of format 1 on a dotted name keeps its meaning until its version changes', async () => {
  const warn = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const home = unpack('1-dotted');
  const declare = (db, more) => db.associate('mail', { field: 'contact.mail' }, { unique: true, ...more });
  let env;
  for (const readOnly of [true, false]) {
    await env?.close();
    env = await openForTest(home, { readOnly });
    const [nested, columns] = [
      await declare(await env.database('nested')),
      await declare(await env.database('columns')),
    ];
    expect([await nested.count(), await columns.count(), (await env.verify()).problems]).toEqual([0, 2, []]);
  }
  expect(warn.mock.calls.map(([message]) => message)).toEqual([expect.stringMatching(/'nested'.*new version/)]);

  const [nested, columns] = [await env.database('nested'), await env.database('columns')];
  expect((await nested.describe()).indexes[0].literal).toBe(true);
  await refusal('DB_KEYEXIST', declare(nested, { version: 1 }));
  await nested.delete(2);
  for (const [db, count] of [
    [nested, 1],
    [columns, 2],
  ])
    expect(await (await declare(db, { version: 1 })).count()).toBe(count);
});
