// A lock made of Unix sockets, which needs no addon and works between containers that share the folder. Each instance
// listens on a socket with a unique name there, and then connects to the others' sockets. A refused connection means
// that the process has died, so there are no stale locks. If two instances start at once, the younger one gives way.
//
// Two systems need a held file as well. macOS also refuses a connection if the backlog of a live process is full, so
// each socket has such a file beside it. Node has no Unix sockets on Windows, so there the file replaces the socket.
import fs from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { sleep } from '@slicedb/core';
import { systemCode } from '@slicedb/encoding';
import { removeFile } from '@slicedb/storage';
import { PoolThread } from '@slicedb/worker';
import { holdFile, IS_BSD, IS_WINDOWS, isHeld } from './held-file.ts';
import { newInstanceId } from './instance-id.ts';
import { connect, listen } from './sockets.ts';

/**
 * - `write`, `read`: held by a writing or a read-only instance of a store that is not shared.
 * - `join`: held by every writing instance of a shared store.
 * - `owner`: held, in addition to `join`, by the one instance that runs the slices.
 * - `commits`: not a lock, but the socket on which the owner accepts the others' requests.
 */
export type Role = 'write' | 'read' | 'join' | 'owner' | 'commits';

const CONFLICTING_ROLES: Record<Role, readonly string[]> = {
  write: ['write', 'read', 'join'],
  read: ['write', 'join'],
  join: ['write', 'read'],
  owner: ['owner'],
  commits: [],
};
const NAME = /^slicedb-([0-9a-z]{13,})\.(write|read|join|owner|commits|new)$/;
/** A socket is created with this role and renamed once it listens, because until then it would look dead. */
const NOT_LISTENING = 'new';
/** How long an instance waits for a younger one with a conflicting role to give way. */
const CONFLICT_WAIT = { polls: 20, milliseconds: 10 };

export interface SocketFile {
  name: string;
  id: string;
  role: string;
}

export function listIn(home: string): SocketFile[] {
  return fs.readdirSync(home).flatMap((entry) => {
    const [name, id, role] = NAME.exec(entry) ?? [];
    return name ? { name, id, role } : [];
  });
}

/** The name of the held file that accompanies a socket on macOS and the BSDs. */
const companionOf = (id: string): string => `slicedb-${id}.alive`;

export const isRefusal = (error: unknown): boolean =>
  ['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(String(systemCode(error)));

/** A stopped or busy process counts as alive, because the system accepts connections and holds files on its behalf. */
async function isAlive(home: string, { name, id }: SocketFile): Promise<boolean> {
  if (IS_WINDOWS) return isHeld(join(home, name));
  try {
    (await connect(home, name)).destroy();
    return true;
  } catch (error) {
    return !isRefusal(error) || (IS_BSD && isHeld(join(home, companionOf(id))));
  }
}

export async function liveSockets(home: string, isWanted: (socket: SocketFile) => boolean): Promise<SocketFile[]> {
  const sockets = listIn(home).filter(isWanted);
  const alive = await Promise.all(sockets.map((socket) => isAlive(home, socket)));
  return sockets.filter((_, i) => alive[i]);
}

export const conflicts = (role: Role, other: string): boolean => CONFLICTING_ROLES[role].includes(other);

export const conflictingSockets = (home: string, role: Role, ownId?: string): Promise<SocketFile[]> =>
  liveSockets(home, (other) => other.id !== ownId && conflicts(role, other.role));

const announced = new Set<LockSocket>();

/**
 * Removes this process's sockets at exit, unless a thread may still be writing. In that case the lock must last until
 * the process is gone, and the next instance removes the dead socket.
 */
function withdrawAll(): void {
  if (PoolThread.areAllIdle) for (const lockSocket of announced) lockSocket.withdraw();
}

function remove(home: string, { name, id }: Omit<SocketFile, 'role'>): void {
  try {
    fs.unlinkSync(join(home, name));
    // This is not reached if the socket has been renamed meanwhile, in which case its instance is alive.
    if (IS_BSD) fs.unlinkSync(join(home, companionOf(id)));
  } catch {
    // A socket that cannot be removed refuses connections, so it blocks nobody.
  }
}

/** Removes the sockets that killed instances have left. */
export async function clearDead(home: string, ownId: string): Promise<void> {
  const clear = async (socket: SocketFile): Promise<void> => {
    if (socket.id !== ownId && !(await isAlive(home, socket))) remove(home, socket);
  };
  await Promise.all(listIn(home).map(clear));
}

/** Says who may connect to a lock socket, and how connections are handled. */
export interface ListenerOptions {
  /** The folder in which the socket is created. It moves to the store's folder after `permit` has set its mode. */
  folder: string;
  permit(path: string): void;
  onSocket(socket: Socket): void;
}

/** A lock socket lets anyone connect, so that every user who can reach the folder can tell that it is alive. */
const openToAll = (folder: string): ListenerOptions => ({
  folder,
  permit: (path) => fs.chmodSync(path, 0o666),
  onSocket: (socket) => socket.on('error', () => {}).destroy(),
});

/** Returns undefined on a system that needs no such file, and on a file system that has no locks. */
function holdCompanion(home: string, id: string): number | undefined {
  if (!IS_BSD) return undefined;
  try {
    const fd = holdFile(join(home, companionOf(id)));
    // Like the socket, the file must tell every user that this instance is alive, whatever the umask is.
    fs.fchmodSync(fd, 0o644);
    return fd;
  } catch (error) {
    if (systemCode(error) === 'ENOTSUP') return undefined;
    throw error;
  }
}

/** Listens on a new socket called `name` in `home`, and returns a function that closes it. */
async function listenAs(home: string, id: string, name: string, listener: ListenerOptions): Promise<() => void> {
  const temporary = `slicedb-${id}.${NOT_LISTENING}`;
  const server = await listen(listener.folder, temporary, listener.onSocket);
  let companion: number | undefined;
  const close = (): void => {
    server.close();
    if (companion !== undefined) fs.closeSync(companion);
  };
  try {
    companion = holdCompanion(home, id);
    listener.permit(join(listener.folder, temporary));
    fs.renameSync(join(listener.folder, temporary), join(home, name));
    return close;
  } catch (error) {
    close();
    if (IS_BSD) removeFile(join(home, companionOf(id)));
    throw error;
  }
}

export class LockSocket {
  readonly id: string;
  readonly #role: Role;
  readonly #home: string;
  readonly #close: () => void;

  static async announce(home: string, role: Role, listener = openToAll(home)): Promise<LockSocket> {
    for (;;) {
      const id = newInstanceId();
      const name = `slicedb-${id}.${role}`;
      if (IS_WINDOWS) {
        const fd = holdFile(join(home, name));
        return new LockSocket(home, id, role, () => fs.closeSync(fd));
      }
      try {
        return new LockSocket(home, id, role, await listenAs(home, id, name, listener));
      } catch (error) {
        // ENOENT means that another instance took the socket for dead and removed it, so try again under a new name.
        if (systemCode(error) !== 'ENOENT' || !fs.existsSync(listener.folder)) throw error;
      }
    }
  }

  private constructor(home: string, id: string, role: Role, close: () => void) {
    this.id = id;
    this.#role = role;
    this.#home = home;
    this.#close = close;
    if (announced.size === 0) process.on('exit', withdrawAll);
    announced.add(this);
  }

  /**
   * Returns true once no other live instance has a conflicting role. Returns false if an older instance has such a
   * role, or if a younger one does not give way in time.
   */
  async winsLock(): Promise<boolean> {
    for (let poll = 0; poll < CONFLICT_WAIT.polls; poll++) {
      const conflicting = await conflictingSockets(this.#home, this.#role, this.id);
      if (conflicting.length === 0) return true;
      if (conflicting.some(({ id }) => id < this.id)) return false;
      await sleep(CONFLICT_WAIT.milliseconds);
    }
    return false;
  }

  withdraw(): void {
    if (!announced.delete(this)) return;
    if (announced.size === 0) process.off('exit', withdrawAll);
    this.#close();
    remove(this.#home, { name: `slicedb-${this.id}.${this.#role}`, id: this.id });
  }
}
