import fs from 'node:fs';
import { DbError, messageOf } from '@slicedb/encoding';
import { explain } from '@slicedb/storage';
import { takeFileLock } from './file-lock.ts';
import { hasRival, Presence, type Role } from './presence.ts';

const busy = (home: string): DbError =>
  new DbError('EBUSY', `The store ${home} is open elsewhere. One process at a time can use it; close it there first.`);

/** Two kinds of lock do not exclude each other, so an opening takes both where it can. */
export class StoreLock {
  #file: number | undefined;
  #presence: Presence | undefined;

  static async take(home: string, role: Role): Promise<StoreLock> {
    const lock = new StoreLock();
    try {
      await lock.#take(home, role);
      return lock;
    } catch (error) {
      lock.release();
      throw error;
    }
  }

  async #take(home: string, role: Role): Promise<void> {
    const file = takeFileLock(home, role === 'read');
    if (file === 'busy') throw busy(home);
    if (file !== 'unavailable') this.#file = file;
    // Windows has no sockets in folders.
    if (process.platform === 'win32' && this.#file !== undefined) return;
    this.#presence = await Presence.announce(home, role).catch((cause: unknown) => {
      // A reader may have no right to write here, and some file systems have no sockets.
      if (role === 'read' || this.#file !== undefined) return undefined;
      const explained = explain(home, cause);
      if (explained instanceof DbError) throw explained;
      throw new DbError('EINVAL', `Cannot lock ${home}: ${messageOf(cause)}. Put the store on a local disk.`, {
        cause,
      });
    });
    if (this.#presence ? !(await this.#presence.prevails()) : await hasRival(home, role)) throw busy(home);
    if (role === 'write') await this.#presence?.clearDead();
  }

  get excludesFirstRelease(): boolean {
    return this.#file !== undefined;
  }

  release(): void {
    this.#presence?.withdraw();
    if (this.#file !== undefined) fs.closeSync(this.#file);
    this.#file = undefined;
  }
}
