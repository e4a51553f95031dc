// Measures how much a bulk operation spills to disk. The process must preload spill-counter.cjs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { getEnvironmentData } from 'node:worker_threads';
import { open } from '../../../dist/index.js';
import { assertRows, item, numbers, rowsOf } from '../stock.js';

/** About 2.5 MB in random order. That is less than a slice sorts in memory with the default `loadMemory`. */
const COUNT = 10_000;
const ROWS = numbers(COUNT).map((n) => [(n * 7919) % COUNT, { id: (n * 7919) % COUNT, ...item(n, 200) }]);

async function bytesSpilledBy(work) {
  const spilled = getEnvironmentData('spilled bytes');
  Atomics.store(spilled, 0, 0);
  await work();
  return Atomics.load(spilled, 0);
}

/** Runs a load, a file load and an index build, and checks their results. Returns the bytes that each one spilled. */
export async function sortAll(home, options) {
  const env = await open(home, { slices: 2, durability: 'os', ...options });
  const [objects, lines] = [await env.database('objects'), await env.database('lines')];
  const file = `${home}.csv`;
  fs.writeFileSync(file, ['id,name,vendor,note', ...ROWS.map(([, value]) => Object.values(value).join())].join('\n'));
  const spilled = {
    load: await bytesSpilledBy(() => objects.load(ROWS)),
    loadFile: await bytesSpilledBy(() => lines.loadFile(file, { key: 'id', types: { id: 'number' } })),
    associate: await bytesSpilledBy(() => objects.associate('note', { field: 'note' })),
  };
  for (const db of [objects, lines]) assertRows(await rowsOf(db), ROWS);
  assert.deepEqual(await (await objects.associate('note')).keys().toArray(), ROWS.map(([, { note }]) => note).sort());
  assert.deepEqual(await env.verify(), { ok: true, problems: [] });
  await env.close();
  return spilled;
}
