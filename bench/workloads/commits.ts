import { type DataSet, dataSet } from '../data/inventory.ts';
import { betterSqlite, type Case, classicLevel, type Engine, slicedb, variant } from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import type { Runner } from '../run/runner.ts';
import { CALLERS, LIBRARIES, rate, write } from './loaded-store.ts';
import type { Run, Size, Workload } from './workload.ts';

const puts =
  (data: DataSet, count: number, callers: number): Workload['run'] =>
  async (runner, engine) => {
    const result = await write(runner, engine, 'insert', { data, count, callers }, { rows: data.rows + count });
    return { ...rate(count, result), bytesPerPut: result.writtenBytes && result.writtenBytes / count };
  };

const concurrentPuts = (name: string, data: DataSet, count: number, cases: Engine[]): Workload => ({
  name,
  projected: true,
  title: `${formatCount(count)} durable puts from ${CALLERS} callers into ${formatCount(data.rows)} records`,
  unit: '/s',
  cases,
  run: puts(data, count, CALLERS),
  baselines: [classicLevel.name, betterSqlite.name],
});

const sequentialPuts = (data: DataSet, count: number): Workload => ({
  name: 'put-1',
  title: `One awaited durable put at a time into ${formatCount(data.rows)} records`,
  unit: '/s',
  cases: LIBRARIES,
  run: puts(data, count, 1),
  baselines: [betterSqlite.name],
});

const crossSlice = (count: number): Workload<Engine & { crossSlice: boolean }> => ({
  name: 'cross-slice',
  title: 'A commit of two puts on two slices and on one',
  unit: 'ms',
  cases: [true, false].map((crossSlice) => ({
    ...variant(slicedb, crossSlice ? 'two slices' : 'one slice', { slices: 2 }),
    crossSlice,
  })),
  async run(runner, engine) {
    const input = { count, crossSlice: engine.crossSlice };
    const result = await runner.trial(engine, await runner.emptyStore(engine), 'commitPairs', input);
    return { ...result, value: (result.seconds * 1000) / count };
  },
  baselines: ['one slice'],
});

export function latencyWorkload(size: Size, data: DataSet): Workload<Case & { run(runner: Runner): Promise<Run> }> {
  const loaded = dataSet(size(2_000_000));
  const inserts = (count: number, callers: number) => (runner: Runner) =>
    write(runner, slicedb, 'insertLatency', { data, count, callers }, { rows: data.rows + count });
  async function duringLoad(runner: Runner): Promise<Run> {
    const folder = await runner.emptyStore(slicedb);
    const result = await runner.trial(slicedb, folder, 'loadLatency', { csv: runner.csv(loaded) });
    return { ...result, ...(await runner.checkAndRemove(slicedb, folder, { data: loaded })) };
  }
  return {
    name: 'latency',
    title: 'The 99th percentile of commit latency',
    unit: 'ms',
    cases: [
      { name: 'one caller', run: inserts(size(3000), 1) },
      { name: `${CALLERS} callers, through flushes`, run: inserts(size(150_000), CALLERS) },
      { name: `one caller, during a load of ${formatCount(loaded.rows)} rows`, run: duringLoad },
    ],
    run: (runner, benchCase) => benchCase.run(runner),
  };
}

export function commitWorkloads(size: Size, data: DataSet): Workload<Case>[] {
  // This many puts cause several memtable flushes and a compaction, so the timing includes their cost.
  const count = size(300_000);
  return [
    concurrentPuts('put-64', data, count, LIBRARIES),
    concurrentPuts('put-64-large', dataSet(size(5_000_000)), count, [slicedb, classicLevel]),
    sequentialPuts(data, size(8000)),
    crossSlice(size(3000)),
  ];
}
