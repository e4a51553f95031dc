// Most tests simulate a full disk with a file size limit in a child process. That limit does not stop operations that
// write many small files, so those run on the small simulated disk of faulty-disk.cjs.
import fs from 'node:fs';
import { open } from 'slicedb';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { leaveRoom } from '../support/disk-room.js';
import { openForTest, tempHome } from '../support/fixture.js';
import { csvOf } from '../support/scenarios/disk-work.js';
import { assertStock, createStock, item, itemRows, numbers } from '../support/stock.js';
import { templateStore } from '../support/template-store.js';

const KiB = 1024;
const MiB = 1024 * KiB;
const ROWS = itemRows(1500, 0, 700);

const newStock = templateStore(async (home) => (await createStock(await open(home, { slices: 2 }), ROWS)).env.close());

const ROOM = { flushes: 3 * MiB, 'a reslice down': 256 * KiB };

function smallDisk(home, room) {
  leaveRoom(home, room);
  return { disk: { home } };
}

const limitFor = (home, work) => (work in ROOM ? smallDisk(home, ROOM[work]) : { fileLimit: MiB });

/** Reopens the store with no limit. Checks that it accepts writes and has exactly the items that the child stored. */
async function expectAcknowledged(home, summary) {
  const rows = summary.map(([key, padding, n]) => [key, item(Number(n), padding)]);
  const env = await open(home);
  try {
    await (await env.database('vendors')).put('new', {});
    await assertStock(env, rows);
  } finally {
    await env.close();
  }
}

describe('a full disk gives ENOSPC and loses nothing', () => {
  test.each([
    'puts',
    'one large transaction',
    'flushes',
    'a load into an empty database',
    'a load into a database with records',
    'a load that spills',
    'a file load',
    'an index build',
    'a reslice down',
  ])('during %s, which works once there is room', async (work) => {
    const home = await newStock();
    fs.writeFileSync(`${home}.csv`, csvOf(4000));
    await expectAcknowledged(home, await runScenario('full-disk.runOut', [home, work, 'retry'], limitFor(home, work)));
  });

  test.each(['a commit that only one slice has no room for', 'flushes', 'a reslice down'])(
    'during %s, with a kill straight after',
    async (work) => {
      const home = await newStock();
      const options = { ...limitFor(home, work), end: 'SIGKILL' };
      await expectAcknowledged(home, await runScenario('full-disk.runOut', [home, work, 'die'], options));
    },
  );

  test('during a backup, which leaves nothing behind', async () => {
    const home = await newStock();
    const args = [home, 'a backup', 'retry', { readOnly: true }];
    await expectAcknowledged(home, await runScenario('full-disk.runOut', args, { fileLimit: 256 * KiB }));
  });

  test('during a close and the next open, and a read-only instance still reads everything', async () => {
    const home = await newStock();
    await runScenario('full-disk.closeAndReopen', [home, 400], { disk: { home } });
    await assertStock(await openForTest(home), [...ROWS, ...itemRows(400, 5000, 2100)]);
  });

  test('during background flushes, once writers have to wait for them', async () => {
    let [home, stored] = [undefined, null];
    for (let left = 3; stored === null && left > 0; left--) {
      home = tempHome();
      stored = await runScenario('full-disk.outrunFlushes', [home], { disk: { home } });
    }
    const blobs = await (await openForTest(home)).database('blobs');
    expect(await blobs.keys().toArray()).toEqual(numbers(stored));
    expect(stored).toBeGreaterThan(60);
    for (const n of numbers(stored)) expect(Buffer.alloc(MiB, n).equals(await blobs.get(n))).toBe(true);
  });

  test.each([0, 2 * KiB, 12 * KiB])('during creation, with %i bytes of room', async (room) => {
    const home = tempHome();
    // No file of a new store is larger than 4 KiB, so a higher file size limit would have no effect.
    const limit = room < 4 * KiB ? { fileLimit: room } : smallDisk(home, room);
    expect(await runScenario('full-disk.create', [home], limit)).toBe('ENOSPC');
    const { env } = await createStock(await openForTest(home, { slices: 1 }), itemRows(3));
    await assertStock(env, itemRows(3));
  });
});

test('writes that fit go on between those that do not', async () => {
  const home = await newStock();
  const outcomes = await runScenario('full-disk.writeAfterRefusal', [home], { fileLimit: MiB });
  expect(outcomes).toEqual(['ENOSPC', 'ok', 'ENOSPC', 'ok']);
  await assertStock(await openForTest(home), [...ROWS, [5001, item(5001)], [5003, item(5003)]]);
});
