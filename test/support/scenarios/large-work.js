// Operations whose memory use must not grow with their size. Each scenario measures its whole process.
import { open } from '../../../dist/index.js';
import { numbers } from '../stock.js';

const MiB = 2 ** 20;

export async function cascade(home, count) {
  const env = await open(home, { slices: 2 });
  const [parents, children] = [await env.database('parents'), await env.database('children')];
  await parents.associateForeign(await children.associate('parent', { field: 'parent' }), { onDelete: 'cascade' });
  await parents.put('p', {});
  function* rows() {
    for (let n = 0; n < count; n++) yield [`child ${n}`, { parent: 'p', n }];
  }
  await children.load(rows());
  const before = await children.count();
  await parents.delete('p');
  const result = { before, after: await children.count(), verified: (await env.verify()).ok };
  await env.close();
  return result;
}

/** Takes snapshots with a flush between each two, and measures how many MiB each further snapshot keeps in memory. */
export async function oldSnapshots(home, count) {
  const env = await open(home, { slices: 1, durability: 'os' });
  const db = await env.database('d');
  const [snapshots, used] = [[], []];
  for (const pass of numbers(count)) {
    // These puts stay just below the size that triggers a flush. The load after them forces one.
    for (const _ of numbers(15)) await Promise.all(numbers(1000).map((n) => db.put(n, `${pass}`.repeat(1000))));
    snapshots.push(env.snapshot());
    await db.load([[-1, pass]]);
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    used.push((heapUsed + external) / MiB);
  }
  const seen = snapshots.map((snapshot) => db.getSync(999, { snapshot })[0]).join('');
  await env.close();
  return { seen, each: (used.at(-1) - used[1]) / (count - 2) };
}

/** Loads values of 16 MiB, and measures the peak growth of the process's memory in MiB. */
export async function loadLargeValues(home, count) {
  const env = await open(home, { slices: 2, loadMemory: 16 * MiB });
  const db = await env.database('d', { value: 'bytes' });
  const value = Buffer.alloc(16 * MiB, 1);
  const before = process.memoryUsage.rss();
  await db.load(numbers(count).map((n) => [n, value]));
  const growth = (process.resourceUsage().maxRSS * 1024 - before) / MiB;
  const isWhole = (await db.count()) === count && value.equals(await db.get(count - 1));
  await env.close();
  return { growth, isWhole };
}

/** Scans unflushed values that are larger than the kernel's WebAssembly memory is in a new process. */
export async function scanLargeValues(home) {
  const env = await open(home, { slices: 1 });
  const db = await env.database('d', { value: 'bytes' });
  await db.put('plain', Buffer.alloc(8 * MiB));
  const outside = await db.keys().toArray();
  const inside = await env.transaction(async (txn) => {
    for (const n of numbers(21)) await db.put(n, Buffer.alloc(n === 20 ? 8 * MiB : 1), { txn });
    return (await db.keys({ txn }).toArray()).length;
  });
  await env.close();
  return { outside, inside };
}

/**
 * Overwrites one key with 250 MiB in all, in one transaction, with a scan after each write. Returns how many MiB the
 * process's buffers grew by.
 */
export async function overwriteAndScan(home) {
  const env = await open(home, { slices: 1 });
  const db = await env.database('d', { value: 'bytes' });
  const before = process.memoryUsage().external;
  const growth = await env.transaction(async (txn) => {
    for (const n of numbers(16_000)) {
      await db.put(n < 20 ? n : 0, Buffer.alloc(MiB / 64), { txn });
      await db.keys({ limit: 1, txn }).toArray();
    }
    globalThis.gc();
    globalThis.gc();
    return (process.memoryUsage().external - before) / MiB;
  });
  await env.close();
  return growth;
}
