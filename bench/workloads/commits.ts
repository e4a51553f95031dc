import { betterSqlite, type Contestant, classicLevel, type Entrant, slicedb, variant } from '../contestants/index.ts';
import { type DataSet, dataSet } from '../data/inventory.ts';
import { formatCount } from '../report/numbers.ts';
import type { Arena } from '../run/arena.ts';
import { CALLERS, LIBRARIES, rate, write } from './loaded-store.ts';
import { against, bytesPerPutWithin, valueWithin } from './targets.ts';
import type { Run, Size, Workload } from './workload.ts';

const puts =
  (data: DataSet, count: number, callers: number): Workload['run'] =>
  async (arena, contestant) => {
    const result = await write(arena, contestant, 'insert', { data, count, callers }, { rows: data.rows + count });
    return { ...rate(count, result), bytesPerPut: result.writtenBytes && result.writtenBytes / count };
  };

const concurrentPuts = (name: string, data: DataSet, count: number, contestants: Contestant[]): Workload => ({
  name,
  projected: true,
  title: `${formatCount(count)} durable puts from ${CALLERS} callers into ${formatCount(data.rows)} records`,
  unit: '/s',
  contestants,
  run: puts(data, count, CALLERS),
  targets: [against(classicLevel.name, 1), bytesPerPutWithin(1000), against(betterSqlite.name)],
});

const lonePuts = (data: DataSet, count: number): Workload => ({
  name: 'put-1',
  title: `One awaited durable put at a time into ${formatCount(data.rows)} records`,
  unit: '/s',
  contestants: LIBRARIES,
  run: puts(data, count, 1),
  targets: [against(betterSqlite.name, 0.53)],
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
    write(arena, slicedb, 'insertLatency', { data, count, callers }, { rows: data.rows + count });
  async function duringLoad(arena: Arena): Promise<Run> {
    const folder = await arena.emptyStore(slicedb);
    const result = await arena.trial(slicedb, folder, 'loadLatency', { csv: arena.csv(loaded) });
    return { ...result, ...(await arena.checkAndRemove(slicedb, folder, { data: loaded })) };
  }
  const besideLoad = { name: `one caller, during a load of ${formatCount(loaded.rows)} rows`, run: duringLoad };
  return {
    name: 'latency',
    title: 'The 99th percentile of commit latency',
    unit: 'ms',
    contestants: [
      { name: 'one caller', run: inserts(size(3000), 1) },
      { name: `${CALLERS} callers, through checkpoints`, run: inserts(size(150_000), CALLERS) },
      besideLoad,
    ],
    run: (arena, contestant) => contestant.run(arena),
    targets: [valueWithin(besideLoad.name, 47)],
  };
}

export function commitWorkloads(size: Size, data: DataSet): Workload<Entrant>[] {
  // Enough that several checkpoints and a compaction are paid for.
  const count = size(300_000);
  return [
    concurrentPuts('put-64', data, count, LIBRARIES),
    concurrentPuts('put-64-large', dataSet(size(5_000_000)), count, [slicedb, classicLevel]),
    lonePuts(data, size(8000)),
    crossSlice(size(3000)),
    latency(size, data),
  ];
}
