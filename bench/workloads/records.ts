import {
  betterSqlite,
  type Contestant,
  classicLevel,
  type Entrant,
  lmdb,
  slicedb,
  variant,
} from '../contestants/index.ts';
import { type DataSet, dataSet } from '../data/inventory.ts';
import { MIXES, planYcsb } from '../data/ycsb.ts';
import { formatCount } from '../report/numbers.ts';
import type { Arena, Outcome, TrialResult } from '../run/arena.ts';
import type { InputOf, TrialName } from '../trials/index.ts';
import type { Timing } from '../trials/timing.ts';
import { against, FASTEST_PEER, type Target } from './targets.ts';
import type { Run, Size, Workload } from './workload.ts';

const LIBRARIES = [slicedb, betterSqlite, lmdb, classicLevel];
const CALLERS = 64;
const YCSB_STEPS: Record<string, number> = { a: 60_000, b: 200_000, c: 200_000, e: 10_000 };

type TimedSteps = (arena: Arena, contestant: Contestant, count: number) => Promise<Timing>;

/** Runs a trial on a copy of the loaded store, and checks what it leaves. */
async function write<Name extends TrialName>(
  arena: Arena,
  contestant: Contestant,
  trial: Name,
  input: InputOf<Name> & { data: DataSet; count: number },
  outcome: Omit<Outcome, 'data'> = { rows: input.data.rows + input.count },
): Promise<TrialResult<Name> & { diskBytes: number }> {
  const folder = await arena.loadedStore(contestant, input.data);
  const result = await arena.trial(contestant, folder, trial, input);
  return { ...result, ...(await arena.checkAndRemove(contestant, folder, { data: input.data, ...outcome })) };
}

const read = async <Name extends TrialName>(
  arena: Arena,
  contestant: Contestant,
  trial: Name,
  input: InputOf<Name> & { data: DataSet },
): Promise<TrialResult<Name>> => arena.trial(contestant, await arena.sharedStore(contestant, input.data), trial, input);

/** A workload of all the libraries, in steps a second. */
const rate = (name: string, title: string, count: number, run: TimedSteps, targets: Target[]): Workload => ({
  name,
  title,
  unit: '/s',
  contestants: LIBRARIES,
  async run(arena, contestant) {
    const result = await run(arena, contestant, count);
    return { ...result, value: count / result.seconds };
  },
  targets,
});

function writeWorkloads(size: Size, data: DataSet): Workload[] {
  const inserts =
    (callers: number): TimedSteps =>
    (arena, contestant, count) =>
      write(arena, contestant, 'insert', { data, count, callers });
  const into = `into ${formatCount(data.rows)} records`;
  const concurrent = rate('put-64', `Durable puts from ${CALLERS} callers ${into}`, size(64_000), inserts(CALLERS), [
    against('better-sqlite3', 3),
    against('classic-level'),
  ]);
  return [
    { ...concurrent, projected: true },
    rate('put-1', `One awaited durable put at a time ${into}`, size(8000), inserts(1), [
      against('better-sqlite3', 0.8),
    ]),
  ];
}

function readWorkloads(size: Size, data: DataSet): Workload[] {
  const reads =
    (trial: 'get' | 'lookUp' | 'scan'): TimedSteps =>
    (arena, contestant, count) =>
      read(arena, contestant, trial, { data, count });
  const ahead = [against('better-sqlite3', 1)];
  return [
    rate('get', 'getSync of random keys', size(300_000), reads('get'), [
      against('better-sqlite3', 3),
      against('lmdb', 0.6),
    ]),
    rate('lookup', 'Index look-ups of about 20 records each', size(10_000), reads('lookUp'), ahead),
    rate('scan', `Ordered scan of ${formatCount(data.rows)} records`, data.rows, reads('scan'), ahead),
  ];
}

const ycsbWorkloads = (size: Size, data: DataSet): Workload[] =>
  Object.entries(MIXES).map(([mix, { about, writes }]) => {
    function run(arena: Arena, contestant: Contestant, count: number): Promise<Timing> {
      const input = { data, mix, count, callers: CALLERS };
      if (writes === 0) return read(arena, contestant, 'ycsb', input);
      return write(arena, contestant, 'ycsb', input, planYcsb(mix, data, count));
    }
    return rate(`ycsb-${mix}`, `YCSB ${mix.toUpperCase()}: ${about}`, size(YCSB_STEPS[mix]), run, [
      against(FASTEST_PEER),
    ]);
  });

const crossSlice = (count: number): Workload<Contestant & { crossSlice: boolean }> => ({
  name: 'cross-slice',
  title: 'A commit of two puts on two slices and on one',
  unit: 'ms',
  contestants: [true, false].map((crossSlice) => ({
    ...variant(slicedb, crossSlice ? 'two slices' : 'one slice', { slices: 2 }),
    crossSlice,
  })),
  async run(arena, contestant) {
    const input = { count, crossSlice: contestant.crossSlice };
    const result = await arena.trial(contestant, await arena.emptyStore(contestant), 'commitPairs', input);
    return { ...result, value: (result.seconds * 1000) / count };
  },
  targets: [against('one slice')],
});

function latency(size: Size, data: DataSet): Workload<Entrant & { run(arena: Arena): Promise<Run> }> {
  const loaded = dataSet(size(2_000_000));
  const inserts = (count: number, callers: number) => (arena: Arena) =>
    write(arena, slicedb, 'insertLatency', { data, count, callers });
  async function duringLoad(arena: Arena): Promise<Run> {
    const folder = await arena.emptyStore(slicedb);
    const result = await arena.trial(slicedb, folder, 'loadLatency', { csv: arena.csv(loaded) });
    return { ...result, ...(await arena.checkAndRemove(slicedb, folder, { data: loaded })) };
  }
  return {
    name: 'latency',
    title: 'The 99th percentile of commit latency',
    unit: 'ms',
    contestants: [
      { name: 'one caller', run: inserts(size(3000), 1) },
      { name: `${CALLERS} callers, through checkpoints`, run: inserts(size(150_000), CALLERS) },
      { name: `one caller, during a load of ${formatCount(loaded.rows)} rows`, run: duringLoad },
    ],
    run: (arena, contestant) => contestant.run(arena),
  };
}

const opening = (data: DataSet): Workload => ({
  name: 'open',
  title: `Open ${formatCount(data.rows)} records and read one`,
  unit: 'ms',
  contestants: LIBRARIES,
  async run(arena, contestant) {
    const result = await read(arena, contestant, 'openAndGet', { data });
    return { ...result, value: result.seconds * 1000 };
  },
});

export function recordWorkloads(size: Size): Workload<Entrant>[] {
  const data = dataSet(size(500_000));
  return [
    ...writeWorkloads(size, data),
    ...readWorkloads(size, data),
    ...ycsbWorkloads(size, data),
    crossSlice(size(3000)),
    latency(size, data),
    opening(data),
  ];
}
