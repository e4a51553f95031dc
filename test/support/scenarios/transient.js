// Runs a store out of file descriptors for a moment. These scenarios need their own process, with a low limit.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '../../../dist/index.js';
import { numbers } from '../stock.js';
import { listedTrees } from '../store-files.js';
import { outcomeOf } from './report.js';

const VALUE = 'x'.repeat(2 ** 20);

/** Takes all descriptors but `spare`, and returns a function that gives them back. */
function takeDescriptors(spare = 0) {
  const taken = [];
  assert.throws(() => {
    for (;;) taken.push(fs.openSync(process.execPath, 'r'));
  }, /EMFILE/);
  const release = (count = taken.length) => {
    for (const fd of taken.splice(0, count)) fs.closeSync(fd);
  };
  release(spare);
  return () => release();
}

function collectWarnings() {
  const warnings = [];
  process.removeAllListeners('warning');
  process.on('warning', ({ message, cause }) => warnings.push([message.split(' in the store')[0], cause.code]));
  return warnings;
}

async function until(condition) {
  while (!condition()) await sleep(10);
}

async function assertWhole(home, count) {
  const env = await open(home);
  assert.equal(await (await env.database('d')).count(), count);
  assert.deepEqual(await env.verify(), { ok: true, problems: [] });
  await env.close();
}

/** Writes enough for a flush while no descriptor is free, and waits for the store to flush by itself afterwards. */
export async function duringFlush(home) {
  const warnings = collectWarnings();
  const env = await open(home, { slices: 2, durability: 'os' });
  const db = await env.database('d');
  // The first value that is no flat record loads the code for such values, which needs a descriptor too.
  const endShortage = takeDescriptors();
  assert.equal(await outcomeOf(() => db.put(0, VALUE)), 'EMFILE');
  endShortage();
  await db.put(0, VALUE);
  const giveBack = takeDescriptors();
  for (const n of numbers(26)) await db.put(n, VALUE);
  await until(() => warnings.length > 0);
  assert.equal(await db.get(0), VALUE);
  await db.put(26, 'small');
  // The flush is tried several times meanwhile, and must not warn again.
  await sleep(700);
  giveBack();
  await until(() => listedTrees(home).reduce((sum, { records }) => sum + records, 0) > 24);
  // A later shortage is a new failure.
  await env.compact();
  const endSecond = takeDescriptors();
  for (const n of numbers(26)) await db.put(n, VALUE);
  await until(() => warnings.length > 1);
  endSecond();
  await env.close();
  await assertWhole(home, 27);
  return warnings;
}

export async function duringClose(home) {
  const warnings = collectWarnings();
  const env = await open(home, { slices: 2 });
  await (await env.database('d')).put(1, 'one');
  const giveBack = takeDescriptors();
  await env.close();
  giveBack();
  await assertWhole(home, 1);
  return warnings;
}

/** Makes the first write of a closed store, which starts its threads, with ever more descriptors free. */
export async function duringStart(home) {
  collectWarnings();
  const env = await open(home);
  const db = await env.database('d');
  assert.equal(await db.get(1), 'one');
  const outcomes = [];
  for (let spare = 0; outcomes.at(-1) !== 'ok'; spare++) {
    const giveBack = takeDescriptors(spare);
    outcomes.push(await outcomeOf(() => db.put(2, 'two')));
    giveBack();
    assert.equal(await db.get(1), 'one');
  }
  await env.close();
  await assertWhole(home, 2);
  return [...new Set(outcomes)];
}
