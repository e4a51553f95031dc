import fs from 'node:fs';
import type { Server } from 'node:net';
import { DbError, messageOf } from '@slicedb/encoding';
import { explain } from '@slicedb/storage';
import { takeFileLock } from './file-lock.ts';
import { isOfThisProcess, newInstanceId } from './instance-id.ts';
import { clearDead, conflictingSockets, conflicts, LockSocket, liveSockets, type Role } from './lock-socket.ts';
import { takeAbstractSocketLock } from './sockets.ts';

export type LockRole = Exclude<Role, 'commits'>;

const NEVER_STALE = 'Its locks end with their process, so never delete them.';

function busy(home: string, role: LockRole): DbError {
  const advice = {
    write: 'Close it there first, or open it with shared: true in every process.',
    read: 'Close it there first, or add shared: true to read it while it runs.',
    join: 'That instance is not shared. Close it, or give it shared: true as well.',
    owner: 'A process of an earlier version has it. Close it there first.',
  }[role];
  return new DbError('EBUSY', `The store ${home} is open elsewhere. ${advice} ${NEVER_STALE}`);
}

function busyHere(home: string, role: LockRole): DbError {
  const advice =
    role === 'join'
      ? 'That instance is not shared. Use it, close it first, or give it shared: true as well.'
      : 'Use that instance, close it first, or pass shared: true to every open().';
  return new DbError('EBUSY', `This process already has the store ${home} open. ${advice}`);
}

function isSameFolder(one: string, other: string): boolean {
  const [a, b] = [one, other].map((path) => fs.statSync(path, { bigint: true, throwIfNoEntry: false }));
  return a?.dev === b?.dev && a?.ino === b?.ino;
}

/** The locks of this thread that hold a file or an abstract socket. They may have no lock socket, or none yet. */
const holders = new Map<StoreLock, { home: string; role: LockRole }>();

/** Returns whether the instances that conflict with `role` belong to this process. */
async function isHeldHere(home: string, role: LockRole): Promise<boolean> {
  const sockets = await conflictingSockets(home, role);
  if (sockets.length > 0) return sockets.every(({ id }) => isOfThisProcess(id));
  return [...holders.values()].some((holder) => conflicts(role, holder.role) && isSameFolder(holder.home, home));
}

function cannotLock(home: string, cause: unknown): unknown {
  const explained = explain(home, cause);
  if (explained instanceof DbError) return explained;
  return new DbError('EINVAL', `Cannot lock ${home}: ${messageOf(cause)}. Put the store on a local disk.`, { cause });
}

/** The lock on a store. A file lock and a lock socket do not exclude each other, so it takes both where it can. */
export class StoreLock {
  id = '';
  #file: number | undefined;
  #abstractSocket: Server | undefined;
  #lockSocket: LockSocket | undefined;

  static async take(home: string, role: LockRole): Promise<StoreLock> {
    const lock = new StoreLock();
    try {
      if (await lock.#take(home, role)) {
        lock.id = lock.#lockSocket?.id ?? newInstanceId();
        return lock;
      }
    } catch (error) {
      lock.release();
      throw error;
    }
    lock.release();
    throw role !== 'owner' && (await isHeldHere(home, role)) ? busyHere(home, role) : busy(home, role);
  }

  async #take(home: string, role: LockRole): Promise<boolean> {
    const isPlain = role === 'read' || role === 'write';
    // Check for conflicts before creating a socket. Even a short-lived socket could make another instance's attempt to
    // join a shared store fail.
    const conflicting = isPlain ? liveSockets(home, (other) => other.role === 'join') : conflictingSockets(home, role);
    if ((await conflicting).length > 0) return false;
    if (isPlain && !(await this.#takeFile(home, role))) return false;
    if (this.#file !== undefined || this.#abstractSocket) holders.set(this, { home, role });
    this.#lockSocket = await LockSocket.announce(home, role).catch((cause: unknown) => {
      // A reader may lack write permission here, and some file systems cannot hold sockets.
      if (role === 'read' || this.#file !== undefined) return undefined;
      throw cannotLock(home, cause);
    });
    if (this.#lockSocket ? !(await this.#lockSocket.winsLock()) : (await conflictingSockets(home, role)).length > 0)
      return false;
    if (role === 'owner' && !(await this.#takeFile(home, role))) return false;
    if (role === 'write' && this.#lockSocket) await clearDead(home, this.#lockSocket.id);
    return true;
  }

  async #takeFile(home: string, role: LockRole): Promise<boolean> {
    const file = takeFileLock(home, role === 'read');
    if (typeof file === 'number') this.#file = file;
    if (file !== 'unavailable' || role === 'read') return file !== 'busy';
    // Without a file lock, only the socket file protects the store, and someone may mistake it for a stale lock and
    // delete it. An abstract socket cannot be deleted.
    const abstractSocket = await takeAbstractSocketLock(home);
    if (typeof abstractSocket === 'object') this.#abstractSocket = abstractSocket;
    return abstractSocket !== 'busy';
  }

  get excludesFormat1Processes(): boolean {
    return this.#file !== undefined;
  }

  release(): void {
    holders.delete(this);
    if (this.#file !== undefined) fs.closeSync(this.#file);
    this.#file = undefined;
    this.#abstractSocket?.close();
    this.#abstractSocket = undefined;
    this.#lockSocket?.withdraw();
  }
}
