// Local sockets in a store's folder, whatever the length of its path.
import fs from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { systemCode } from '@slicedb/encoding';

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
function bind(path: string, onSocket: (socket: net.Socket) => void): Promise<net.Server> {
  return new Promise((resolve, reject) => {
    const server = net.createServer(onSocket).on('error', reject);
    // Without `exclusive`, a cluster's primary would listen for it, and so outlive it.
    server.listen({ path, exclusive: true }, () => resolve(server.unref()));
  });
}

export const listen = (folder: string, name: string, onSocket: (socket: net.Socket) => void): Promise<net.Server> =>
  withShortPath(folder, name, (path) => bind(path, onSocket));

/** A lock that is no file, and so cannot be deleted. Only Linux has it, and only within one network namespace. */
export async function takeNamelessLock(folder: string): Promise<net.Server | 'busy' | 'unavailable'> {
  if (process.platform !== 'linux') return 'unavailable';
  const { dev, ino, birthtimeMs } = fs.statSync(folder);
  return bind(`\0slicedb-${dev}-${ino}-${birthtimeMs}`, (socket) => socket.destroy()).catch((error: unknown) =>
    systemCode(error) === 'EADDRINUSE' ? 'busy' : 'unavailable',
  );
}

export function connect(folder: string, name: string): Promise<net.Socket> {
  const reach = (path: string): Promise<net.Socket> =>
    new Promise((resolve, reject) => {
      const socket = net.connect({ path });
      socket.on('error', reject).once('connect', () => resolve(socket));
    });
  return withShortPath(folder, name, reach);
}
