import { availableParallelism } from 'node:os';
import { type DataSet, dataSet } from '../data/inventory.ts';
import { type InvoiceSet, invoiceSet } from '../data/invoices.ts';
import {
  berkeleyDb,
  betterSqliteHeap,
  classicLevel,
  duckdb,
  type Engine,
  invoiceLoaders,
  lmdb,
  slicedb,
  sqliteShell,
  sqliteShellClustered,
  variant,
} from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import { runProcess } from '../run/child-process.ts';
import { sizeOnDisk } from '../run/folders.ts';
import { outputOf } from '../run/peers.ts';
import type { Runner } from '../run/runner.ts';
import { allowedCores } from '../run/usage.ts';
import type { Run, Size, Workload } from './workload.ts';

/** Times a whole process that loads a file into an empty store. */
async function loadFile(runner: Runner, engine: Engine, data: DataSet | InvoiceSet, file: string): Promise<Run> {
  const folder = await runner.emptyStore(engine, data);
  const whole = engine.loadCommand
    ? await runProcess(engine.loadCommand(folder, file), engine.options?.cores)
    : (await runner.trial(engine, folder, 'loadFile', { file })).wholeProcess;
  return { ...whole, value: whole.seconds, ...(await runner.checkAndRemove(engine, folder, { data })) };
}

const loadCsv =
  (data: DataSet | InvoiceSet): Workload['run'] =>
  (runner, engine) =>
    loadFile(runner, engine, data, runner.csv(data));

/** On a two-core machine, `load-cores` and `load-large` need identical long runs, so the runs are memoized. */
const loadLargeCsv =
  (data: DataSet): Workload['run'] =>
  (runner, engine, repetition) => {
    const { slices = runner.slices, cores = availableParallelism() } = engine.options ?? {};
    return runner.memoize(['large load', data, slices, cores, repetition], () =>
      loadCsv(data)(runner, engine, repetition),
    );
  };

/** The runs are memoized, because the peer does the same work in `load-objects` and `load-functions`. */
const loadObjects =
  (data: DataSet): Workload['run'] =>
  (runner, engine, repetition) =>
    runner.memoize(['objects', data, engine.module, engine.options, repetition], async () => {
      const folder = await runner.emptyStore(engine);
      const result = await runner.trial(engine, folder, 'loadObjects', { data });
      return { ...result, value: result.seconds, ...(await runner.checkAndRemove(engine, folder, { data })) };
    });

export function loadWorkloads(size: Size): Workload[] {
  const data = dataSet(size(2_000_000));
  const large = dataSet(data.rows * 10);
  const wide = invoiceSet(size(1_000_000));
  const added = size(200_000);
  const rows = formatCount(data.rows);
  const bySize = [large, data].map((set) => variant(slicedb, `${formatCount(set.rows)} rows`, {}));
  const byCores = [
    variant(slicedb, 'two slices on two cores', { slices: 2, cores: 2 }),
    variant(slicedb, 'one slice on one core', { slices: 1, cores: 1 }),
  ];

  const workloads: Record<string, Omit<Workload, 'name' | 'unit'>> = {
    load: {
      projected: true,
      title: `Load ${rows} CSV rows`,
      cases: [slicedb, sqliteShell, sqliteShellClustered, betterSqliteHeap, duckdb, lmdb, classicLevel, berkeleyDb],
      run: loadCsv(data),
      baselines: [sqliteShell.name, betterSqliteHeap.name, duckdb.name],
    },
    'load-quoted': {
      projected: true,
      title: `Load ${rows} rows, one name in ten quoted and not ASCII`,
      cases: [slicedb, sqliteShell, betterSqliteHeap, duckdb],
      run: loadCsv(dataSet(data.rows, 'quoted')),
      baselines: [sqliteShell.name, duckdb.name],
    },
    'load-wide': {
      projected: true,
      title: `Load ${formatCount(wide.rows)} wide rows, with a compound key`,
      cases: invoiceLoaders,
      run: loadCsv(wide),
      baselines: [sqliteShell.name, duckdb.name],
    },
    'load-skewed': {
      title: `Load ${rows} rows, half of them of one name`,
      cases: [slicedb, sqliteShell],
      run: loadCsv(dataSet(data.rows, 'skewed')),
    },
    'load-cores': {
      title: `Load ${formatCount(large.rows)} rows on two cores and on one`,
      skipReason: () => (allowedCores().length < 2 || !outputOf('taskset', '--version')) && 'needs 2 cores and taskset',
      cases: byCores,
      run: loadLargeCsv(large),
      baselines: [byCores[1].name],
    },
    'load-large': {
      projected: true,
      title: `Load ${formatCount(large.rows)} rows`,
      cases: bySize,
      run: (runner, engine, repetition) =>
        (engine === bySize[0] ? loadLargeCsv(large) : loadCsv(data))(runner, engine, repetition),
      baselines: [bySize[1].name],
      comparesTime: true,
    },
    'load-objects': {
      projected: true,
      title: `Load ${rows} objects`,
      cases: [slicedb, betterSqliteHeap],
      run: loadObjects(data),
      baselines: [betterSqliteHeap.name],
    },
    'load-functions': {
      projected: true,
      title: `Load ${rows} objects, with function key creators`,
      cases: [variant(slicedb, slicedb.name, { functions: true }), betterSqliteHeap],
      run: loadObjects(data),
    },
    'load-jsonl': {
      projected: true,
      title: `Load ${rows} rows of JSON Lines`,
      cases: [slicedb, betterSqliteHeap],
      run: (runner, engine) => loadFile(runner, engine, data, runner.jsonLines(data)),
      baselines: [betterSqliteHeap.name],
    },
    'load-parquet': {
      title: `Load ${rows} rows of Parquet`,
      cases: [slicedb, duckdb],
      run: async (runner, engine) => loadFile(runner, engine, data, await runner.parquet(data)),
      baselines: [duckdb.name],
    },
    'load-more': {
      projected: true,
      title: `Load ${formatCount(added)} rows into ${rows}`,
      cases: [slicedb, betterSqliteHeap],
      async run(runner, engine) {
        const total = data.rows + added;
        const folder = await runner.loadedStore(engine, data);
        const before = sizeOnDisk(folder);
        const result = await runner.trial(engine, folder, 'loadFile', { file: runner.csv(data, data.rows, total) });
        const stored = await runner.checkAndRemove(engine, folder, { data, rows: total });
        return { ...result, value: result.seconds, ...stored, growth: stored.diskBytes / before };
      },
      baselines: [betterSqliteHeap.name],
    },
  };
  return Object.entries(workloads).map(([name, workload]) => ({ name, unit: 's', ...workload }));
}
