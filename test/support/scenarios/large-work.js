// Work whose memory must not grow with its size. These measure a whole process.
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

/** Gives the MiB that each further snapshot keeps, when each is from another checkpoint. */
export async function oldSnapshots(home, count) {
  const env = await open(home, { slices: 1, durability: 'os' });
  const db = await env.database('d');
  const [snapshots, used] = [[], []];
  for (const round of numbers(count)) {
    // Together with the puts, which are nearly a checkpoint's worth, a load makes one.
    for (const _ of numbers(15)) await Promise.all(numbers(1000).map((n) => db.put(n, `${round}`.repeat(1000))));
    snapshots.push(env.snapshot());
    await db.load([[-1, round]]);
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, external } = process.memoryUsage();
    used.push((heapUsed + external) / MiB);
  }
  const seen = snapshots.map((snapshot) => db.getSync(999, { snapshot })[0]).join('');
  await env.close();
  return { seen, each: (used.at(-1) - used[1]) / (count - 2) };
}

/** Gives by how many MiB the process grows at most. */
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

/** In a new process, a kernel's memory is smaller than these values. */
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

/** Gives by how many MiB the process grows while one transaction writes 250 to one key, and scans in between. */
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
