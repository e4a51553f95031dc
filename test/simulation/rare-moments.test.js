// Faults at moments that a few hundred random seeds would not come to.
import { createEnvironment } from '@slicedb/core';
import { DbError, prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING, openStore } from '@slicedb/slice-router';
import { beforeAll, expect, test } from 'vitest';
import { Random } from './random.js';
import { pause } from './workload/session.js';
import { Machine, Process } from './world/machine.js';

beforeAll(prepareHashing);

const ignore = () => {};
const KEYS = [...'abcdefgh'];
const noRoom = () => new DbError('ENOSPC', 'There is no room.');
const newMachine = (seed = 1) => new Machine(new Random(seed), {});
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** Runs a process that opens the store and is killed when `use` ends. `prepare` gets the process first. */
async function live(machine, use, prepare = ignore) {
  const process = new Process(machine);
  const options = { defaultSlices: 2, create: true, readOnly: false, sync: true, tuning: DEFAULT_TUNING };
  let result;
  prepare(process);
  await process.run(async () => {
    result = await use(await createEnvironment(await openStore(process, options), {}), process);
    process.faults.dead = true;
  });
  return result;
}

const putAll = (env, db) => env.transaction((txn) => Promise.all(KEYS.map((key) => db.put(key, 1, { txn }))));
const fill = async (env) => putAll(env, await env.database('notes'));
const storedKeys = (machine) => live(machine, async (env) => (await env.database('notes')).keys().toArray());

test('a new database does not inherit the records of one that was removed just before a crash', async () => {
  const machine = newMachine();
  await live(machine, async (env) => {
    await env.database('vendors');
    await fill(env);
    await env.removeDatabase('notes');
  });
  expect(await storedKeys(machine)).toEqual([]);
});

test.each(upTo(12))('recovery does not trust what a failed sync has left in the cache (seed %i)', async (seed) => {
  const machine = newMachine(seed);
  await live(machine, async (env, { faults }) => {
    const db = await env.database('notes');
    await putAll(env, db);
    faults.plan('failed sync', {});
    await env.transaction((txn) => Promise.all(KEYS.map((key) => db.delete(key, { txn })))).catch(ignore);
    await pause(1000);
  });
  await live(machine, ignore, (process) => {
    // One slice finishes its recovery, and the other never begins.
    const send = (method, _args, _send, slice) =>
      method === 'stepCheckpoint' && slice === `slice-${seed % 2}`
        ? pause(1000).then(() => process.faults.crash('in recovery'))
        : undefined;
    process.bug = { send };
  });
  machine.cutPower();
  expect([[], KEYS]).toContainEqual(await storedKeys(machine));
});

test.each(upTo(6))('a power cut does not bring back the manifest from before a kill (seed %i)', async (seed) => {
  const machine = newMachine(seed);
  await live(machine, async (env, { faults }) => {
    await fill(env);
    // Between the rename that switches the layout and the sync of the folder.
    faults.plan('crash', { activity: 'manifest', sightings: 4 });
    await env.reslice(5);
  });
  expect([machine.manifestOnDisk.slices, machine.manifest.slices]).toEqual([2, 5]);
  await live(machine, ignore, (process) => {
    // Recovery has deleted what the old layout needs, and dies before it writes the manifest again.
    process.writeManifest = () => process.faults.crash('in recovery');
  });
  machine.cutPower();
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test.each(upTo(24))(
  'a log stays whole through a kill in close, a full disk and a power cut (seed %i)',
  async (seed) => {
    const machine = newMachine(seed);
    await live(machine, async (env, { faults }) => {
      await fill(env);
      faults.plan('crash', { activity: 'close', sightings: 1 + (seed % 2) * 3, steps: 2 });
      await env.close();
    });
    await live(machine, async (env, { faults }) => {
      faults.plan('full disk', {});
      await fill(env).catch(ignore);
    });
    machine.cutPower();
    expect(await storedKeys(machine)).toEqual(KEYS);
  },
);

test('a load does not take a parent for granted whose commit is then refused', async () => {
  const outcomes = await live(newMachine(), async (env, process) => {
    const [vendors, items] = [await env.database('vendors'), await env.database('items')];
    await vendors.associateForeign(await items.associate('vendor', { field: 'vendor' }), { onDelete: 'cascade' });
    await items.associate('zone', { field: 'zone' });

    // The parent's commit is in flight while the load looks for it, and is refused during the next index's stage.
    let parent;
    let aborted = false;
    process.bug = {
      send(method, args, send) {
        if (method === 'prepare' && !aborted) return pause(500).then(() => Promise.reject(noRoom()));
        if (method === 'abort') aborted = true;
        if (method !== 'beginStage') return undefined;
        if (args[1].parents.length === 0) return parent && pause(1000).then(() => send(method, args));
        parent ??= vendors.put('Acme', {}).catch((error) => error.code);
        return undefined;
      },
    };
    const load = await items.load([['A-1', { vendor: 'Acme', zone: 1 }]]).catch((error) => error.code);
    return { parent: await parent, load };
  });
  expect(outcomes).toEqual({ parent: 'ENOSPC', load: 'DB_FOREIGN_CONFLICT' });
});

test('a reslice that has switched does not report a full disk', async () => {
  const machine = newMachine();
  const count = await live(machine, async (env, process) => {
    await fill(env);
    process.bug = { send: (method) => (method === 'purge' ? Promise.reject(noRoom()) : undefined) };
    await env.reslice(3);
    return env.sliceCount;
  });
  expect(count).toBe(3);
  expect(await storedKeys(machine)).toEqual(KEYS);
});
