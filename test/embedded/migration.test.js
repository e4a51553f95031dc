import fs from 'node:fs';
import path from 'node:path';
import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import * as killed from '../fixtures/format-1-killed/contents.js';
import { runScenario } from '../support/child.js';
import { leaveRoom } from '../support/disk-room.js';
import { openForTest, refusal, tempHome } from '../support/fixture.js';
import { digestsOf, filesIn, formatOf, unlistedRunFiles } from '../support/store-files.js';
import { expectContents, storedFiles } from '../support/stored-contents.js';

const KiB = 1024;
const NAMES = ['released', ...Object.keys(killed.FIXTURES)];

const unpack = (name) => killed.writeFiles(killed.FIXTURES[name]?.files ?? storedFiles(1), tempHome());

const expectAllOf = (name, env) => (name === 'released' ? expectContents(env) : killed.expectContents(env, name));

async function expectWhole(name, home, options) {
  const env = await openForTest(home, options);
  await expectAllOf(name, env);
  await env.close();
}

function expectOnlyFormat2(name, home) {
  const slices = killed.range(killed.FIXTURES[name]?.slices ?? 3);
  const expected = slices.flatMap((slice) => ['log-0', 'log-1', 'runs'].map((file) => `slice-${slice}/${file}`));
  const others = filesIn(home).filter((file) => !/\.(run|spare|note)$/.test(file));
  expect(others).toEqual([...expected, 'slicedb.json', 'slicedb.lock'].map((file) => path.join(home, file)));
  expect([formatOf(home), unlistedRunFiles(home)]).toEqual([2, []]);
}

/**
 * Checks that a read-only open finds every record and changes no file, and that a writable open then finishes the
 * migration.
 */
async function expectRecoverable(name, home) {
  const before = digestsOf(home);
  await expectWhole(name, home, { readOnly: true });
  expect(digestsOf(home)).toEqual(before);
  await expectWhole(name, home);
  expectOnlyFormat2(name, home);
}

describe.each(NAMES)("the store '%s' of format 1", (name) => {
  test('is not changed by a read-only instance, whose backup has format 2', async () => {
    const [home, copy] = [unpack(name), tempHome()];
    const before = digestsOf(home);
    const env = await openForTest(home, { readOnly: true });
    await expectAllOf(name, env);
    await env.backup(copy);
    await refusal('EACCES', env.compact());
    await env.close();
    expect(digestsOf(home)).toEqual(before);
    expectOnlyFormat2(name, copy);
    await expectWhole(name, copy, { readOnly: true });
  });

  test('is migrated by the first writable open, which leaves no old file', async () => {
    const home = unpack(name);
    fs.writeFileSync(path.join(home, 'slice-0/data.mdb-lock'), Buffer.alloc(8 * KiB));
    const env = await openForTest(home);
    expectOnlyFormat2(name, home);
    await expectAllOf(name, env);
    await (await env.database('later')).put('key', 'value');
    await env.close();

    const again = await openForTest(home);
    expect(await (await again.database('later')).get('key')).toBe('value');
    await again.removeDatabase('later');
    await expectAllOf(name, again);
  });
});

describe('an interrupted migration loses nothing', () => {
  test.each([
    ['logged', 'write', 'runs.new', 1, 1],
    ['released', 'write', '.run', 5, 1],
    ['reslice-before', 'rename', 'runs', 4, 1],
    ['checkpoint', 'rename', 'slicedb.json', 1, 1],
    ['recovery', 'remove', 'data.mdb', 1, 2],
    ['reslice-down', 'remove', 'data.mdb', 2, 2],
    ['logged', 'write', 'log-0', 1, 2],
    ['drop', 'write', 'log-1', 2, 2],
    ['reslice-after', 'rename', 'slicedb.json', 2, 2],
  ])("when '%s' is killed before a %s of %s (number %i), of format %i", async (name, call, file, nth, format) => {
    const home = unpack(name);
    const disk = { home, fault: { call, file, nth, harm: 'kill' } };
    await runScenario('opening.tryOpening', [home], { disk, end: 'SIGKILL' });
    expect(formatOf(home)).toBe(format);
    await expectRecoverable(name, home);
  });

  test.each([0, 40 * KiB])('when the disk has only %i bytes of room, and no file changes', async (room) => {
    const home = unpack('logged');
    const before = digestsOf(home);
    leaveRoom(home, room);
    expect(await runScenario('opening.tryOpening', [home], { disk: { home } })).toBe('ENOSPC');
    expect(digestsOf(home)).toEqual(before);
    await expectRecoverable('logged', home);
  });

  test.each([
    ['slicedb.json.new', 1, 1],
    ['log-1', 1, 2],
    ['slicedb.json.new', 2, 2],
  ])('when the disk is full from a write of %s (number %i) on, of format %i', async (file, nth, format) => {
    const home = unpack('logged');
    const disk = { home, fault: { call: 'write', file, nth, harm: 'full' } };
    expect(await runScenario('opening.tryOpening', [home], { disk })).toBe('ENOSPC');
    expect(formatOf(home)).toBe(format);
    await expectRecoverable('logged', home);
  });
});

describe('a damaged store of format 1 is refused, and left as it is', () => {
  const replacing = (text, other) => (bytes) => Buffer.from(bytes.toString('latin1').replaceAll(text, other), 'latin1');

  function blankPagesOfItems(bytes) {
    const pageSize = bytes.readUInt32LE(48);
    for (let start = 0; start < bytes.length; start += pageSize) {
      const page = bytes.subarray(start, start + pageSize);
      if (page.includes('note 1')) page.fill(0, 24);
    }
    return bytes;
  }

  test.each([
    ['a changed value', 'closed', 'slice-1/data.mdb', replacing('note 1', 'note 7')],
    ['blank pages', 'closed', 'slice-1/data.mdb', blankPagesOfItems],
    ['a table cut in half', 'closed', 'slice-0/data.mdb', (bytes) => bytes.subarray(0, bytes.length / 2)],
    ['an empty log', 'logged', 'slice-1/log-1', () => ''],
  ])('with %s', async (_, name, file, harm) => {
    const home = unpack(name);
    fs.writeFileSync(path.join(home, file), harm(fs.readFileSync(path.join(home, file))));
    const before = digestsOf(home);
    await refusal('DB_VERIFY_BAD', open(home));
    expect(digestsOf(home)).toEqual(before);
  });
});
