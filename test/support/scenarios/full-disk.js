// Scenarios that run out of disk space. The tests run them under a file size limit, or on a small simulated disk.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { open } from '../../../dist/index.js';
import { leaveRoom, makeRoom } from '../disk-room.js';
import { assertStock, item, itemRows, numbers, openStock, rowsOf } from '../stock.js';
import { sizeOf } from '../store-files.js';
import { DISK_WORK } from './disk-work.js';
import { dieNow, outcomeOf, report } from './report.js';

/**
 * Lifts the limits on disk space, and returns whether that worked. Only Linux has `prlimit`, which changes the file
 * size limit of a running process.
 */
function liftLimit(home) {
  makeRoom(home);
  return spawnSync('prlimit', [`--pid=${process.pid}`, '--fsize=unlimited:']).status === 0;
}

async function start(home, options) {
  const stock = await openStock(await open(home, { loadMemory: 2 ** 21, ...options }));
  return { ...stock, home, file: `${home}.csv`, model: new Map(await rowsOf(stock.items)) };
}

const summary = ({ model }) => [...model].map(([key, { note }]) => [key, note.length, note.match(/\d+/)[0]]);

/**
 * Runs the operation `name` until it fails with ENOSPC. If `then` is 'die', the process is killed with the disk still
 * full. Otherwise the limit is lifted, and the same instance tries again.
 */
export async function runOut(home, name, then, options) {
  const stock = await start(home, options);
  assert.equal(await outcomeOf(() => DISK_WORK[name](stock)), 'ENOSPC');
  await assertStock(stock.env, stock.model);
  if (then === 'die') {
    report(summary(stock));
    dieNow();
  }
  if (liftLimit(home)) {
    await DISK_WORK[name](stock);
    await assertStock(stock.env, stock.model);
  }
  await stock.env.close();
  return summary(stock);
}

/** Alternates puts that are too large for the disk with puts that fit, and returns their outcomes. */
export async function writeAfterRefusal(home) {
  const { env, items } = await start(home);
  const outcomes = [];
  for (const n of numbers(4, 5000)) outcomes.push(await outcomeOf(() => items.put(n, item(n, n % 2 ? 40 : 2 ** 21))));
  await env.close();
  return outcomes;
}

/**
 * Writes until background flushes fill the disk, and returns the number of records stored. No call asks for a flush, so
 * the writer sees ENOSPC only when it has to wait for one. Returns null if the machine stalled for so long that the
 * idle store truncated its logs, because then the logs fill the disk first.
 */
export async function outrunFlushes(home) {
  const env = await open(home, { slices: 1, durability: 'os' });
  const blobs = await env.database('blobs', { value: 'bytes' });
  // Grow both logs to the largest size that they will need. Then leave room on the disk for only one more flush.
  const filler = await env.database('filler', { value: 'bytes' });
  for (const n of numbers(2)) await filler.put(n, Buffer.alloc(50 * 2 ** 20));
  await filler.load([['flushed', Buffer.of()]]);
  leaveRoom(home, 40 * 2 ** 20);
  const put = (n) => outcomeOf(() => blobs.put(n, Buffer.alloc(2 ** 20, n)));
  let stored = 0;
  while ((await put(stored)) === 'ok') stored++;
  if (['log-0', 'log-1'].some((log) => sizeOf(`${home}/slice-0/${log}`) < 50 * 2 ** 20)) {
    await env.close();
    return null;
  }
  // The error must name a run file: the failed flush stops the writer well before the log runs out of space.
  await assert.rejects(blobs.put(stored, Buffer.of()), { code: 'ENOSPC', message: /\d\.run/ });
  assert.equal(await blobs.count(), stored);
  if (liftLimit(home)) assert.equal(await put(stored++), 'ok');
  await env.close();
  return stored;
}

/** Writes records that fit in the logs, but leaves no room to flush them, either at close or at the next open. */
export async function closeAndReopen(home, count) {
  const stock = await start(home);
  await Promise.all(itemRows(count, 5000, 2100).map((row) => stock.items.put(...row)));
  const rows = await rowsOf(stock.items);
  leaveRoom(home, 2 ** 16);
  await stock.env.close();

  assert.equal(await outcomeOf(() => open(home)), 'ENOSPC');
  const reader = await open(home, { readOnly: true });
  await assertStock(reader, rows);
  await reader.close();
}

export const create = (home) => outcomeOf(async () => (await open(home, { slices: 2 })).close());
