// Scripted faults in one process at a time, at fault points that a few hundred random seeds are unlikely to reach.
import { DbError, prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { beforeAll, describe, expect, test } from 'vitest';
import { Random } from './random.js';
import { BACKUPS, HOME, Machine } from './simulator/machine.js';
import { Process } from './simulator/process.js';
import { readBackup } from './workload/backups.js';
import { pause, Session } from './workload/session.js';

beforeAll(prepareHashing);

const ignore = () => {};
const KEYS = [...'abcdefgh'];
/** The disk steps of one manifest write: create, write, sync, rename, and sync the folder. */
const MANIFEST_STEPS = 5;
const diskFull = () => new DbError('ENOSPC', 'There is no room.');
const newMachine = (seed = 1) => new Machine(new Random(seed), {});
const upTo = (count) => Array.from({ length: count }, (_, i) => i + 1);

/**
 * Runs a process that opens the store, calls `use` and is then killed. Returns the result of `use`. `prepare` is called
 * with the process before it starts, and `changes` overrides the open options.
 */
async function runProcess(machine, use, prepare = ignore, changes = {}) {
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
const storedKeys = (machine) => runProcess(machine, async (env) => (await env.database('notes')).keys().toArray());

test('a new database does not inherit the records of one that was removed just before a crash', async () => {
  const machine = newMachine();
  await runProcess(machine, async (env) => {
    await env.database('vendors');
    await fill(env);
    await env.removeDatabase('notes');
  });
  expect(await storedKeys(machine)).toEqual([]);
});

test.each(upTo(12))('recovery does not trust what a failed sync has left in the cache (seed %i)', async (seed) => {
  const machine = newMachine(seed);
  await runProcess(machine, async (env, { faults }) => {
    const db = await env.database('notes');
    await putAll(env, db);
    faults.plan('failed sync', {});
    await env.transaction((txn) => Promise.all(KEYS.map((key) => db.delete(key, { txn })))).catch(ignore);
    await pause(1000);
  });
  await runProcess(machine, ignore, (process) => {
    // One slice finishes the flush that ends recovery. The process crashes before the other slice starts its flush.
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
  await runProcess(machine, async (env, { faults }) => {
    await fill(env);
    // Crash between the manifest rename that switches the layout and the sync of the folder.
    faults.plan('crash', { activity: 'manifest', occurrence: 2 * MANIFEST_STEPS + 1 });
    await env.reslice(5);
  });
  expect(machine.manifestAt().slices).toBe(5);
  expect(machine.find(HOME).isSynced).toBe(false);
  await runProcess(machine, ignore, (process) => {
    // Crash after recovery has compacted away data that the old layout needs, but before it rewrites the manifest.
    process.bug = { send: (method) => (method === 'correctSizes' ? process.faults.crash('in recovery') : undefined) };
  });
  machine.cutPower();
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test.each(upTo(24))(
  'a log stays intact through a kill during close, a full disk and a power cut (seed %i)',
  async (seed) => {
    const machine = newMachine(seed);
    await runProcess(machine, async (env, { faults }) => {
      await fill(env);
      faults.plan('crash', { activity: 'close', occurrence: 1 + (seed % 2) * 3, steps: 2 });
      await env.close();
    });
    await runProcess(machine, async (env, { faults }) => {
      faults.plan('full disk', {});
      await fill(env).catch(ignore);
    });
    machine.cutPower();
    expect(await storedKeys(machine)).toEqual(KEYS);
  },
);

test('a load does not rely on a parent record whose commit is later refused', async () => {
  const outcomes = await runProcess(newMachine(), async (env, process) => {
    const [vendors, items] = [await env.database('vendors'), await env.database('items')];
    await vendors.associateForeign(await items.associate('vendor', { field: 'vendor' }), { onDelete: 'cascade' });
    await items.associate('zone', { field: 'zone' });

    // The parent record's commit is in flight while the load checks the foreign key. The commit is then refused while
    // the load builds its next index.
    let parent;
    let aborted = false;
    process.bug = {
      send(method, args, send) {
        if (method === 'prepare' && !aborted) return pause(500).then(() => Promise.reject(diskFull()));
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

test('a reslice that has switched to the new layout does not report a full disk', async () => {
  const machine = newMachine();
  const count = await runProcess(machine, async (env, process) => {
    await fill(env);
    process.bug = { send: (method) => (method === 'requestCompaction' ? Promise.reject(diskFull()) : undefined) };
    await env.reslice(3);
    expect(machine.manifestAt().state).toBe('reslicing');
    return env.sliceCount;
  });
  expect(count).toBe(3);
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('closing keeps the files of a load whose flush failed on a full disk', async () => {
  const machine = newMachine();
  await runProcess(machine, async (env, process) => {
    const db = await env.database('notes');
    let isLoaded = false;
    process.bug = {
      send(method) {
        isLoaded ||= method === 'syncLoad';
        return isLoaded && method === 'stepFlush' ? Promise.reject(diskFull()) : undefined;
      },
    };
    await db.load(KEYS.map((key) => [key, 1]));
    await env.close();
  });
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('a load commits though other writes are flushed while its files are synced', async () => {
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
  await runProcess(machine, use, ignore, { tuning: { ...DEFAULT_TUNING, flushBytes: 1, historyBytes: 0 } });
  expect(await storedKeys(machine)).toEqual(KEYS);
});

test('the last row wins when the first key of a spill fills several blocks', async () => {
  const use = async (env) => {
    const db = await env.database('notes');
    // Rows go to the slices in batches of 4,096, and each batch makes the previous batch spill to disk.
    const rows = [...upTo(4096).map((n) => ['a', n]), ...upTo(4096).map((n) => [`b${n}`, n])];
    return [await db.load(rows), await db.get('a')];
  };
  const found = await runProcess(newMachine(), use, ignore, { tuning: { ...DEFAULT_TUNING, sortBytes: 1000 } });
  expect(found).toEqual([{ loaded: 8192, replaced: 4095 }, 4096]);
});

test('opening a store removes a slice folder left by a crash, even if nothing else needs recovery', async () => {
  const machine = newMachine();
  await runProcess(machine, async (env, process) => {
    await fill(env);
    await env.compact();
    process.faults.plan('crash', { activity: 'manifest', occurrence: 1 });
    await env.reslice(3);
  });
  expect(machine.find(`${HOME}/slice-2`)).toBeDefined();
  await runProcess(machine, (env) => env.close());
  expect(machine.find(`${HOME}/slice-2`)).toBeUndefined();
});

describe('keys that are written again in other buckets after a change of the slice callback', () => {
  const MOVING = KEYS.map((key) => `${key};x`);
  const rows = MOVING.map((key) => [key, 2]);

  /** Leaves the keys under their old buckets in the run files, with the move recorded only in the logs. */
  async function move(env) {
    const db = await env.database('notes');
    await db.load(MOVING.map((key) => [key, 1]));
    await env.compact();
    for (const key of MOVING) await db.delete(key);
    await db.setSliceCallback({ before: ';' });
    for (const key of MOVING) await db.put(key, 2);
  }

  const readState = async (env) => (await new Session(env).readState()).state.notes.rows;

  test('are counted once, and backed up once', async () => {
    const machine = newMachine();
    await runProcess(machine, async (env, process) => {
      await move(env);
      expect(await readState(env)).toEqual(rows);
      await env.backup(`${BACKUPS}/0`);
      const { state } = await readBackup(() => process.hostToRead(`${BACKUPS}/0`), DEFAULT_TUNING);
      expect(state.notes.rows).toEqual(rows);
    });
  });

  test.each([0, 1])('can be read after a kill during a flush that only slice %i has finished', async (ahead) => {
    const machine = newMachine();
    await runProcess(machine, async (env, process) => {
      await move(env);
      const isBehind = (method, folder) => method === 'stepFlush' && folder !== `${HOME}/slice-${ahead}`;
      process.bug = {
        send: (method, _args, _send, folder) => (isBehind(method, folder) ? new Promise(ignore) : undefined),
      };
      void env.close();
      await pause(1000);
    });
    expect(await runProcess(machine, readState, ignore, { readOnly: true })).toEqual(rows);
  });
});

test('a large commit that an exception takes back leaves no flush due', async () => {
  const machine = newMachine();
  const tuning = { ...DEFAULT_TUNING, flushBytes: 300 };
  const use = async (env, { faults }) => {
    const db = await env.database('notes');
    await env.compact();
    faults.plan('exception', { steps: 12 });
    await expect(putAll(env, db)).rejects.toThrow('An injected exception');
    await env.transaction((txn) => db.put('a', 1, { txn }));
  };
  await runProcess(machine, use, ignore, { tuning });
  expect(await storedKeys(machine)).toEqual(['a']);
});

test('close() resolves even if the folder cannot be listed', async () => {
  await runProcess(newMachine(), async (env, { disk }) => {
    await fill(env);
    disk.list = () => {
      throw new DbError('EMFILE', 'There are too many open files.');
    };
    await expect(env.close()).resolves.toBeUndefined();
  });
});

test('a check for space to reclaim sends nothing to a slice that a reslice has failed to create', async () => {
  const tuning = { ...DEFAULT_TUNING, reclaimDelay: 200 };
  const failSlowly = (process) => {
    const send = (method, _args, _send, folder) =>
      method === 'create' && folder === `${HOME}/slice-2`
        ? pause(1000).then(() => Promise.reject(diskFull()))
        : undefined;
    process.bug = { send };
  };
  const use = async (env) => {
    await fill(env);
    await expect(env.reslice(3)).rejects.toMatchObject({ code: 'ENOSPC' });
    await fill(env);
  };
  await runProcess(newMachine(), use, failSlowly, { tuning });
});
