import type { DataSet } from '../data/inventory.ts';
import { betterSqlite, type Engine, lmdb, slicedb, variant } from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import type { Runner } from '../run/runner.ts';
import type { ReadKind } from '../trials/prepared-reads.ts';
import { CALLERS, LIBRARIES, rate, read, write } from './loaded-store.ts';
import type { Size, Workload } from './workload.ts';

interface Plan {
  data: DataSet;
  counts: Record<ReadKind, number>;
  overwrites: number;
}

const KINDS: ReadKind[] = ['get', 'lookup', 'scan'];
const LABELS: Record<ReadKind, string> = { get: 'getSync', lookup: 'Index lookups', scan: 'Ordered scan' };
/** In the small-cache workloads, the records are this many times as large as the block cache. */
const DATA_PER_CACHE = 10;

/** Reads a store that has only been loaded. */
function fresh(kind: ReadKind, { data, counts }: Plan): Workload {
  const count = counts[kind];
  const what = { get: 'random keys', lookup: 'about 20 records each', scan: `${formatCount(data.rows)} records` };
  return {
    name: kind,
    title: `${LABELS[kind]} of ${what[kind]}`,
    unit: '/s',
    cases: LIBRARIES,
    run: async (runner, engine) => rate(count, await read(runner, engine, 'read', { data, kind, count })),
    baselines: kind === 'get' ? [betterSqlite.name, lmdb.name] : [betterSqlite.name],
  };
}

/** Reads after many overwrites. The overwrites are slow, so one memoized run times all three kinds of read. */
function overwritten(kind: ReadKind, plan: Plan): Workload {
  const untouched = variant(slicedb, 'a fresh store', {});
  const input = { ...plan, callers: CALLERS };
  const readAll = (runner: Runner, engine: Engine) =>
    engine === untouched
      ? read(runner, engine, 'readOverwritten', { ...input, overwrites: 0 })
      : write(runner, engine, 'readOverwritten', input, { overwrites: plan.overwrites });
  return {
    name: `${kind}-overwritten`,
    title: `${LABELS[kind]} after ${formatCount(plan.overwrites)} overwrites`,
    unit: '/s',
    cases: [variant(slicedb, 'after the overwrites', {}), untouched],
    async run(runner, engine, repetition) {
      const all = await runner.memoize(['overwritten', plan, engine.name, repetition], () => readAll(runner, engine));
      return rate(plan.counts[kind], { ...all, ...all[kind] });
    },
    baselines: [untouched.name],
  };
}

async function withSmallCache(runner: Runner, data: DataSet): Promise<Engine> {
  const measure = async () => runner.trial(slicedb, await runner.templateStore(slicedb, data), 'recordBytes');
  const { bytes } = await runner.memoize(['record bytes', data], measure);
  return variant(slicedb, slicedb.name, { cacheSize: Math.floor(bytes / DATA_PER_CACHE) });
}

/** Reads with a small slicedb block cache. The peers are not limited: they still map their whole files. */
function smallCache(kind: ReadKind, plan: Plan): Workload {
  const { run } = fresh(kind, plan);
  return {
    name: `${kind}-small-cache`,
    title: `${LABELS[kind]} with a cache of a tenth of the data`,
    unit: '/s',
    cases: [slicedb, betterSqlite, lmdb],
    run: async (runner, engine, repetition) =>
      run(runner, engine.peer ? engine : await withSmallCache(runner, plan.data), repetition),
    baselines: [betterSqlite.name],
  };
}

const openAndGet = (data: DataSet): Workload => ({
  name: 'open',
  title: `Open ${formatCount(data.rows)} records and read one`,
  unit: 'ms',
  cases: LIBRARIES,
  async run(runner, engine) {
    const result = await read(runner, engine, 'openAndGet', { data });
    return { ...result, value: result.seconds * 1000 };
  },
  baselines: [betterSqlite.name],
});

export function readWorkloads(size: Size, data: DataSet): Workload[] {
  const counts = { get: size(300_000), lookup: size(10_000), scan: data.rows };
  const plan = { data, counts, overwrites: size(500_000) };
  const reads = [fresh, overwritten, smallCache].flatMap((workload) => KINDS.map((kind) => workload(kind, plan)));
  return [...reads, openAndGet(data)];
}
