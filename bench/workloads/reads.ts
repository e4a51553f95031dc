import { betterSqlite, type Contestant, lmdb, slicedb, variant } from '../contestants/index.ts';
import type { DataSet } from '../data/inventory.ts';
import { formatCount } from '../report/numbers.ts';
import type { Arena } from '../run/arena.ts';
import type { ReadKind } from '../trials/readings.ts';
import { CALLERS, LIBRARIES, rate, read, write } from './loaded-store.ts';
import { against, type Target, timeUnder } from './targets.ts';
import type { Size, Workload } from './workload.ts';

interface Plan {
  data: DataSet;
  counts: Record<ReadKind, number>;
  overwrites: number;
}

const KINDS: ReadKind[] = ['get', 'lookup', 'scan'];
const LABELS: Record<ReadKind, string> = { get: 'getSync', lookup: 'Index look-ups', scan: 'Ordered scan' };
const DATA_PER_CACHE = 10;

const FRESH_TARGETS: Record<ReadKind, Target[]> = {
  get: [against(betterSqlite.name, 1.8), against(lmdb.name)],
  lookup: [against(betterSqlite.name, 1.3)],
  scan: [against(betterSqlite.name, 2)],
};

function fresh(kind: ReadKind, { data, counts }: Plan): Workload {
  const count = counts[kind];
  const what = { get: 'random keys', lookup: 'about 20 records each', scan: `${formatCount(data.rows)} records` };
  return {
    name: kind,
    title: `${LABELS[kind]} of ${what[kind]}`,
    unit: '/s',
    contestants: LIBRARIES,
    run: async (arena, contestant) => rate(count, await read(arena, contestant, 'read', { data, kind, count })),
    targets: FRESH_TARGETS[kind],
  };
}

/** The overwrites take far longer than the reads, so one run serves all three kinds. */
function overwritten(kind: ReadKind, plan: Plan): Workload {
  const untouched = variant(slicedb, 'a fresh store', {});
  const input = { ...plan, callers: CALLERS };
  const readAll = (arena: Arena, contestant: Contestant) =>
    contestant === untouched
      ? read(arena, contestant, 'readOverwritten', { ...input, overwrites: 0 })
      : write(arena, contestant, 'readOverwritten', input, { overwrites: plan.overwrites });
  return {
    name: `${kind}-overwritten`,
    title: `${LABELS[kind]} after ${formatCount(plan.overwrites)} overwrites`,
    unit: '/s',
    contestants: [variant(slicedb, 'after the overwrites', {}), untouched],
    async run(arena, contestant, round) {
      const all = await arena.once(['overwritten', plan, contestant.name, round], () => readAll(arena, contestant));
      return rate(plan.counts[kind], { ...all, ...all[kind] });
    },
    targets: [against(untouched.name, 0.6)],
  };
}

async function withSmallCache(arena: Arena, data: DataSet): Promise<Contestant> {
  const measure = async () => arena.trial(slicedb, await arena.sharedStore(slicedb, data), 'recordBytes');
  const { bytes } = await arena.once(['record bytes', data], measure);
  return variant(slicedb, slicedb.name, { cacheSize: Math.floor(bytes / DATA_PER_CACHE) });
}

/** The peers still have all of the data mapped. */
function smallCache(kind: ReadKind, plan: Plan): Workload {
  const { run } = fresh(kind, plan);
  return {
    name: `${kind}-small-cache`,
    title: `${LABELS[kind]} with a cache of a tenth of the data`,
    unit: '/s',
    contestants: [slicedb, betterSqlite, lmdb],
    run: async (arena, contestant, round) =>
      run(arena, contestant.peer ? contestant : await withSmallCache(arena, plan.data), round),
    targets: [against(betterSqlite.name, kind === 'get' ? 0.6 : undefined)],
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
  targets: [timeUnder(betterSqlite.name, 5)],
});

export function readWorkloads(size: Size, data: DataSet): Workload[] {
  const counts = { get: size(300_000), lookup: size(10_000), scan: data.rows };
  const plan = { data, counts, overwrites: size(500_000) };
  const reads = [fresh, overwritten, smallCache].flatMap((workload) => KINDS.map((kind) => workload(kind, plan)));
  return [...reads, opening(data)];
}
