// The lock that every opening takes. It needs no addon, and holds between containers that share the folder. Each opening
// listens on a socket there, under a name that is never used again, and then looks at the others': one that refuses a
// connection has died. Two that come at the same time both see the other, and the younger gives way.
import fs from 'node:fs';
import type { Server, Socket } from 'node:net';
import { join } from 'node:path';
import { sleep } from '@slicedb/core';
import { systemCode } from '@slicedb/encoding';
import { PoolThread } from '../host/pool.ts';
import { connect, listen, uniqueName } from './sockets.ts';

export type Role = 'write' | 'read';

const RIVALS: Record<Role, readonly string[]> = { write: ['write', 'read'], read: ['write'] };
const NAME = /^slicedb-([0-9a-z]+)\.([a-z]+)$/;
/** A socket has this role until it listens, since it would seem dead before. */
const UNBORN = 'new';
/** For so long a younger rival may still be about to give way. */
const PATIENCE = { looks: 20, milliseconds: 10 };

interface Sighting {
  name: string;
  id: string;
  role: string;
}

function listIn(home: string): Sighting[] {
  return fs.readdirSync(home, { withFileTypes: true }).flatMap((entry) => {
    const [name, id, role] = NAME.exec(entry.name) ?? [];
    return name && entry.isSocket() ? { name, id, role } : [];
  });
}

/** The system accepts a connection for a process that is stopped or busy, too. */
const isAlive = (home: string, name: string): Promise<boolean> =>
  connect(home, name).then(
    (socket) => Boolean(socket.destroy()),
    (error) => !['ECONNREFUSED', 'ENOENT'].includes(String(systemCode(error))),
  );

async function living(home: string, sightings: Sighting[]): Promise<Sighting[]> {
  const alive = await Promise.all(sightings.map(({ name }) => isAlive(home, name)));
  return sightings.filter((_, i) => alive[i]);
}

export async function hasRival(home: string, role: Role): Promise<boolean> {
  const rivals = listIn(home).filter((other) => RIVALS[role].includes(other.role));
  return (await living(home, rivals)).length > 0;
}

const present = new Set<Presence>();

/** While a thread may still be writing, the lock must last as long as the process. The socket is left dead then. */
function withdrawAll(): void {
  if (PoolThread.areAllIdle) for (const presence of present) presence.withdraw();
}

export class Presence {
  readonly role: Role;
  readonly #home: string;
  readonly #id: string;
  readonly #server: Server;

  static async announce(home: string, role: Role): Promise<Presence> {
    for (;;) {
      const id = Math.abs(Date.now()).toString(36).padStart(9, '0') + uniqueName();
      const unborn = `slicedb-${id}.${UNBORN}`;
      const server = await listen(home, unborn, (socket: Socket) => socket.destroy());
      try {
        // Every user who can reach the folder must be able to tell that it is alive.
        fs.chmodSync(join(home, unborn), 0o666);
        fs.renameSync(join(home, unborn), join(home, `slicedb-${id}.${role}`));
        return new Presence(home, id, role, server);
      } catch (error) {
        server.close();
        // Another opening has taken it for dead.
        if (systemCode(error) !== 'ENOENT') throw error;
      }
    }
  }

  private constructor(home: string, id: string, role: Role, server: Server) {
    this.role = role;
    this.#home = home;
    this.#id = id;
    this.#server = server;
    if (present.size === 0) process.on('exit', withdrawAll);
    present.add(this);
  }

  /** Whether no rival has the store, or can still get it. */
  async prevails(): Promise<boolean> {
    for (let look = 0; look < PATIENCE.looks; look++) {
      const others = listIn(this.#home).filter(({ id, role }) => id !== this.#id && RIVALS[this.role].includes(role));
      const rivals = await living(this.#home, others);
      if (rivals.length === 0) return true;
      if (rivals.some(({ id }) => id < this.#id)) return false;
      await sleep(PATIENCE.milliseconds);
    }
    return false;
  }

  /** Removes what killed openings have left. */
  async clearDead(): Promise<void> {
    const others = listIn(this.#home).filter(({ id }) => id !== this.#id);
    const alive = await living(this.#home, others);
    for (const other of others) if (!alive.includes(other)) this.#remove(other.name);
  }

  #remove(name: string): void {
    try {
      fs.unlinkSync(join(this.#home, name));
    } catch {
      // A socket that stays is dead, and holds nobody up.
    }
  }

  withdraw(): void {
    if (!present.delete(this)) return;
    if (present.size === 0) process.off('exit', withdrawAll);
    this.#server.close();
    this.#remove(`slicedb-${this.#id}.${this.role}`);
  }
}
