// Faults at moments that a few hundred random seeds would not come to.
import { DbError, prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from './random.js';
import { readBackup } from './workload/backups.js';
import { pause, Session } from './workload/session.js';
import { BACKUPS, HOME, Machine } from './world/machine.js';
import { Process } from './world/process.js';

beforeAll(prepareHashing);

const ignore = () => {};
const KEYS = [...'abcdefgh'];
/** Create, write, sync, rename, and sync the folder. The note is written after that. */
const MANIFEST_STEPS = 5;
const noRoom = () => new DbError('ENOSPC', 'There is no room.');
const newMachine = (seed = 1) => new Machine(new Random(seed), {});
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

/** Runs a process that opens the store and is killed when `use` ends. `prepare` gets the process first. */
async function live(machine, use, prepare = ignore, changes = {}) {
  const process = new Process(machine);
  const options = { defaultSlices: 2, create: true, readOnly: false, sync: true, tuning: DEFAULT_TUNING };
  let result;
  prepare(process);
  await process.run(async () => {
    result = await use((await process.open({ ...options, ...changes })).env, process);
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
    const send = (method, _args, _send, folder) =>
      method === 'stepFlush' && folder === `${HOME}/slice-${seed % 2}`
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
    faults.plan('crash', { activity: 'manifest', sightings: 2 * MANIFEST_STEPS + 1 });
    await env.reslice(5);
  });
  expect(machine.manifestAt().slices).toBe(5);
  expect(machine.find(HOME).isSynced).toBe(false);
  await live(machine, ignore, (process) => {
    // Recovery has merged away what the old layout needs, and dies before it writes the manifest again.
    process.bug = { send: (method) => (method === 'correctSizes' ? process.faults.crash('in recovery') : undefined) };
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
    process.bug = { send: (method) => (method === 'requestCompaction' ? Promise.reject(noRoom()) : undefined) };
    await env.reslice(3);
    expect(machine.manifestAt().state).toBe('reslicing');
    return env.sliceCount;
  });
  expect(count).toBe(3);
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('closing keeps the files of a load whose checkpoint has found no room', async () => {
  const machine = newMachine();
  await live(machine, async (env, process) => {
    const db = await env.database('notes');
    let isLoaded = false;
    process.bug = {
      send(method) {
        isLoaded ||= method === 'syncLoad';
        return isLoaded && method === 'stepFlush' ? Promise.reject(noRoom()) : undefined;
      },
    };
    await db.load(KEYS.map((key) => [key, 1]));
    await env.close();
  });
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('a load commits though other writes are checkpointed while its files are synced', async () => {
  const machine = newMachine();
  const use = async (env, process) => {
    const [db, other] = [await env.database('notes'), await env.database('other')];
    let writes;
    process.bug = {
      send(method, args, send) {
        if (method !== 'syncLoad') return undefined;
        writes ??= putAll(env, other).then(() => pause(1000));
        return writes.then(() => send(method, args));
      },
    };
    await db.load(KEYS.map((key) => [key, 1]));
  };
  await live(machine, use, ignore, { tuning: { ...DEFAULT_TUNING, flushBytes: 1, historyBytes: 0 } });
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('the last row wins when the first key of a spill fills several blocks', async () => {
  const use = async (env) => {
    const db = await env.database('notes');
    // The rows go to the slices in batches of 4,096, and each batch makes the one before it spill.
    const rows = [...upTo(4096).map((n) => ['a', n]), ...upTo(4096).map((n) => [`b${n}`, n])];
    return [await db.load(rows), await db.get('a')];
  };
  const found = await live(newMachine(), use, ignore, { tuning: { ...DEFAULT_TUNING, sortBytes: 1000 } });
  expect(found).toEqual([{ loaded: 8192, replaced: 4095 }, 4096]);
});

test('an opening removes a slice folder that a crash has left, though nothing else needs recovery', async () => {
  const machine = newMachine();
  await live(machine, async (env, process) => {
    await fill(env);
    await env.compact();
    process.faults.plan('crash', { activity: 'manifest', sightings: 1 });
    await env.reslice(3);
  });
  expect(machine.find(`${HOME}/slice-2`)).toBeDefined();
  await live(machine, (env) => env.close());
  expect(machine.find(`${HOME}/slice-2`)).toBeUndefined();
});

describe('keys that come back in other buckets after a change of the slice callback', () => {
  const MOVING = KEYS.map((key) => `${key};x`);
  const rows = MOVING.map((key) => [key, 2]);

  /** The runs have the keys in their old buckets, and only the logs know that they have moved. */
  async function move(env) {
    const db = await env.database('notes');
    await db.load(MOVING.map((key) => [key, 1]));
    await env.compact();
    for (const key of MOVING) await db.delete(key);
    await db.setSliceCallback({ before: ';' });
    for (const key of MOVING) await db.put(key, 2);
  }

  const survey = async (env) => (await new Session(env).survey()).state.notes.rows;

  test('are counted once, and backed up once', async () => {
    const machine = newMachine();
    await live(machine, async (env, process) => {
      await move(env);
      expect(await survey(env)).toEqual(rows);
      await env.backup(`${BACKUPS}/0`);
      const { state } = await readBackup(() => process.hostToRead(`${BACKUPS}/0`), DEFAULT_TUNING);
      expect(state.notes.rows).toEqual(rows);
    });
  });

  test.each([0, 1])('can be read after a kill in a checkpoint that only slice %i has finished', async (ahead) => {
    const machine = newMachine();
    await live(machine, async (env, process) => {
      await move(env);
      const isBehind = (method, folder) => method === 'stepFlush' && folder !== `${HOME}/slice-${ahead}`;
      process.bug = {
        send: (method, _args, _send, folder) => (isBehind(method, folder) ? new Promise(ignore) : undefined),
      };
      void env.close();
      await pause(1000);
    });
    expect(await live(machine, survey, ignore, { readOnly: true })).toEqual(rows);
  });
});
