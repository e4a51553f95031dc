// Scenarios that measure the resources of their whole process. They need Node's --expose-gc flag.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../../../dist/index.js';
import { createStock, itemRows, numbers } from '../stock.js';
import { runBytes } from '../store-files.js';
import { outcomeOf } from './report.js';
import { watchThreads } from './threads.js';

const MiB = 2 ** 20;

/** Collects garbage several times with pauses, because buffers are freed and finalizers run only some time later. */
async function collectGarbage() {
  for (const _ of numbers(3)) {
    globalThis.gc();
    await sleep(5);
  }
}

const logBytes = (home) => ['log-0', 'log-1'].reduce((sum, log) => sum + fs.statSync(`${home}/slice-0/${log}`).size, 0);

/**
 * Overwrites the same 16 MiB of values as fast as the store accepts them. Returns peak memory and file sizes in MiB.
 */
export async function flood(home, mebibytes) {
  const env = await open(home, { slices: 1, durability: 'os' });
  const blobs = await env.database('blobs', { value: 'bytes' });
  const peaks = { memory: 0, logs: 0, runs: 0 };
  let next = 0;
  const measure = () => {
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    peaks.memory = Math.max(peaks.memory, (heapUsed + external) / MiB);
    peaks.logs = Math.max(peaks.logs, logBytes(home) / MiB);
    peaks.runs = Math.max(peaks.runs, runBytes(home) / MiB);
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

/** One function for each kind of reader. Each opens the reader, reads with it once, and returns it still open. */
const READERS = [
  ({ items }) => used(items.entries()[Symbol.asyncIterator](), (scan) => scan.next()),
  ({ items }) => used(items.cursor(), (cursor) => cursor.first()),
  ({ env, items }) => used(env.snapshot(), (snapshot) => items.get(1, { snapshot })),
  ({ env, items }) => used(env.begin(), (txn) => items.get(1, { txn })),
];

const used = (reader, use) => use(reader).then(() => reader);

/**
 * Opens a reader after each flush until the store refuses more. Then drops one reader of each kind without closing it,
 * and checks that another can be opened.
 */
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

  // Garbage collection of any kind of reader must make room for exactly one more.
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

/** Counts the process's descriptors, threads and mapped store files. The last two count as 0 except on Linux. */
function resourcesInUse(home) {
  const onLinux = (read) => (process.platform === 'linux' ? read() : 0);
  const maps = () => fs.readFileSync('/proc/self/maps', 'utf8').split('\n');
  return {
    descriptors: fs.readdirSync('/dev/fd').length,
    threads: onLinux(() => fs.readdirSync('/proc/self/task').length),
    mappedFiles: onLinux(() => maps().filter((line) => line.includes(home)).length),
  };
}

/**
 * Repeatedly opens, uses and closes a store in every way, including opens that fail. Returns the resources that the
 * process holds after the first and the last repetition.
 */
export async function reopen(home, repetitions) {
  const threads = watchThreads();
  await (await createStock(await open(home, { slices: 2 }), itemRows(100))).env.close();
  const damaged = `${home}-damaged`;
  fs.cpSync(home, damaged, { recursive: true });
  fs.truncateSync(`${damaged}/slice-1/log-1`);
  const held = [];
  for (const pass of numbers(repetitions)) {
    const env = await open(home, { loadMemory: 2 ** 16 });
    const items = await env.database('items');
    await items.load(itemRows(1000));
    await items.put('large', 'x'.repeat(2 ** 18));
    await READERS[0]({ items });
    await env.reslice(1 + (pass % 2));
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
    if (pass !== 0 && pass !== repetitions - 1) continue;
    // An idle thread waits briefly for another slice to host before it exits.
    await threads.allEnded();
    held.push(resourcesInUse(home));
  }
  return held;
}

/** Reads every blob by key and then by a scan. Returns the peak growth of resident memory in MiB. */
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
