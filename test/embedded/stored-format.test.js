// Opens the stores in test/fixtures, which released versions wrote and every later version must open.
import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { readPacked, writeFiles } from '../fixtures/format-1-killed/contents.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { asShown, digestsOf, formatOf, listedTrees, mostRuns, unlistedRunFiles } from '../support/store-files.js';
import { expectContents, storedFiles } from '../support/stored-contents.js';
import { expectWritable } from '../support/stored-writes.js';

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

test.each(FORMATS)('the constraints and record numbers of format %i still hold for new writes', async (format) => {
  await expectWritable(await openForTest(unpack(format)));
});

test('the store of format 2 has several runs in a tree, and needs runs that only its logs name', async () => {
  const home = unpack(2);
  expect([formatOf(home), mostRuns(home) >= 3]).toEqual([2, true]);
  const [loaded] = unlistedRunFiles(home);
  fs.rmSync(loaded);
  for (const readOnly of [true, false]) {
    expect((await refusal('DB_VERIFY_BAD', open(home, { readOnly }))).message).toContain(asShown(loaded));
  }
});

describe('a store of format 2 that commit dbf68b4 wrote', () => {
  const NAMES = ['closed', 'killed', 'shared'];
  const TOKEN_TREE = 8;
  const unpackNamed = (name) =>
    writeFiles(readPacked(new URL(`../fixtures/format-2-embedded/${name}.json.gz`, import.meta.url)), tempHome());

  test.each(NAMES)('%s: has every record, before and after recovery', async (name) => {
    const home = unpackNamed(name);
    expect([formatOf(home), mostRuns(home) >= 3]).toEqual([2, true]);
    for (const readOnly of [true, false, true]) {
      const before = digestsOf(home);
      const env = await openForTest(home, { readOnly, slices: 3 });
      await expectContents(env);
      await env.close();
      if (readOnly) expect(digestsOf(home)).toEqual(before);
    }
  });

  test.each(NAMES)('%s: takes new writes, and keeps them', async (name) => {
    const home = unpackNamed(name);
    const env = await openForTest(home);
    await expectWritable(env);
    await env.close();
    expect(await (await (await openForTest(home)).database('orders')).count()).toBe(177);
  });

  test.each(['killed', 'shared'])("%s: needs a load's runs that only its logs name", async (name) => {
    const home = unpackNamed(name);
    const [loaded] = unlistedRunFiles(home);
    fs.rmSync(loaded);
    expect((await refusal('DB_VERIFY_BAD', open(home))).message).toContain(asShown(loaded));
  });

  test('shared: has a commit watermark, and an idempotency token that recovery keeps', async () => {
    const home = unpackNamed('shared');
    // The tree has two entries: the client's token, and the highest reserved tree id.
    const entries = () => listedTrees(home).find(({ tree }) => tree === TOKEN_TREE).records;
    expect([fs.existsSync(path.join(home, 'slicedb.note')), entries()]).toEqual([true, 2]);
    await (await openForTest(home)).close();
    expect(entries()).toBe(2);
  });

  test('shared: a new owner recovers it, and its clients read and write it', async () => {
    const home = unpackNamed('shared');
    const join = () => openForTest(home, { shared: true });
    const [, reader, writer] = [await join(), await join(), await join()];
    await expectContents(reader);
    await expectWritable(writer);
  });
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
