// Runs each operation of disk-work.js on a real file system, with various amounts of free space. Mounting a small file
// system takes privileges, so this scenario is run by hand: see docs/testing.md.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { assertStock, createStock, itemRows, openStock } from '../stock.js';
import { csvOf, DISK_WORK } from './disk-work.js';
import { outcomeOf, report } from './report.js';

const LARGEST_DISK = 2 ** 27;
const ROWS = itemRows(1500, 0, 700);

function leaveRoom(filler, room) {
  const { bavail, bsize } = fs.statfsSync(path.dirname(filler));
  fs.writeFileSync(filler, Buffer.alloc(Math.max(0, bavail * bsize - room)));
}

async function squeezeCreation(home, filler, room) {
  leaveRoom(filler, room);
  const outcome = await outcomeOf(async () => (await open(home, { slices: 2 })).close());
  fs.rmSync(filler);
  const { env } = await createStock(await open(home, { slices: 2 }), ROWS.slice(0, 10));
  await assertStock(env, ROWS.slice(0, 10));
  await env.close();
  return [outcome];
}

/**
 * Runs one operation with `room` bytes free. With `reopen`, the store is also reopened while the disk is still full.
 */
async function squeezeWork(name, { home, filler, file }, room, reopen) {
  const model = new Map(ROWS);
  const start = async () => ({ ...(await openStock(await open(home, { loadMemory: 2 ** 21 }))), home, file, model });
  let stock = await start();
  leaveRoom(filler, room);
  const outcomes = [await outcomeOf(() => DISK_WORK[name](stock))];
  await assertStock(stock.env, model);
  if (reopen) {
    await stock.env.close();
    outcomes.push(await outcomeOf(async () => (await open(home)).close()));
    const reader = await open(home, { readOnly: true });
    await assertStock(reader, model);
    await reader.close();
  }
  fs.rmSync(filler);
  if (reopen) stock = await start();
  if (outcomes[0] !== 'ok') await DISK_WORK[name](stock);
  await assertStock(stock.env, model);
  await stock.env.close();
  return outcomes;
}

export async function sweep(disk, rooms = [0, 24, 100, 300, 1000, 3000], names = Object.keys(DISK_WORK)) {
  const { blocks, bsize } = fs.statfsSync(disk);
  assert.ok(blocks * bsize <= LARGEST_DISK, `${disk} is not on a file system of 128 MiB or less`);
  const [outside, inside] = [os.tmpdir(), disk].map((folder) => fs.mkdtempSync(path.join(folder, 'slicedb-test-')));
  const [home, filler] = [path.join(inside, 'store'), path.join(inside, 'filler')];
  const [template, file] = [path.join(outside, 'store'), path.join(outside, 'rows.csv')];
  const trial = async (name, kibibytes, work) => {
    const outcomes = await work(kibibytes * 1024);
    report({ name, kibibytes, outcomes });
    for (const outcome of outcomes) assert.match(outcome, /^(ok|ENOSPC)$/);
    fs.rmSync(home, { recursive: true });
  };
  try {
    fs.writeFileSync(file, csvOf(4000));
    await (await createStock(await open(template, { slices: 2 }), ROWS)).env.close();
    for (let room = 0; room <= 240; room += 12) await trial('creation', room, (n) => squeezeCreation(home, filler, n));
    for (const [i, room] of rooms.entries()) {
      for (const [j, name] of names.entries()) {
        fs.cpSync(template, home, { recursive: true });
        await trial(name, room, (bytes) => squeezeWork(name, { home, filler, file }, bytes, (i + j) % 2 === 0));
      }
    }
  } finally {
    for (const folder of [outside, inside]) fs.rmSync(folder, { recursive: true });
  }
}
