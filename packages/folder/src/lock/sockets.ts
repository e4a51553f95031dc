// Unix sockets in a store's folder, even if the folder's path is too long for a socket address.
import fs from 'node:fs';
import net from 'node:net';
import { join } from 'node:path';
import { systemCode } from '@slicedb/encoding';

/** The longest socket path that is safe everywhere. Some systems silently truncate longer ones. */
const LONGEST_PATH = 100;

let named = 0;

/** Returns a name that is very unlikely to repeat, even if a test has mocked `Math.random`. */
export function uniqueName(): string {
  const parts = [Math.floor(Math.random() * 36 ** 6), process.pid, Number(process.hrtime.bigint() % 1679616n), named++];
  return parts.map((part) => part.toString(36)).join('');
}

/**
 * Calls `use` with a short path to the socket, through /proc or a symlink if needed. The path is valid only until the
 * promise from `use` settles.
 */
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

/** Makes a server listen, without keeping the process alive. */
export function bind(server: net.Server, options: net.ListenOptions): Promise<net.Server> {
  return new Promise((resolve, reject) => {
    // Without `exclusive`, the primary process of a `node:cluster` would own the socket, which would then outlive this
    // process.
    server.on('error', reject).listen({ ...options, exclusive: true }, () => resolve(server.unref()));
  });
}

export const listen = (folder: string, name: string, onSocket: (socket: net.Socket) => void): Promise<net.Server> =>
  withShortPath(folder, name, (path) => bind(net.createServer(onSocket), { path }));

/**
 * Takes a lock on an abstract socket, which has no file that someone could delete. Only Linux has these, and they
 * exclude only processes in the same network namespace.
 */
export async function takeAbstractSocketLock(folder: string): Promise<net.Server | 'busy' | 'unavailable'> {
  if (process.platform !== 'linux') return 'unavailable';
  const { dev, ino, birthtimeMs } = fs.statSync(folder);
  const server = net.createServer((socket) => socket.destroy());
  return bind(server, { path: `\0slicedb-${dev}-${ino}-${birthtimeMs}` }).catch((error: unknown) =>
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
