import fs from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { type Cancel, ignore, timers } from '@slicedb/core';
import { DbError, hasCode, invalid, systemCode } from '@slicedb/encoding';
import { type Directory, type Host, type Manifest, sliceFolder } from '@slicedb/slice-router';
import { explain, logPath, makeFolderLikeStore, nodeDisk, removeTree } from '@slicedb/storage';
import {
  checkHome,
  clearScratch,
  FolderHost,
  type FolderOptions,
  findOrMakeFolder,
  SCRATCH_FOLDER,
} from './folder-host.ts';
import { clearDead, conflictingSockets, LockSocket, listIn, liveSockets, meansDead } from './lock/lock-socket.ts';
import { connect } from './lock/sockets.ts';
import { StoreLock } from './lock/store-lock.ts';
import { readManifest } from './manifest-file.ts';
import type { Channel, Transport } from './transport.ts';

/**
 * `claim` can be refused the lock although no owner is visible, while an owner is closing or two instances compete.
 * After this many such refusals in a row, `claim` throws.
 */
const MAX_UNEXPLAINED_REFUSALS = 100;
/**
 * A dying process closes its sockets one by one, so it can look alive just after its connection has ended. Leftovers
 * are therefore cleared again after this delay.
 */
const SECOND_CLEAR_MS = 250;

function channelOf(socket: Socket): Channel {
  socket.on('error', ignore).unref();
  return {
    listen(onBytes, onEnd) {
      if (socket.closed) onEnd();
      else socket.on('data', onBytes).once('close', onEnd);
    },
    send(bytes) {
      if (socket.writable) socket.write(bytes);
    },
    keepAlive: (isWanted) => (isWanted ? socket.ref() : socket.unref()),
    end: () => socket.destroy(),
  };
}

/** Gives a socket the user, group and mode of a store file, so that only users who may write the store can connect. */
function copyPermissions(path: string, { mode, uid, gid }: fs.Stats): void {
  for (const user of [uid, -1]) {
    try {
      fs.chownSync(path, user, gid);
      break;
    } catch {
      // Only root can change the owning user, and others can only choose a group that they belong to.
    }
  }
  const hasGroup = fs.statSync(path).gid === gid;
  // If the group could not be copied, the file's group and "others" bits would apply to the wrong users. So they are
  // copied only if everyone may write the file.
  const mask = hasGroup || (mode & 0o022) === 0o022 ? 0o066 : 0;
  fs.chmodSync(path, 0o600 | (mode & mask));
}

/** Reads a store's folder without taking a lock. */
export class FolderDirectory implements Directory {
  readonly name: string;
  readonly disk = nodeDisk;

  constructor(home: string) {
    this.name = checkHome(home);
  }

  readManifest(): Manifest | undefined {
    return readManifest(this.name);
  }

  async isAlive(wanted: string): Promise<boolean> {
    return (await liveSockets(this.name, ({ id }) => id === wanted)).length > 0;
  }
}

/** Connects the instances of a shared store through Unix sockets in its folder. */
export class FolderTransport extends FolderDirectory implements Transport {
  readonly id: string;
  readonly scratchDirectory: string;
  readonly #options: FolderOptions;
  readonly #lock: StoreLock;
  #cancelSecondClear: Cancel | undefined;
  #unexplainedRefusals = 0;

  static async join(home: string, options: FolderOptions): Promise<FolderTransport> {
    const name = checkHome(home);
    if (process.platform === 'win32') throw invalid('A shared store needs Unix sockets, which Windows lacks.');
    let transport: FolderTransport | undefined;
    try {
      findOrMakeFolder(name, options);
      transport = new FolderTransport(name, options, await StoreLock.take(name, 'join'));
      makeFolderLikeStore(join(name, SCRATCH_FOLDER));
      makeFolderLikeStore(transport.scratchDirectory);
      return transport;
    } catch (error) {
      transport?.leave();
      throw explain(name, error);
    }
  }

  private constructor(home: string, options: FolderOptions, lock: StoreLock) {
    super(home);
    this.id = lock.id;
    this.scratchDirectory = join(home, SCRATCH_FOLDER, lock.id);
    this.#options = options;
    this.#lock = lock;
  }

  async call(): Promise<Channel | undefined> {
    for (const { name } of this.#explaining(() => listIn(this.name)).filter(({ role }) => role === 'commits')) {
      try {
        return channelOf(await connect(this.name, name));
      } catch (cause) {
        if (meansDead(cause) || ['EAGAIN', 'ECONNRESET'].includes(String(systemCode(cause)))) continue;
        if (systemCode(cause) !== 'EACCES') throw explain(this.name, cause);
        const advice = "Only those who may write the store's files may commit. Open it with readOnly.";
        throw new DbError('EACCES', `There is no permission to change ${this.name}. ${advice}`, { cause });
      }
    }
    return undefined;
  }

  #explaining<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (systemCode(error) === 'ENOENT') throw new DbError('ENOENT', `The store ${this.name} has been removed.`);
      throw explain(this.name, error);
    }
  }

  async claim(): Promise<Host | undefined> {
    try {
      const host = await FolderHost.take(this.name, { ...this.#options, isShared: true });
      this.#unexplainedRefusals = 0;
      return host;
    } catch (error) {
      if (!hasCode(error, 'EBUSY')) throw error;
      const hasOwner = (await conflictingSockets(this.name, 'owner')).length > 0;
      this.#unexplainedRefusals = hasOwner ? 0 : this.#unexplainedRefusals + 1;
      if (this.#unexplainedRefusals > MAX_UNEXPLAINED_REFUSALS) throw error;
      return undefined;
    }
  }

  async listen(onChannel: (channel: Channel) => void): Promise<() => void> {
    const model = this.#explaining(() => fs.statSync(logPath(sliceFolder(this, 0), 0)));
    // The socket is created in a private folder, so that nobody can connect before its permissions are set.
    const folder = this.#explaining(() => fs.mkdtempSync(join(this.scratchDirectory, 'door-')));
    try {
      const lockSocket = await LockSocket.announce(this.name, 'commits', {
        folder,
        permit: (path) => copyPermissions(path, model),
        onSocket: (socket) => onChannel(channelOf(socket)),
      });
      return () => lockSocket.withdraw();
    } catch (error) {
      throw explain(this.name, error);
    } finally {
      removeTree(folder);
    }
  }

  clearLeftovers(): Promise<void> {
    this.#cancelSecondClear?.();
    this.#cancelSecondClear = timers.after(SECOND_CLEAR_MS, () => void this.#clear().catch(ignore), true);
    return this.#clear();
  }

  async #clear(): Promise<void> {
    await clearDead(this.name, this.id);
    await clearScratch(this.name);
  }

  leave(): void {
    this.#cancelSecondClear?.();
    try {
      removeTree(this.scratchDirectory);
    } finally {
      this.#lock.release();
    }
  }
}
