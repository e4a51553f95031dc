import { availableParallelism } from 'node:os';
import {
  berkeleyDb,
  betterSqliteHeap,
  type Contestant,
  classicLevel,
  duckdb,
  invoiceLoaders,
  lmdb,
  slicedb,
  sqliteShell,
  sqliteShellClustered,
  variant,
} from '../contestants/index.ts';
import { type DataSet, dataSet } from '../data/inventory.ts';
import { type InvoiceSet, invoiceSet } from '../data/invoices.ts';
import { formatCount } from '../report/numbers.ts';
import type { Arena } from '../run/arena.ts';
import { runProcess } from '../run/child-process.ts';
import { sizeOnDisk } from '../run/folders.ts';
import { outputOf } from '../run/peers.ts';
import { allowedCores } from '../run/usage.ts';
import { against, coordinatorUnder, growthUnder, memoryWithin, timeWithin } from './targets.ts';
import type { Run, Size, Workload } from './workload.ts';

/** Times a whole process that loads a file into an empty store. */
async function loadFile(arena: Arena, contestant: Contestant, data: DataSet | InvoiceSet, file: string): Promise<Run> {
  const folder = await arena.emptyStore(contestant, data);
  const whole = contestant.loadCommand
    ? await runProcess(contestant.loadCommand(folder, file), contestant.options?.cores)
    : (await arena.trial(contestant, folder, 'loadFile', { file })).wholeProcess;
  return { ...whole, value: whole.seconds, ...(await arena.checkAndRemove(contestant, folder, { data })) };
}

const loadCsv =
  (data: DataSet | InvoiceSet): Workload['run'] =>
  (arena, contestant) =>
    loadFile(arena, contestant, data, arena.csv(data));

/** On a machine of two cores, `load-cores` and `load-large` ask for the same long runs, which are made once. */
const loadLargeCsv =
  (data: DataSet): Workload['run'] =>
  (arena, contestant, round) => {
    const { slices = arena.slices, cores = availableParallelism() } = contestant.options ?? {};
    return arena.once(['large load', data, slices, cores, round], () => loadCsv(data)(arena, contestant, round));
  };

/** The peer's runs serve both kinds of key creator. */
const loadObjects =
  (data: DataSet): Workload['run'] =>
  (arena, contestant, round) =>
    arena.once(['objects', data, contestant.module, contestant.options, round], async () => {
      const folder = await arena.emptyStore(contestant);
      const result = await arena.trial(contestant, folder, 'loadObjects', { data });
      return { ...result, value: result.seconds, ...(await arena.checkAndRemove(contestant, folder, { data })) };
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
      contestants: [
        slicedb,
        sqliteShell,
        sqliteShellClustered,
        betterSqliteHeap,
        duckdb,
        lmdb,
        classicLevel,
        berkeleyDb,
      ],
      run: loadCsv(data),
      targets: [
        against(sqliteShell.name, 3.5),
        against('better-sqlite3', 1.5),
        against(duckdb.name),
        coordinatorUnder(5),
      ],
    },
    'load-quoted': {
      projected: true,
      title: `Load ${rows} rows, one name in ten quoted and not ASCII`,
      contestants: [slicedb, sqliteShell, betterSqliteHeap, duckdb],
      run: loadCsv(dataSet(data.rows, 'quoted')),
      targets: [against(sqliteShell.name, 3), against(duckdb.name)],
    },
    'load-wide': {
      projected: true,
      title: `Load ${formatCount(wide.rows)} wide rows, with a compound key`,
      contestants: invoiceLoaders,
      run: loadCsv(wide),
      targets: [against(sqliteShell.name, 2.5), against(duckdb.name)],
    },
    'load-skewed': {
      title: `Load ${rows} rows, half of them of one name`,
      contestants: [slicedb, sqliteShell],
      run: loadCsv(dataSet(data.rows, 'skewed')),
    },
    'load-cores': {
      title: `Load ${formatCount(large.rows)} rows on two cores and on one`,
      obstacle: () => (allowedCores().length < 2 || !outputOf('taskset', '--version')) && 'needs 2 cores and taskset',
      contestants: byCores,
      run: loadLargeCsv(large),
      targets: [against(byCores[1].name, 1.6)],
    },
    'load-large': {
      projected: true,
      title: `Load ${formatCount(large.rows)} rows`,
      contestants: bySize,
      run: (arena, contestant, round) =>
        (contestant === bySize[0] ? loadLargeCsv(large) : loadCsv(data))(arena, contestant, round),
      targets: [timeWithin(13), memoryWithin(1.5 * 2 ** 30)],
    },
    'load-objects': {
      projected: true,
      title: `Load ${rows} objects`,
      contestants: [slicedb, betterSqliteHeap],
      run: loadObjects(data),
      targets: [against('better-sqlite3', 2)],
    },
    'load-functions': {
      projected: true,
      title: `Load ${rows} objects, with function key creators`,
      contestants: [variant(slicedb, slicedb.name, { functions: true }), betterSqliteHeap],
      run: loadObjects(data),
    },
    'load-jsonl': {
      projected: true,
      title: `Load ${rows} rows of JSON Lines`,
      contestants: [slicedb, betterSqliteHeap],
      run: (arena, contestant) => loadFile(arena, contestant, data, arena.jsonLines(data)),
      targets: [against('better-sqlite3', 2)],
    },
    'load-parquet': {
      title: `Load ${rows} rows of Parquet`,
      contestants: [slicedb, duckdb],
      run: async (arena, contestant) => loadFile(arena, contestant, data, await arena.parquet(data)),
      targets: [against(duckdb.name, 2)],
    },
    'load-more': {
      projected: true,
      title: `Load ${formatCount(added)} rows into ${rows}`,
      contestants: [slicedb, betterSqliteHeap],
      async run(arena, contestant) {
        const total = data.rows + added;
        const folder = await arena.loadedStore(contestant, data);
        const before = sizeOnDisk(folder);
        const result = await arena.trial(contestant, folder, 'loadFile', { file: arena.csv(data, data.rows, total) });
        const stored = await arena.checkAndRemove(contestant, folder, { data, rows: total });
        return { ...result, value: result.seconds, ...stored, growth: stored.diskBytes / before };
      },
      targets: [against('better-sqlite3', 2.8), growthUnder(2)],
    },
  };
  return Object.entries(workloads).map(([name, workload]) => ({ name, unit: 's', ...workload }));
}
