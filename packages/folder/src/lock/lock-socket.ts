// The lock that every opening takes. It needs no addon, and holds between containers that share the folder. Each opening
// listens on a socket there, under a name that is never used again, and then looks at the others': one that refuses a
// connection has died. Two that come at the same time both see the other, and the younger gives way.
import fs from 'node:fs';
import type { Server, Socket } from 'node:net';
import { join } from 'node:path';
import { sleep } from '@slicedb/core';
import { systemCode } from '@slicedb/encoding';
import { PoolThread } from '@slicedb/worker';
import { connect, listen, uniqueName } from './sockets.ts';

/** Each opening of a shared store has joined. One of them is also the owner, and takes the others' commits. */
export type Role = 'write' | 'read' | 'join' | 'owner' | 'commits';

const CONFLICTING_ROLES: Record<Role, readonly string[]> = {
  write: ['write', 'read', 'join'],
  read: ['write', 'join'],
  join: ['write', 'read'],
  owner: ['owner'],
  commits: [],
};
const NAME = /^slicedb-([0-9a-z]{13,})\.(write|read|join|owner|commits|new)$/;
/** A socket has this role until it listens, since it would seem dead before. */
const NOT_LISTENING = 'new';
/** For so long a younger rival may still be about to give way. */
const PATIENCE = { looks: 20, milliseconds: 10 };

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

export const meansDead = (error: unknown): boolean =>
  ['ECONNREFUSED', 'ENOENT', 'ENOTSOCK'].includes(String(systemCode(error)));

/** The system accepts a connection for a process that is stopped or busy, too. */
const isAlive = (home: string, name: string): Promise<boolean> =>
  connect(home, name).then(
    (socket) => {
      socket.destroy();
      return true;
    },
    (error) => !meansDead(error),
  );

export async function liveSockets(home: string, isWanted: (socket: SocketFile) => boolean): Promise<SocketFile[]> {
  const sockets = listIn(home).filter(isWanted);
  const alive = await Promise.all(sockets.map(({ name }) => isAlive(home, name)));
  return sockets.filter((_, i) => alive[i]);
}

export const conflictingSockets = (home: string, role: Role, ownId?: string): Promise<SocketFile[]> =>
  liveSockets(home, (other) => other.id !== ownId && CONFLICTING_ROLES[role].includes(other.role));

/** The older is the lower. */
export const newInstanceId = (): string => Math.abs(Date.now()).toString(36).padStart(9, '0') + uniqueName();

const announced = new Set<LockSocket>();

/** While a thread may still be writing, the lock must last as long as the process. The socket is left dead then. */
function withdrawAll(): void {
  if (PoolThread.areAllIdle) for (const lockSocket of announced) lockSocket.withdraw();
}

function remove(home: string, name: string): void {
  try {
    fs.unlinkSync(join(home, name));
  } catch {
    // A socket that stays is dead, and holds nobody up.
  }
}

/** Removes the sockets that killed openings have left. */
export async function clearDead(home: string, ownId: string): Promise<void> {
  const clear = async ({ name, id }: SocketFile): Promise<void> => {
    if (id !== ownId && !(await isAlive(home, name))) remove(home, name);
  };
  await Promise.all(listIn(home).map(clear));
}

/** Who may connect to a socket, and what happens then. */
export interface ListenerOptions {
  /** Where it lies until `permit` has run. */
  folder: string;
  permit(path: string): void;
  onSocket(socket: Socket): void;
}

/** Every user who can reach the folder must be able to tell that the opening is alive. */
const openToAll = (folder: string): ListenerOptions => ({
  folder,
  permit: (path) => fs.chmodSync(path, 0o666),
  onSocket: (socket) => socket.on('error', () => {}).destroy(),
});

export class LockSocket {
  readonly id: string;
  readonly #role: Role;
  readonly #home: string;
  readonly #server: Server;

  static async announce(home: string, role: Role, listener = openToAll(home)): Promise<LockSocket> {
    for (;;) {
      const id = newInstanceId();
      const temporary = `slicedb-${id}.${NOT_LISTENING}`;
      const server = await listen(listener.folder, temporary, listener.onSocket);
      try {
        listener.permit(join(listener.folder, temporary));
        fs.renameSync(join(listener.folder, temporary), join(home, `slicedb-${id}.${role}`));
        return new LockSocket(home, id, role, server);
      } catch (error) {
        server.close();
        // Another opening has taken it for dead.
        if (systemCode(error) !== 'ENOENT') throw error;
      }
    }
  }

  private constructor(home: string, id: string, role: Role, server: Server) {
    this.id = id;
    this.#role = role;
    this.#home = home;
    this.#server = server;
    if (announced.size === 0) process.on('exit', withdrawAll);
    announced.add(this);
  }

  /** Whether no rival has the store, or can still get it. */
  async winsLock(): Promise<boolean> {
    for (let look = 0; look < PATIENCE.looks; look++) {
      const conflicting = await conflictingSockets(this.#home, this.#role, this.id);
      if (conflicting.length === 0) return true;
      if (conflicting.some(({ id }) => id < this.id)) return false;
      await sleep(PATIENCE.milliseconds);
    }
    return false;
  }

  withdraw(): void {
    if (!announced.delete(this)) return;
    if (announced.size === 0) process.off('exit', withdrawAll);
    this.#server.close();
    remove(this.#home, `slicedb-${this.id}.${this.#role}`);
  }
}
