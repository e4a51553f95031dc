/** Several processes on one store. */
import { availableParallelism } from 'node:os';
import { betterSqlite, type Contestant, slicedb, variant } from '../contestants/index.ts';
import type { DataSet } from '../data/inventory.ts';
import { formatCount } from '../report/numbers.ts';
import { against, SHARING_GOALS } from './targets.ts';
import type { Run, Size, Workload } from './workload.ts';

/** How many keys each of its processes reads. The first is the owner. */
type Readers = Contestant & { counts: number[] };

const WRITERS = 4;
const CALLERS_EACH = 16;

const shared = (contestant: Contestant, name = contestant.name): Contestant =>
  variant(contestant, name, { shared: true });

const readers = (name: string, counts: number[]): Readers => ({ ...shared(slicedb, name), counts });

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

const lacksSockets = (): string | false => process.platform === 'win32' && 'needs Unix sockets';

/** Each process has timed the whole. The longest is that of the one that started first. */
function jointRate(count: number, parts: { seconds: number; peakBytes?: number }[]): Run {
  const seconds = Math.max(...parts.map((part) => part.seconds));
  return { value: count / seconds, seconds, peakBytes: sum(parts.map(({ peakBytes = 0 }) => peakBytes)) };
}

const gets =
  (data: DataSet): Workload<Readers>['run'] =>
  async (arena, contestant) => {
    const parts = contestant.counts.map((count, at) => ({ data, count, first: at === 0 }));
    const folder = await arena.sharedStore(contestant, data);
    return jointRate(sum(contestant.counts), await arena.together(contestant, folder, 'getTogether', parts));
  };

const twoReaders = (data: DataSet, count: number): Workload<Readers> => ({
  name: 'shared-get',
  title: 'getSync in two processes at once and in one',
  unit: '/s',
  contestants: [readers('two processes', [count, count]), readers('one process', [count])],
  run: gets(data),
  targets: [against('one process', SHARING_GOALS.twoReaders)],
  obstacle: () => lacksSockets() || (availableParallelism() < 2 && 'needs two cores'),
});

const joinedReader = (data: DataSet, count: number): Workload<Readers> => ({
  name: 'shared-get-joined',
  title: 'getSync in a joined process and in the owner',
  unit: '/s',
  contestants: [readers('a joined process', [0, count]), readers('the owner', [count, 0])],
  run: gets(data),
  targets: [against('the owner', SHARING_GOALS.joinedReader)],
  obstacle: lacksSockets,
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
    contestants: [shared(slicedb), shared(betterSqlite)],
    async run(arena, contestant) {
      const folder = await arena.loadedStore(contestant, data);
      const run = jointRate(count, await arena.together(contestant, folder, 'insertTogether', parts));
      return { ...run, ...(await arena.checkAndRemove(contestant, folder, { data, rows: data.rows + count })) };
    },
    targets: [against(betterSqlite.name, SHARING_GOALS.puts)],
    obstacle: lacksSockets,
  };
}

export function sharingWorkloads(size: Size, data: DataSet): Workload[] {
  const count = size(600_000);
  return [twoReaders(data, count), joinedReader(data, count), puts(data, size(50_000))];
}
