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

/** Each run has new servers, so that none inherits another's checkpoint or vacuum. */
async function onNewServers(
  arena: Arena,
  contestant: OnServers,
  outcome: Outcome,
  work: (urls: string[]) => Promise<Timing>,
): Promise<Omit<Run, 'value'> & { seconds: number }> {
  const { query, startServers }: ServerSupport = await import(SERVER_SUPPORT);
  const { urls, stop } = await startServers(contestant.servers, SETTINGS);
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

const commits = (name: string, who: string, count: number, callers: number): Workload<OnServers> => ({
  name,
  title: `PostgreSQL: durable puts from ${who}`,
  unit: '/s',
  contestants: [onServers(2, 'two servers'), onServers(1, 'one server')],
  async run(arena, contestant) {
    const data = dataSet(count);
    const insert = (urls: string[]) => arena.trial(contestant, urls, 'insert', { data, from: 0, count, callers });
    const result = await onNewServers(arena, contestant, { data }, insert);
    return { ...result, value: count / result.seconds };
  },
  targets: [against('one server')],
});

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
  return [load, commits('pg-put-64', '64 callers', size(10_000), 64), commits('pg-put-1', 'one caller', size(600), 1)];
}
