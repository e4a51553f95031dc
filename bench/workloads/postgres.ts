/** Workloads that compare slicedb's PostgreSQL backend with plain tables on the same server. */
import assert from 'node:assert/strict';
import { dataSet } from '../data/inventory.ts';
import type { Engine, Options } from '../engines/index.ts';
import { formatCount } from '../report/numbers.ts';
import { postgresVersion, query, startServers } from '../run/postgres-servers.ts';
import type { Expected, Runner } from '../run/runner.ts';
import type { Timing } from '../trials/timing.ts';
import type { Run, Size, Workload } from './workload.ts';

interface OnServers extends Engine {
  servers: number;
  /** Server settings to use in addition to `SETTINGS`. */
  settings?: Record<string, string>;
}

/** Each value is spelled as `current_setting()` returns it, so that it can be read back and compared. */
const SETTINGS = {
  fsync: 'on',
  synchronous_commit: 'on',
  full_page_writes: 'on',
  shared_buffers: '512MB',
  maintenance_work_mem: '256MB',
  max_wal_size: '4GB',
};

const onServers = (servers: number, name: string): OnServers => ({ name, module: 'slicedb-postgres', servers });
const plain = (name: string, options: Options): OnServers => ({
  name,
  peer: 'postgresql',
  module: 'plain-postgres',
  servers: 1,
  options,
});

const describePool = (connections: number): string =>
  connections === 1 ? 'one connection' : `a pool of ${connections}`;

async function assertSettings(url: string, settings: Record<string, string>): Promise<void> {
  const columns = Object.keys(settings).map((name) => `current_setting('${name}') AS ${name}`);
  assert.deepEqual(await query(url, `SELECT ${columns}`), [settings]);
}

/** Runs `work` on new servers and checks the result. No run then pays for another run's checkpoint or vacuum. */
async function onNewServers(
  runner: Runner,
  engine: OnServers,
  expected: Expected,
  work: (urls: string[]) => Promise<Pick<Timing, 'seconds'>>,
): Promise<Omit<Run, 'value'> & { seconds: number }> {
  const settings = { ...SETTINGS, ...engine.settings };
  const { urls, stop } = await startServers(engine.servers, settings);
  try {
    for (const url of urls) await assertSettings(url, settings);
    await runner.trial(engine, urls, 'addVendors');
    const result = await work(urls);
    await runner.check(engine, urls, expected);
    let diskBytes = 0;
    for (const url of urls)
      diskBytes += Number((await query(url, 'SELECT pg_database_size(current_database()) n'))[0].n);
    // The main thread's share is left out, because the client's CPU time does not include the servers' work.
    return { ...result, diskBytes, mainShare: undefined };
  } finally {
    await stop();
  }
}

const plainInserts = (connections: number): OnServers =>
  plain(`plain INSERT, ${describePool(connections)}`, { connections });

function commits(name: string, who: string, count: number, callers: number, peers: OnServers[]): Workload<OnServers> {
  return {
    name,
    title: `PostgreSQL: durable puts from ${who}`,
    unit: '/s',
    cases: [onServers(1, 'slicedb, one server'), onServers(2, 'slicedb, two servers'), ...peers],
    async run(runner, engine) {
      const data = dataSet(count);
      const insert = (urls: string[]) => runner.trial(engine, urls, 'insert', { data, from: 0, count, callers });
      const result = await onNewServers(runner, engine, { data }, insert);
      return { ...result, value: count / result.seconds };
    },
    baselines: peers.map((peer) => peer.name),
  };
}

/** Puts from several processes. `commit_delay` slows each WAL sync, so that syncs limit the rate instead of the CPU. */
function fromProcesses(name: string, servers: number, each: number): Workload<OnServers & { processes: number }> {
  const settings = { commit_delay: '5000', commit_siblings: '0' };
  const engine = (processes: number, label: string) => ({ ...onServers(servers, label), settings, processes });
  return {
    name,
    title: `PostgreSQL: puts from eight processes and from one, on ${servers === 1 ? 'one server' : 'two servers'}`,
    unit: '/s',
    cases: [engine(8, 'eight processes'), engine(1, 'one process')],
    async run(runner, { processes, ...who }) {
      const data = dataSet(processes * each);
      const parts = Array.from({ length: processes }, (_, at) => ({
        data,
        from: at * each,
        count: each,
        callers: 1,
        first: at === 0,
      }));
      const insert = async (urls: string[]): Promise<{ seconds: number }> => {
        const timings = await runner.together(who, urls, 'insertTogether', parts);
        return { seconds: Math.max(...timings.map(({ seconds }) => seconds)) };
      };
      const result = await onNewServers(runner, who, { data }, insert);
      return { ...result, value: data.rows / result.seconds };
    },
    baselines: ['one process'],
  };
}

export function postgresWorkloads(size: Size): Workload<OnServers>[] {
  const data = dataSet(size(500_000));
  const [indexed, afterwards] = [plain('plain COPY', {}), plain('COPY, then indexes', { indexAfterwards: true })];
  const load: Workload<OnServers> = {
    name: 'pg-load',
    title: `PostgreSQL: load ${formatCount(data.rows)} CSV rows`,
    unit: 's',
    cases: [onServers(1, 'slicedb, one server'), onServers(2, 'slicedb, two servers'), indexed, afterwards],
    async run(runner, engine) {
      const loadFile = (urls: string[]) => runner.trial(engine, urls, 'loadFile', { file: runner.csv(data) });
      const result = await onNewServers(runner, engine, { data }, loadFile);
      return { ...result, value: result.seconds };
    },
    baselines: [indexed.name, afterwards.name],
  };
  const batched = plain('batched INSERT', { connections: 1, batched: true });
  const workloads = [
    load,
    commits('pg-put-64', '64 callers', size(40_000), 64, [plainInserts(10), plainInserts(64), batched]),
    commits('pg-put-1', 'one caller', size(1500), 1, [plainInserts(1)]),
    fromProcesses('pg-processes', 1, size(800)),
    fromProcesses('pg-processes-2', 2, size(150)),
  ];
  const skipReason = () => !postgresVersion() && 'needs an installed PostgreSQL';
  return workloads.map((workload) => ({ ...workload, skipReason }));
}
