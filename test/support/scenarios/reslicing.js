import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { assertOrders, createOrders, openOrders, resliceUnderWrites } from '../orders.js';
import { openStock } from '../stock.js';
import { dieNow, report } from './report.js';

/** Reslices a store from 2 slices to 5 and then to 3 under writes, and reopens it. Returns the slices' folder names. */
export async function upAndDown(records) {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  try {
    const shop = await createOrders(await open(home, { slices: 2 }), records);
    for (const count of [5, 3]) report(await resliceUnderWrites(shop, count));
    await shop.env.close();

    const env = await open(home, { slices: 3 });
    await assertOrders(await openOrders(env), shop.versions);
    assert.deepEqual(await env.verify(), { ok: true, problems: [] });
    await env.close();
    return fs.readdirSync(home).filter((name) => /^slice-\d/.test(name));
  } finally {
    fs.rmSync(home, { recursive: true });
  }
}

export async function dieIn(home, count, fatalPhase) {
  const { env } = await openStock(await open(home));
  const onProgress = ({ phase, done, total }) => phase === fatalPhase && done > total / 3 && dieNow();
  await env.reslice(count, { onProgress });
}
