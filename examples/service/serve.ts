import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Orders, openOrders } from './orders.ts';
import { answer } from './routes.ts';
import type { Settings } from './settings.ts';

/** How long the requests that are under way at a stop may take. */
const GRACE_MS = 5000;

export function announce({ address, port }: { address: string; port: number }, processes: number): void {
  const host = address.includes(':') ? `[${address}]` : address;
  console.log(`Listening on http://${host}:${port} with ${processes} ${processes === 1 ? 'process' : 'processes'}`);
}

function serverFor(orders: Orders): Server {
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(orders, request);
    // A busy client would otherwise keep its connection, and with it a stopping server.
    if (!server.listening) response.setHeader('connection', 'close');
    response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
  });
  return server;
}

/** Answers requests in this process, until it is asked to stop. */
export async function serve({ store, host, port, processes }: Settings, stopAsked: Promise<unknown>): Promise<void> {
  const orders = await openOrders(store, { shared: processes > 1 });
  try {
    const server = serverFor(orders).listen(port, host);
    await once(server, 'listening');
    if (cluster.isPrimary) announce(server.address() as AddressInfo, 1);
    await stopAsked;
    setTimeout(() => server.closeAllConnections(), GRACE_MS).unref();
    await once(server.close(), 'close');
  } finally {
    await orders.close();
  }
}
