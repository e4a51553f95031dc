/** Workloads in which several processes share one store. */
import { availableParallelism } from 'node:os';
import type { DataSet } from '../data/inventory.ts';
import { betterSqlite, type Engine, slicedb, variant } from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import type { Run, Size, Workload } from './workload.ts';

/** An engine run in several processes. `counts` has the number of keys that each reads, starting with the owner. */
type Readers = Engine & { counts: number[] };

const WRITERS = 4;
const CALLERS_EACH = 16;

const shared = (engine: Engine, name = engine.name): Engine => variant(engine, name, { shared: true });

const readers = (name: string, counts: number[]): Readers => ({ ...shared(slicedb, name), counts });

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** Combines the processes' results. Each times until all have finished, so the longest time is the total. */
function combinedRate(count: number, parts: { seconds: number; peakBytes?: number }[]): Run {
  const seconds = Math.max(...parts.map((part) => part.seconds));
  return { value: count / seconds, seconds, peakBytes: sum(parts.map(({ peakBytes = 0 }) => peakBytes)) };
}

const gets =
  (data: DataSet): Workload<Readers>['run'] =>
  async (runner, engine) => {
    const parts = engine.counts.map((count, at) => ({ data, count, first: at === 0 }));
    const folder = await runner.templateStore(engine, data);
    return combinedRate(sum(engine.counts), await runner.together(engine, folder, 'getTogether', parts));
  };

const twoReaders = (data: DataSet, count: number): Workload<Readers> => ({
  name: 'shared-get',
  title: 'getSync in two processes at once and in one',
  unit: '/s',
  cases: [readers('two processes', [count, count]), readers('one process', [count])],
  run: gets(data),
  baselines: ['one process'],
  skipReason: () => availableParallelism() < 2 && 'needs two cores',
});

const clientReader = (data: DataSet, count: number): Workload<Readers> => ({
  name: 'shared-get-joined',
  title: 'getSync in a client and in the owner',
  unit: '/s',
  cases: [readers('a client', [0, count]), readers('the owner', [count, 0])],
  run: gets(data),
  baselines: ['the owner'],
});

function puts(data: DataSet, each: number): Workload {
  const count = each * WRITERS;
  const parts = Array.from({ length: WRITERS }, (_, at) => ({
    data,
    from: data.rows + at * each,
    count: each,
    callers: CALLERS_EACH,
    first: at === 0,
  }));
  return {
    name: 'shared-put',
    title: `${formatCount(count)} durable puts from ${WRITERS} processes with ${CALLERS_EACH} callers each`,
    unit: '/s',
    cases: [shared(slicedb), shared(betterSqlite)],
    async run(runner, engine) {
      const folder = await runner.loadedStore(engine, data);
      const run = combinedRate(count, await runner.together(engine, folder, 'insertTogether', parts));
      return { ...run, ...(await runner.checkAndRemove(engine, folder, { data, rows: data.rows + count })) };
    },
    baselines: [betterSqlite.name],
  };
}

export function sharingWorkloads(size: Size, data: DataSet): Workload[] {
  const count = size(600_000);
  return [twoReaders(data, count), clientReader(data, count), puts(data, size(50_000))];
}
