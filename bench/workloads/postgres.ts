import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Contestant, Options } from '../contestants/index.ts';
import { dataSet } from '../data/inventory.ts';
import { ROOT } from '../paths.ts';
import { formatCount } from '../report/numbers.ts';
import type { Arena, Outcome } from '../run/arena.ts';
import type { Timing } from '../trials/timing.ts';
import { against } from './targets.ts';
import type { Run, Size, Workload } from './workload.ts';

interface OnServers extends Contestant {
  servers: number;
  /** More of PostgreSQL's. */
  settings?: Record<string, string>;
}

/** What is used of the tests' servers, which are JavaScript and lie outside this build. */
interface ServerSupport {
  query(url: string, sql: string): Promise<Record<string, string>[]>;
  startServers(count: number, settings: Record<string, string>): Promise<{ urls: string[]; stop(): Promise<void> }>;
}

const SERVER_SUPPORT = pathToFileURL(join(ROOT, 'test/support/postgres-servers.js')).href;
const SETTINGS = { shared_buffers: '512MB', maintenance_work_mem: '256MB', max_wal_size: '4GB' };

const onServers = (servers: number, name: string): OnServers => ({ name, module: 'slicedb-postgres', servers });
const plain = (name: string, options: Options): OnServers => ({
  name,
  peer: 'postgresql',
  module: 'plain-postgres',
  servers: 1,
  options,
});

const counted = (connections: number): string => (connections === 1 ? 'one connection' : `a pool of ${connections}`);

/** Each run has new servers, so that none inherits another's checkpoint or vacuum. */
async function onNewServers(
  arena: Arena,
  contestant: OnServers,
  outcome: Outcome,
  work: (urls: string[]) => Promise<Pick<Timing, 'seconds'>>,
): Promise<Omit<Run, 'value'> & { seconds: number }> {
  const { query, startServers }: ServerSupport = await import(SERVER_SUPPORT);
  const { urls, stop } = await startServers(contestant.servers, { ...SETTINGS, ...contestant.settings });
  try {
    await arena.trial(contestant, urls, 'addVendors');
    const result = await work(urls);
    await arena.check(contestant, urls, outcome);
    let diskBytes = 0;
    for (const url of urls)
      diskBytes += Number((await query(url, 'SELECT pg_database_size(current_database()) n'))[0].n);
    // The servers' CPU time is not in the client's, so a share of that would mislead.
    return { ...result, diskBytes, mainShare: undefined };
  } finally {
    await stop();
  }
}

const commits = (
  name: string,
  who: string,
  count: number,
  callers: number,
  pools: number[],
  times?: number,
): Workload<OnServers> => {
  const rivals = pools.map((connections) => plain(`plain INSERT, ${counted(connections)}`, { connections }));
  return {
    name,
    title: `PostgreSQL: durable puts from ${who}`,
    unit: '/s',
    contestants: [onServers(1, 'slicedb, one server'), onServers(2, 'slicedb, two servers'), ...rivals],
    async run(arena, contestant) {
      const data = dataSet(count);
      const insert = (urls: string[]) => arena.trial(contestant, urls, 'insert', { data, from: 0, count, callers });
      const result = await onNewServers(arena, contestant, { data }, insert);
      return { ...result, value: count / result.seconds };
    },
    targets: rivals.map((rival) => against(rival.name, times)),
  };
};

/** With flushes so slow that waiting for them is the limit, and not the cores. */
function fromProcesses(name: string, servers: number, each: number): Workload<OnServers & { processes: number }> {
  const settings = { commit_delay: '5000', commit_siblings: '0' };
  const contestant = (processes: number, label: string) => ({ ...onServers(servers, label), settings, processes });
  return {
    name,
    title: `PostgreSQL: puts from eight processes and from one, on ${servers === 1 ? 'one server' : 'two servers'}`,
    unit: '/s',
    contestants: [contestant(8, 'eight processes'), contestant(1, 'one process')],
    async run(arena, { processes, ...who }) {
      const data = dataSet(processes * each);
      const parts = Array.from({ length: processes }, (_, at) => ({
        data,
        from: at * each,
        count: each,
        callers: 1,
        first: at === 0,
      }));
      const insert = async (urls: string[]): Promise<{ seconds: number }> => {
        const timings = await arena.together(who, urls, 'insertTogether', parts);
        return { seconds: Math.max(...timings.map(({ seconds }) => seconds)) };
      };
      const result = await onNewServers(arena, who, { data }, insert);
      return { ...result, value: data.rows / result.seconds };
    },
    targets: [against('one process', 3)],
  };
}

export function postgresWorkloads(size: Size): Workload<OnServers>[] {
  const data = dataSet(size(500_000));
  const [indexed, afterwards] = [plain('plain COPY', {}), plain('COPY, then indexes', { indexAfterwards: true })];
  const load: Workload<OnServers> = {
    name: 'pg-load',
    title: `PostgreSQL: load ${formatCount(data.rows)} CSV rows`,
    unit: 's',
    contestants: [onServers(1, 'slicedb, one server'), onServers(2, 'slicedb, two servers'), indexed, afterwards],
    async run(arena, contestant) {
      const loadFile = (urls: string[]) => arena.trial(contestant, urls, 'loadFile', { file: arena.csv(data) });
      const result = await onNewServers(arena, contestant, { data }, loadFile);
      return { ...result, value: result.seconds };
    },
    targets: [against(indexed.name, 1), against(afterwards.name)],
  };
  return [
    load,
    commits('pg-put-64', '64 callers', size(40_000), 64, [10, 64], 1),
    commits('pg-put-1', 'one caller', size(1500), 1, [1]),
    fromProcesses('pg-processes', 1, size(800)),
    fromProcesses('pg-processes-2', 2, size(150)),
  ];
}
