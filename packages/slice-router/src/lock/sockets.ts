// Local sockets in a store's folder, whatever the length of its path.
import fs from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';

/** Of a socket's path. Systems differ, and cut a longer one short without a word. */
const LONGEST_PATH = 100;

let named = 0;

/** It needs to be unlike others only by chance, and a test may have fixed `Math.random`. */
export function uniqueName(): string {
  const parts = [Math.floor(Math.random() * 36 ** 6), process.pid, Number(process.hrtime.bigint() % 1679616n), named++];
  return parts.map((part) => part.toString(36)).join('');
}

/** The short path lasts until `use` has ended. */
async function withShortPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  const path = join(folder, name);
  if (Buffer.byteLength(path) <= LONGEST_PATH) return use(path);
  if (fs.existsSync('/proc/self/fd')) {
    const fd = fs.openSync(folder, 'r');
    return use(`/proc/self/fd/${fd}/${name}`).finally(() => fs.closeSync(fd));
  }
  const link = join('/tmp', uniqueName());
  fs.symlinkSync(folder, link);
  return use(join(link, name)).finally(() => fs.unlinkSync(link));
}

/** The server does not keep the process alive. */
export function listen(folder: string, name: string, onSocket: (socket: net.Socket) => void): Promise<net.Server> {
  const bind = (path: string): Promise<net.Server> =>
    new Promise((resolve, reject) => {
      const server = net.createServer(onSocket).on('error', reject);
      // Without `exclusive`, a cluster's primary would listen for it, and so outlive it.
      server.listen({ path, exclusive: true }, () => resolve(server.unref()));
    });
  return withShortPath(folder, name, bind);
}

export function connect(folder: string, name: string): Promise<net.Socket> {
  const reach = (path: string): Promise<net.Socket> =>
    new Promise((resolve, reject) => {
      const socket = net.connect({ path });
      socket.on('error', reject).once('connect', () => resolve(socket));
    });
  return withShortPath(folder, name, reach);
}
