import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';
import { open } from '../../../dist/index.js';
import { createStock, itemRows } from '../stock.js';
import { outcomeOf, report } from './report.js';

export const tryOpening = (home, options) => outcomeOf(async () => (await open(home, options)).close());

/** Writes records that stay in the logs, unflushed, and keeps the store open until the process is killed. */
export async function own(home) {
  const { items, vendors } = await createStock(await open(home, { slices: 2 }), itemRows(100));
  await Promise.all(itemRows(100, 100).map((row) => items.put(...row)));
  await vendors.delete('vendor 3');
  report('ready');
  await once(process.stdin.resume(), 'end');
}

export async function fill(home, end) {
  const { env, items } = await createStock(await open(home, { slices: 2 }), itemRows(100));
  await items.put(...itemRows(1, 100)[0]);
  if (end === 'close') await env.close();
}

export async function exitInLoad(home) {
  const { items } = await createStock(await open(home, { slices: 2 }), itemRows(101));
  const other = itemRows(20000, 0, 400);
  await items.load(other, { onProgress: ({ phase }) => phase === 'writing' && process.exit() });
}

const RUNNER = new URL('./run.js', import.meta.url);

/** Runs a scenario in an application's worker thread, and then opens the store on the main thread. */
export async function inThread(scenario, home, ...rest) {
  const worker = new Worker(RUNNER, { argv: [scenario, ...[home, ...rest].map((arg) => JSON.stringify(arg))] });
  const [code] = await once(worker, 'exit');
  return { code, reopening: await tryOpening(home) };
}

export async function idle(home) {
  await fill(home, 'forget');
  parentPort.postMessage('idle');
  await once(parentPort, 'message');
}

export async function terminateThread(home) {
  const worker = new Worker(RUNNER, { argv: ['opening.idle', JSON.stringify(home)] });
  await once(worker, 'message');
  await worker.terminate();
  return tryOpening(home);
}

/** Blocks this thread forever once the load reaches `phase`, while the slices' threads are still working on it. */
export async function stallInLoad(home, phase) {
  const { items } = await createStock(await open(home, { slices: 2 }), itemRows(101));
  const onProgress = (progress) => {
    if (progress.phase !== phase || progress.done === 0) return;
    parentPort.postMessage('loading');
    for (;;);
  };
  await items.load(itemRows(20000, 0, 1000), { onProgress });
}

export async function terminateInLoad(home, phase) {
  const worker = new Worker(RUNNER, { argv: ['opening.stallInLoad', JSON.stringify(home), JSON.stringify(phase)] });
  await once(worker, 'message');
  await worker.terminate();
  return tryOpening(home);
}

/** Calls `open` four times at once, repeatedly. Returns how many of the calls succeeded each time. */
export async function race(home, repetitions) {
  const winners = [];
  while (winners.length < repetitions) {
    const results = await Promise.allSettled([1, 2, 3, 4].map(() => open(home, { slices: 1 })));
    const opened = results.filter(({ reason }) => reason?.code !== 'EBUSY');
    for (const { value } of opened) await value.close();
    winners.push(opened.length);
  }
  return winners;
}

export async function asNobody(home) {
  // Load the sharing code before changing user, because the new user may not be allowed to read it.
  await (await open(home, { shared: true })).close();
  process.setgid(65534);
  process.setuid(65534);
  const joining = await outcomeOf(() => open(home, { shared: true }));
  const env = await open(home, { shared: true, readOnly: true });
  const replica = await env.databaseNames();
  await env.close();
  return { joining, replica };
}

export async function writeAs(home, uid) {
  // Start the threads and load their code before changing user, because the new user may not be allowed to read it.
  const other = await open(`${home}-other`);
  await other.database('db');
  process.setuid(uid);
  return outcomeOf(async () => (await open(home)).database('db'));
}

/** Makes one put when stdin ends. From then on, only the pending put keeps the process alive. */
export async function putWhenLocked(home) {
  const db = await (await open(home, { shared: true })).database('db');
  report('open');
  await process.stdin.toArray();
  await db.put('put', 1);
}
