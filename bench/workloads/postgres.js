import { dataSet } from '../data/inventory.js';
import { formatCount } from '../report/numbers.js';
import { against } from './targets.js';

const SETTINGS = { shared_buffers: '512MB', maintenance_work_mem: '256MB', max_wal_size: '4GB' };

const onServers = (servers, name) => ({ name, module: 'slicedb-postgres', servers });
const plain = (name, options) => ({ name, peer: 'postgresql', module: 'plain-postgres', servers: 1, options });

/** Each run has new servers, so that none inherits another's checkpoint or vacuum. */
async function onNewServers(arena, contestant, outcome, work) {
  const { query, startServers } = await import('../../test/support/postgres-servers.js');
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

const commits = (name, who, count, callers) => ({
  name,
  title: `PostgreSQL: durable puts from ${who}`,
  unit: '/s',
  contestants: [onServers(2, 'two servers'), onServers(1, 'one server')],
  async run(arena, contestant) {
    const data = dataSet(count);
    const insert = (urls) => arena.trial(contestant, urls, 'insert', { data, from: 0, count, callers });
    const result = await onNewServers(arena, contestant, { data }, insert);
    return { ...result, value: count / result.seconds };
  },
  targets: [against('one server')],
});

export function postgresWorkloads(size) {
  const data = dataSet(size(500_000));
  const [indexed, afterwards] = [plain('plain COPY', {}), plain('COPY, then indexes', { indexAfterwards: true })];
  const load = {
    name: 'pg-load',
    title: `PostgreSQL: load ${formatCount(data.rows)} CSV rows`,
    unit: 's',
    contestants: [onServers(1, 'slicedb, one server'), onServers(2, 'slicedb, two servers'), indexed, afterwards],
    async run(arena, contestant) {
      const loadFile = (urls) => arena.trial(contestant, urls, 'loadFile', { csv: arena.csv(data) });
      const result = await onNewServers(arena, contestant, { data }, loadFile);
      return { ...result, value: result.seconds };
    },
    targets: [against(indexed.name, 1), against(afterwards.name)],
  };
  return [load, commits('pg-put-64', '64 callers', size(10_000), 64), commits('pg-put-1', 'one caller', size(600), 1)];
}
