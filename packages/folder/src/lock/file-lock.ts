// An advisory lock on a file, which needs a native addon. The release that wrote format 1 takes only this lock, so
// nothing else keeps its processes out.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { systemCode } from '@slicedb/encoding';

export const LOCK_FILE = 'slicedb.lock';
const PACKAGE = 'fs-native-extensions';

interface Addon {
  tryLock(fd: number, options: { shared: boolean }): boolean;
}

let loaded: Addon | null | undefined;

/**
 * On Linux this loads the addon's binary directly, because the package's own search for it takes a third of the time of
 * `open()`. The package's version is pinned for that reason.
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
  } catch {
    // The addon has no binary for this system, as on Alpine.
    loaded = null;
  }
  return loaded ?? null;
}

/** Returns the descriptor that holds the lock. The system releases it when that is closed or the process dies. */
export function takeFileLock(home: string, isShared: boolean, locker = addon()): number | 'busy' | 'unavailable' {
  if (!locker) return 'unavailable';
  const path = join(home, LOCK_FILE);
  const fd = fs.openSync(path, isShared && fs.existsSync(path) ? 'r' : 'a+');
  let outcome: 'busy' | 'unavailable' = 'busy';
  try {
    if (locker.tryLock(fd, { shared: isShared })) return fd;
  } catch (error) {
    // Any other error means that the file system does not support locks.
    if (!['EAGAIN', 'EBUSY', 'EACCES'].includes(String(systemCode(error)))) outcome = 'unavailable';
  }
  fs.closeSync(fd);
  return outcome;
}
