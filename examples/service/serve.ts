import cluster from 'node:cluster';
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { type Orders, openOrders } from './orders.ts';
import { answer } from './routes.ts';
import type { Settings } from './settings.ts';

/** How long requests in progress may take to finish once the service is asked to stop. */
const GRACE_MS = 5000;

export function announce({ address, port }: { address: string; port: number }, processes: number): void {
  const host = address.includes(':') ? `[${address}]` : address;
  console.log(`Listening on http://${host}:${port} with ${processes} ${processes === 1 ? 'process' : 'processes'}`);
}

function serverFor(orders: Orders): Server {
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(orders, request);
    // During shutdown, close the connection after this response. A busy keep-alive client would otherwise keep the
    // server running.
    if (!server.listening) response.setHeader('connection', 'close');
    response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
  });
  return server;
}

/** Serves requests in this process until `stopAsked` resolves. */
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
