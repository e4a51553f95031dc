import type { Socket } from 'node:net';
import { join } from 'node:path';
import { type Cancel, ignore, timers, warnOfFailure } from '@slicedb/core';
import { DbError, hasCode, systemCode } from '@slicedb/encoding';
import type { Directory, Host, Manifest } from '@slicedb/slice-router';
import { explain, makeFolderLikeStore, nodeDisk, removeTree } from '@slicedb/storage';
import { pipeEndpoint } from './endpoint/pipe-endpoint.ts';
import { socketEndpoint } from './endpoint/socket-endpoint.ts';
import {
  checkHome,
  clearScratch,
  FolderHost,
  type FolderOptions,
  findOrMakeFolder,
  SCRATCH_FOLDER,
} from './folder-host.ts';
import { IS_WINDOWS } from './lock/held-file.ts';
import { clearDead, conflictingSockets, liveSockets } from './lock/lock-socket.ts';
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

const endpoint = IS_WINDOWS ? pipeEndpoint : socketEndpoint;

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

/** Connects the instances of a shared store through Unix sockets in its folder, or named pipes on Windows. */
export class FolderTransport extends FolderDirectory implements Transport {
  readonly id: string;
  readonly scratchDirectory: string;
  readonly #options: FolderOptions;
  readonly #lock: StoreLock;
  #cancelSecondClear: Cancel | undefined;
  #unexplainedRefusals = 0;

  static async join(home: string, options: FolderOptions): Promise<FolderTransport> {
    const name = checkHome(home);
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
    try {
      const socket = await endpoint.connect(this);
      return socket && channelOf(socket);
    } catch (cause) {
      if (!['EACCES', 'EPERM'].includes(String(systemCode(cause)))) throw this.#explain(cause);
      const advice = "Only those who may write the store's files may commit. Open it with readOnly.";
      throw new DbError('EACCES', `There is no permission to change ${this.name}. ${advice}`, { cause });
    }
  }

  #explain(error: unknown): unknown {
    if (systemCode(error) === 'ENOENT') return new DbError('ENOENT', `The store ${this.name} has been removed.`);
    return explain(this.name, error);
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
    try {
      return await endpoint.listen(this, (socket) => onChannel(channelOf(socket)));
    } catch (error) {
      throw this.#explain(error);
    }
  }

  clearLeftovers(): Promise<void> {
    this.#cancelSecondClear?.();
    const warn = (error: unknown): void => warnOfFailure(`Clearing leftovers in the store ${this.name}`, error);
    this.#cancelSecondClear = timers.after(SECOND_CLEAR_MS, () => void this.#clear().catch(warn), true);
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
