// An advisory lock on a file, which needs a native addon. The older, format 1 release takes only this lock, so no other
// lock can keep that release's processes out.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isOutOfDescriptors, systemCode } from '@slicedb/encoding';
import { createLikeStore } from '@slicedb/storage';

export const LOCK_FILE = 'slicedb.lock';
const PACKAGE = 'fs-native-extensions';

interface Addon {
  tryLock(fd: number, options: { shared: boolean }): boolean;
}

let loaded: Addon | null | undefined;

/**
 * Loads the addon. On Linux other than Alpine this loads the binary directly, because the package's own search for the
 * binary takes a third of the time of `open()`. That relies on the package's layout, so its version is pinned.
 */
function load(): Addon {
  const requireHere = createRequire(import.meta.url);
  if (process.platform !== 'linux' || fs.existsSync('/etc/alpine-release')) return requireHere(PACKAGE);
  const binary = join(dirname(requireHere.resolve(PACKAGE)), `prebuilds/linux-${process.arch}/${PACKAGE}.node`);
  const binding: { tryLock(fd: number, offset: number, length: number, exclusive: boolean): void } =
    requireHere(binary);
  return {
    tryLock(fd, { shared }) {
      binding.tryLock(fd, 0, 0, !shared);
      return true;
    },
  };
}

function addon(): Addon | null {
  if (loaded !== undefined) return loaded;
  try {
    // The addon calls libuv, which crashes runtimes that do not have it.
    const hasLibuv = !process.versions.deno && !process.versions.bun;
    loaded = hasLibuv ? load() : null;
  } catch (error) {
    if (isOutOfDescriptors(error)) throw error;
    // The addon has no binary for this system, as on Alpine.
    loaded = null;
  }
  return loaded ?? null;
}

/** Returns a file descriptor that holds the lock until the descriptor is closed or the process dies. */
export function takeFileLock(home: string, isShared: boolean, locker = addon()): number | 'busy' | 'unavailable' {
  if (!locker) return 'unavailable';
  const path = join(home, LOCK_FILE);
  const open = (mode?: number): number => fs.openSync(path, 'a+', mode);
  const fd = fs.existsSync(path) ? fs.openSync(path, isShared ? 'r' : 'a+') : createLikeStore(path, open);
  let outcome: 'busy' | 'unavailable' = 'busy';
  try {
    if (locker.tryLock(fd, { shared: isShared })) return fd;
  } catch (error) {
    // These codes mean that the lock is held elsewhere. Any other error means that the file system has no locks.
    if (!['EAGAIN', 'EBUSY', 'EACCES'].includes(String(systemCode(error)))) outcome = 'unavailable';
  }
  fs.closeSync(fd);
  return outcome;
}
