// The lock that the first release takes, and so the only one that keeps its processes out. It needs an addon.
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

/** The package's own search for its binary takes a third of an opening's time. Its version is pinned for this. */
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
    // It calls into libuv, which ends the process where there is none.
    const hasLibuv = !process.versions.deno && !process.versions.bun;
    loaded = hasLibuv ? load() : null;
  } catch {
    // There is no build for this system, as for Alpine.
    loaded = null;
  }
  return loaded ?? null;
}

/** The system drops it when its owner dies, or closes the descriptor. Readers share it. */
export function takeFileLock(home: string, isShared: boolean, locker = addon()): number | 'busy' | 'unavailable' {
  if (!locker) return 'unavailable';
  const path = join(home, LOCK_FILE);
  const fd = fs.openSync(path, isShared && fs.existsSync(path) ? 'r' : 'a+');
  let outcome: 'busy' | 'unavailable' = 'busy';
  try {
    if (locker.tryLock(fd, { shared: isShared })) return fd;
  } catch (error) {
    // Anything else is a file system without locks.
    if (!['EAGAIN', 'EBUSY', 'EACCES'].includes(String(systemCode(error)))) outcome = 'unavailable';
  }
  fs.closeSync(fd);
  return outcome;
}
