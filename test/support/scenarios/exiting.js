// Programs that exit while the store is busy, or without closing it.
import { open } from '../../../dist/index.js';
import { createStock, itemRows } from '../stock.js';
import { runBytes } from '../store-files.js';
import { dieNow, report } from './report.js';

async function start(home) {
  const stock = await createStock(await open(home, { slices: 2 }));
  await Promise.all(itemRows(200).map((row) => stock.items.put(...row)));
  return stock;
}

/** Calls `act` once the run files in `folder` have grown by 256 KiB, while the slice's thread is still writing. */
function whenGrown(folder, act) {
  const size = runBytes(folder);
  const look = () => (runBytes(folder) > size + 2 ** 18 ? act() : setTimeout(look, 1));
  look();
}

const ENDINGS = {
  'process.exit()': () => process.exit(7),
  'an uncaught exception': () => {
    throw new Error('planted fault');
  },
};

export async function forgetEverything(home) {
  const { env, items } = await start(home);
  await items.put(0, {}, { txn: env.begin() });
  env.snapshot();
  await items.cursor().first();
  await items.entries()[Symbol.asyncIterator]().next();
  // The program does not await this put, but the process must stay alive until it is committed.
  void items.put(...itemRows(1, 200)[0]);
}

export async function duringFlush(home, ending) {
  const blobs = await (await start(home)).env.database('blobs', { value: 'bytes' });
  whenGrown(`${home}/slice-0`, ENDINGS[ending]);
  for (let n = 0; ; n++) {
    await blobs.put(n, Buffer.alloc(2 ** 19, n));
    report(n);
  }
}

export async function duringLoad(home, ending) {
  const { items } = await start(home);
  whenGrown(`${home}/slice-0`, ENDINGS[ending]);
  await items.load(itemRows(4000, 200, 8000));
}

export async function duringOpen(home) {
  await (await start(home)).env.close();
  void open(home);
  setTimeout(ENDINGS['process.exit()'], 60);
}

export async function duringBackup(home) {
  const { env, items } = await start(home);
  await items.load(itemRows(3000, 200, 8000));
  whenGrown(`${home}-copy/slice-0`, dieNow);
  await env.backup(`${home}-copy`);
}

export async function writeAndClose(home, times) {
  for (let n = 0; n < times; n++) {
    const env = await open(home, { slices: 1 });
    void (await env.database('d')).put(n, n);
    await env.close();
  }
}
