import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { parseArgs } from 'node:util';
import { isPostgres, openOrders } from './orders.js';
import { requestListener } from './routes.js';

const stopAsked = new Promise((resolve) => process.on('SIGINT', resolve).on('SIGTERM', resolve));

function announce({ address, port }, processes) {
  const host = address.includes(':') ? `[${address}]` : address;
  console.log(`Listening on http://${host}:${port} with ${processes} ${processes === 1 ? 'process' : 'processes'}`);
}

async function serve({ store, host, port }) {
  const orders = await openOrders(store);
  try {
    const server = createServer(requestListener(orders)).listen(Number(port), host);
    await once(server, 'listening');
    if (cluster.isPrimary) announce(server.address(), 1);
    await stopAsked;
    await once(server.close(), 'close');
  } finally {
    await orders.close();
  }
}

/** The processes share the port and the store, and nothing else. When one ends, they all do. */
async function supervise(store, processes) {
  // Creates the schema, and reports a wrong URL once instead of in every process.
  await (await openOrders(store)).close();
  const workers = Array.from({ length: processes }, () => cluster.fork());
  const exits = workers.map((worker) => once(worker, 'exit'));
  let listening = 0;
  cluster.on('listening', (_worker, address) => ++listening === processes && announce(address, processes));

  await Promise.race([stopAsked, ...exits]);
  for (const worker of workers) worker.process.kill();
  if ((await Promise.all(exits)).some(([code]) => code !== 0)) process.exitCode = 1;
}

try {
  const { values } = parseArgs({
    options: {
      store: { type: 'string', default: 'orders' },
      host: { type: 'string', default: '127.0.0.1' },
      port: { type: 'string', default: '3000' },
      processes: { type: 'string' },
    },
  });
  const shared = isPostgres(values.store);
  const processes = Number(values.processes ?? (shared ? 2 : 1));
  if (!Number.isInteger(processes) || processes < 1) throw new Error('--processes must be a whole number from 1.');
  if (processes > 1 && !shared) throw new Error('One process owns a folder. For more, give --store PostgreSQL URLs.');
  await (cluster.isPrimary && processes > 1 ? supervise(values.store, processes) : serve(values));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
cluster.worker?.disconnect();
