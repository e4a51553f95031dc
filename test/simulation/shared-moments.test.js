// Moments between processes that a few dozen random seeds would not come to.
import { DbError, prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { expect, test } from 'vitest';
import { Random } from './random.js';
import { SCHEMA } from './workload/schema.js';
import { pause } from './workload/session.js';
import { BACKUPS, HOME, Machine, NOTE } from './world/machine.js';
import { Neighbour } from './world/neighbour.js';
import { Process } from './world/process.js';
import { Presences } from './world/transport.js';

const WHOLE_STORE = { reads: [], written: [], width: 'store' };

/** `script` gets the way to start a process. Each has `act`, which runs work in it until that ends or it dies. */
async function together(script) {
  await prepareHashing();
  const [machine, presences] = [new Machine(new Random(1), {}), new Presences()];
  const stage = new Process(machine);
  const processes = [];
  machine.install(HOME);
  machine.install(BACKUPS);
  const start = async ({ readOnly = false, ...tuning } = {}) => {
    const process = new Neighbour(stage, presences, `process-${processes.length}`, {});
    const options = { defaultSlices: 2, create: true, readOnly, sync: true };
    let opened;
    processes.push(process);
    await process.start(async () => {
      opened = await process.join({ ...options, tuning: { ...DEFAULT_TUNING, readLease: 0, ...tuning } });
    });
    return { process, act: (work) => process.start(() => work(opened)) };
  };
  await stage.run(async () => {
    await script(start);
    for (const { faults, inputs } of processes) {
      faults.die();
      inputs.remove();
    }
  });
}

/** The start of the note is written, and then there is no more room. */
function refuseNote({ disk }, error = new DbError('ENOSPC', 'There is no room.')) {
  const { open } = disk;
  disk.open = (path, mode) => {
    const file = open.call(disk, path, mode);
    if (mode !== 'create' || !path.endsWith(NOTE)) return file;
    const { write } = file;
    file.write = ([bytes], position) => {
      write.call(file, [bytes.subarray(0, 512)], position);
      throw error;
    };
    return file;
  };
}

const put =
  (key) =>
  async ({ env }) =>
    (await env.database('notes')).put(key, 1);

test('a follower does not stay with a note that an opening had no room to finish', () =>
  together(async (start) => {
    const first = await start();
    await first.act(put('a'));
    const [second, third, follower] = [await start(), await start(), await start({ readOnly: true })];
    first.process.faults.die();
    refuseNote(second.process);
    await second.act((opened) => expect(put('b')(opened)).rejects.toThrow('no room'));
    await third.act(put('c'));
    await follower.act(async ({ env }) =>
      expect(await (await env.database('notes')).keys().toArray()).toEqual(['a', 'c']),
    );
  }));

test('an opening that is closed while it waits for a turn looks for no other owner', () =>
  together(async (start) => {
    const [owner, other] = [await start(), await start()];
    await owner.act(({ backend }) => backend.acquireLease(1000, WHOLE_STORE));
    await other.act(async ({ env, backend }) => {
      const turn = backend.acquireLease(1000, WHOLE_STORE).catch((error) => error);
      await env.close();
      expect((await turn).code).toBe('EINVAL');
    });
    other.process.checkLeft();
  }));

test('a reslice that a lost owner has switched does not report a full disk', () =>
  together(async (start) => {
    const [owner, other] = [await start(), await start()];
    await owner.act(put('a'));
    owner.process.bug = { send: (method) => void (method === 'correctSizes' && owner.process.faults.die()) };
    refuseNote(other.process);
    await other.act(async ({ env }) => {
      await env.reslice(3);
      expect(env.sliceCount).toBe(3);
    });
    expect(owner.process.faults.dead).toBe(true);
  }));

test('a queue number that a large commit has appended and consumed is not used again', () =>
  together(async (start) => {
    const [owner, other] = [await start({ largeCommit: 2 }), await start()];
    const numbers = [];
    const append =
      (then) =>
      async ({ env }) => {
        const jobs = await env.database('jobs', SCHEMA.jobs.options);
        const work = async (txn) => {
          const number = await jobs.append('job', { txn });
          await then(jobs, txn);
          return number;
        };
        numbers.push(await env.transaction(work));
      };
    const slow = other.act(append(() => pause(1000)));
    await pause(500);
    await owner.act(append((jobs, txn) => jobs.consume({ txn })));
    await slow;
    expect(numbers).toEqual([1, 2]);
  }));

test('an owner that fails while it reads a file says so', () =>
  together(async (start) => {
    const { process, act } = await start();
    await act(async ({ env, backend }) => {
      const db = await env.database('notes');
      const startLoad = backend.startLoad.bind(backend);
      backend.startLoad = async (...args) => {
        const loader = await startLoad(...args);
        const prepare = loader.threads.prepare.bind(loader.threads);
        loader.threads.prepare = (plan) =>
          prepare(plan).finally(() => backend.router.parts.slices.fail(new Error('EIO')));
        return loader;
      };
      const loaded = db.loadFile(process.places.inputFile('id,n\na,1\n'), {
        key: 'id',
        types: { id: 'text', n: 'number' },
      });
      await expect(loaded).rejects.toMatchObject({ code: 'DB_RUNRECOVERY' });
    });
  }));

test.each([
  ['load', async (env) => (await env.database('notes')).load([['b', 1]])],
  ['reslice', (env) => env.reslice(3)],
])('a %s fails the store if the disk fails on the note', (_, work) =>
  together(async (start) => {
    const first = await start();
    await first.act(put('a'));
    await first.act(({ env }) => env.close());
    const { process, act } = await start();
    refuseNote(process, new Error('EIO'));
    await act(({ env }) => expect(work(env)).rejects.toMatchObject({ code: 'DB_RUNRECOVERY' }));
  }),
);

test('an owner that fails in a backup does not take the files that the next has deleted for damage', () =>
  together(async (start) => {
    const [owner, next] = [await start(), await start()];
    await owner.act(put('a'));
    await owner.act(({ env }) => env.compact());
    const backedUp = owner.act(async ({ env, backend }) => {
      const send = async (forward) => {
        backend.router.parts.slices.fail(new Error('EIO'));
        await pause(5000);
        return forward();
      };
      owner.process.bug = {
        send: (method, args, forward) => (method === 'stepCopy' ? send(() => forward(method, args)) : undefined),
      };
      await expect(env.backup(`${BACKUPS}/0`)).rejects.toMatchObject({ code: 'DB_RUNRECOVERY' });
    });
    await pause(1000);
    await next.act(async ({ env }) => {
      await env.removeDatabase('notes');
      await env.compact();
    });
    await backedUp;
  }));
