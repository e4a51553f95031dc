// Scripted faults and interleavings of several processes that a few dozen random seeds are unlikely to produce.
import { DbError, prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING } from '@slicedb/slice-router';
import { expect, test } from 'vitest';
import { Random } from './random.js';
import { BACKUPS, HOME, Machine, WATERMARK } from './simulator/machine.js';
import { PeerProcess } from './simulator/peer-process.js';
import { Process } from './simulator/process.js';
import { LockRegistry } from './simulator/transport.js';
import { SCHEMA } from './workload/schema.js';
import { pause } from './workload/session.js';

const WHOLE_STORE = { reads: [], written: [], width: 'store' };

/**
 * Runs `script(start)` on a new machine. `start()` opens the shared store in a new process and returns { process, act
 * }. `act(work)` runs `work` in that process, and resolves when the work ends or the process dies.
 */
async function withProcesses(script) {
  await prepareHashing();
  const [machine, locks] = [new Machine(new Random(1), {}), new LockRegistry()];
  const driver = new Process(machine);
  const processes = [];
  machine.install(HOME);
  machine.install(BACKUPS);
  const start = async ({ readOnly = false, ...tuning } = {}) => {
    const process = new PeerProcess(driver, locks, `process-${processes.length}`, {});
    const options = { defaultSlices: 2, create: true, readOnly, sync: true };
    let opened;
    processes.push(process);
    await process.start(async () => {
      opened = await process.join({ ...options, tuning: { ...DEFAULT_TUNING, readLease: 0, ...tuning } });
    });
    return { process, act: (work) => process.start(() => work(opened)) };
  };
  await driver.run(async () => {
    await script(start);
    for (const { faults, inputs } of processes) {
      faults.die();
      inputs.remove();
    }
  });
}

/** Makes every write to a new watermark file in this process store its first 512 bytes and then throw `error`. */
function failWatermarkWrite({ disk }, error = new DbError('ENOSPC', 'There is no room.')) {
  const { open } = disk;
  disk.open = (path, mode) => {
    const file = open.call(disk, path, mode);
    if (mode !== 'create' || !path.endsWith(WATERMARK)) return file;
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

test('a replica moves on from a watermark that a full disk left half written', () =>
  withProcesses(async (start) => {
    const first = await start();
    await first.act(put('a'));
    const [second, third, replica] = [await start(), await start(), await start({ readOnly: true })];
    first.process.faults.die();
    failWatermarkWrite(second.process);
    await second.act((opened) => expect(put('b')(opened)).rejects.toThrow('no room'));
    await third.act(put('c'));
    await replica.act(async ({ env }) =>
      expect(await (await env.database('notes')).keys().toArray()).toEqual(['a', 'c']),
    );
  }));

test('a client that closes while waiting for a priority lease does not look for a new owner', () =>
  withProcesses(async (start) => {
    const [owner, other] = [await start(), await start()];
    await owner.act(({ backend }) => backend.acquireLease(1000, WHOLE_STORE));
    await other.act(async ({ env, backend }) => {
      const lease = backend.acquireLease(1000, WHOLE_STORE).catch((error) => error);
      await env.close();
      expect((await lease).code).toBe('EINVAL');
    });
    other.process.checkReleased();
  }));

test('a reslice does not report a full disk if the owner switched layouts before it died', () =>
  withProcesses(async (start) => {
    const [owner, other] = [await start(), await start()];
    await owner.act(put('a'));
    owner.process.bug = { send: (method) => void (method === 'correctSizes' && owner.process.faults.die()) };
    failWatermarkWrite(other.process);
    await other.act(async ({ env }) => {
      await env.reslice(3);
      expect(env.sliceCount).toBe(3);
    });
    expect(owner.process.faults.dead).toBe(true);
  }));

test('a queue number that a large commit has appended and consumed is not used again', () =>
  withProcesses(async (start) => {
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

test('loadFile rejects with DB_RUNRECOVERY if the owner fails while reading the file', () =>
  withProcesses(async (start) => {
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
      const loaded = db.loadFile(process.paths.inputFile('id,n\na,1\n'), {
        key: 'id',
        types: { id: 'text', n: 'number' },
      });
      await expect(loaded).rejects.toMatchObject({ code: 'DB_RUNRECOVERY' });
    });
  }));

test.each([
  ['load', async (env) => (await env.database('notes')).load([['b', 1]])],
  ['reslice', (env) => env.reslice(3)],
])('a %s fails the store if writing the watermark fails', (_, work) =>
  withProcesses(async (start) => {
    const first = await start();
    await first.act(put('a'));
    await first.act(({ env }) => env.close());
    const { process, act } = await start();
    failWatermarkWrite(process, new Error('EIO'));
    await act(({ env }) => expect(work(env)).rejects.toMatchObject({ code: 'DB_RUNRECOVERY' }));
  }),
);

test('an owner that fails during a backup does not report files deleted by the next owner as damage', () =>
  withProcesses(async (start) => {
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
