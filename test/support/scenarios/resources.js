// These measure a whole process, and run with --expose-gc.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../../../dist/index.js';
import { createStock, itemRows, numbers } from '../stock.js';
import { runBytes } from '../store-files.js';
import { outcomeOf } from './report.js';
import { watchThreads } from './threads.js';

const MiB = 2 ** 20;

/** Buffers are freed, and finalizers run, some time after the collection that finds them. */
async function collectGarbage() {
  for (const _ of numbers(3)) {
    globalThis.gc();
    await sleep(5);
  }
}

const logBytes = (home) => ['log-0', 'log-1'].reduce((sum, log) => sum + fs.statSync(`${home}/slice-0/${log}`).size, 0);

/** Overwrites 16 MiB of values again and again, as fast as the store takes them. Gives the peaks, in MiB. */
export async function flood(home, mebibytes) {
  const env = await open(home, { slices: 1, durability: 'os' });
  const blobs = await env.database('blobs', { value: 'bytes' });
  const peaks = { memory: 0, logs: 0, table: 0 };
  let next = 0;
  const measure = () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    peaks.memory = Math.max(peaks.memory, (heapUsed + external) / MiB);
    peaks.logs = Math.max(peaks.logs, logBytes(home) / MiB);
    peaks.table = Math.max(peaks.table, runBytes(home) / MiB);
  };
  const write = async () => {
    for (let n = next++; n < mebibytes * 16; n = next++) {
      await blobs.put(n % 256, Buffer.alloc(MiB / 16, n));
      if (n % 600 === 0) measure();
    }
  };
  await Promise.all(numbers(64).map(write));
  measure();
  await env.close();
  return { ...peaks, logsAfterClose: logBytes(home) / MiB };
}

/** Each opens a kind of reader, uses it, and gives it. */
const READERS = [
  ({ items }) => used(items.entries()[Symbol.asyncIterator](), (scan) => scan.next()),
  ({ items }) => used(items.cursor(), (cursor) => cursor.first()),
  ({ env, items }) => used(env.snapshot(), (snapshot) => items.get(1, { snapshot })),
  ({ env, items }) => used(env.begin(), (txn) => items.get(1, { txn })),
];

const used = (reader, use) => use(reader).then(() => reader);

/** Leaves a reader open on each of many checkpoints, up to the limit, and then abandons one of each kind. */
export async function abandonReaders(home) {
  const stock = await createStock(await open(home, { slices: 1 }), itemRows(100));
  const { env, items } = stock;
  const ticks = await env.database('ticks');
  const kept = [];
  const keep = async (openReader) => kept.push(await openReader(stock));

  let opened = 0;
  while ((await outcomeOf(() => keep(READERS[opened % 4]))) === 'ok') await ticks.load([[0, opened++]]);
  assert.throws(() => env.snapshot(), { code: 'EINVAL', message: /Close those that are no longer needed/ });
  await items.put(...itemRows(1)[0]);
  assert.equal(await ticks.get(0), opened - 1);

  // Each kind of reader must give its place back by itself.
  const freed = [];
  for (const kind of numbers(4)) {
    kept[kind] = undefined;
    await collectGarbage();
    freed.push(await outcomeOf(() => keep(READERS[kind])));
    await ticks.load([[0, 0]]);
    assert.throws(() => env.snapshot(), { code: 'EINVAL' });
  }
  await env.close();
  return { opened, freed };
}

/** Descriptors show in /dev/fd. Only Linux also shows threads and mappings, which count as 0 elsewhere. */
function holdings(home) {
  const onLinux = (read) => (process.platform === 'linux' ? read() : 0);
  const maps = () => fs.readFileSync('/proc/self/maps', 'utf8').split('\n');
  return {
    descriptors: fs.readdirSync('/dev/fd').length,
    threads: onLinux(() => fs.readdirSync('/proc/self/task').length),
    mappedFiles: onLinux(() => maps().filter((line) => line.includes(home)).length),
  };
}

/** Opens a store in every way, those that fail too, and gives what the process holds after the first and last rounds. */
export async function reopen(home, rounds) {
  const threads = watchThreads();
  await (await createStock(await open(home, { slices: 2 }), itemRows(100))).env.close();
  const damaged = `${home}-damaged`;
  fs.cpSync(home, damaged, { recursive: true });
  fs.truncateSync(`${damaged}/slice-1/log-1`);
  const held = [];
  for (const round of numbers(rounds)) {
    const env = await open(home, { loadMemory: 2 ** 16 });
    const items = await env.database('items');
    await items.load(itemRows(1000));
    await items.put('large', 'x'.repeat(2 ** 18));
    await READERS[0]({ items });
    await env.reslice(1 + (round % 2));
    await items.get('large');
    await env.backup(`${home}-copy`);
    fs.rmSync(`${home}-copy`, { recursive: true });
    assert.equal(await outcomeOf(() => open(home)), 'EBUSY');
    await env.close();
    const reader = await open(home, { readOnly: true });
    await reader.verify();
    await reader.close();
    for (const readOnly of [false, true])
      assert.equal(await outcomeOf(() => open(damaged, { readOnly })), 'DB_VERIFY_BAD');
    if (round !== 0 && round !== rounds - 1) continue;
    // Threads wait a moment for another slice.
    await threads.allEnded();
    held.push(holdings(home));
  }
  return held;
}

/** Gets and scans all blobs, each of which repeats its key. Gives by how many MiB resident memory grew at most. */
export async function readAll(home, cacheSize) {
  const env = await open(home, { readOnly: true, cacheSize });
  const blobs = await env.database('blobs');
  const count = await blobs.count();
  const before = process.memoryUsage.rss();
  let [peak, read] = [before, 0];
  const check = (key, value) => {
    assert.equal(value.at(-1), key % 256);
    if (++read % 4096 !== 0) return;
    globalThis.gc();
    peak = Math.max(peak, process.memoryUsage.rss());
  };
  for (let n = 0; n < count; n++) check((n * 7919) % count, blobs.getSync((n * 7919) % count));
  for await (const { key, value } of blobs.entries()) check(key, value);
  assert.equal(read, 2 * count);
  await env.close();
  return (peak - before) / MiB;
}
