// A file that is locked by the call that opens it, until its descriptor is closed or its process dies. Windows, macOS
// and the BSDs offer this without an addon. Node passes their flags on to the system, but has no names for them.
import fs from 'node:fs';
import { systemCode } from '@slicedb/encoding';

const { O_CREAT, O_EXCL, O_NONBLOCK, O_RDONLY, O_WRONLY } = fs.constants;

/** With `UV_FS_O_EXLOCK` nobody else can open or delete the file, and `UV_FS_O_TEMPORARY` deletes it on closing. */
const Windows = { UV_FS_O_EXLOCK: 0x1000_0000, UV_FS_O_TEMPORARY: 0x40 } as const;
/** These take the lock of `flock(2)`. */
const Bsd = { O_SHLOCK: 0x10, O_EXLOCK: 0x20 } as const;

export const IS_WINDOWS = process.platform === 'win32';
export const IS_BSD = ['darwin', 'freebsd', 'netbsd', 'openbsd'].includes(process.platform);

/** Creates a file, and returns the descriptor that holds it. */
export function holdFile(path: string): number {
  const lock = IS_WINDOWS ? Windows.UV_FS_O_EXLOCK | Windows.UV_FS_O_TEMPORARY : Bsd.O_EXLOCK;
  return fs.openSync(path, O_WRONLY | O_CREAT | O_EXCL | lock);
}

/** A file that cannot be examined counts as held, because a live process must never be taken for dead. */
export function isHeld(path: string): boolean {
  try {
    fs.closeSync(fs.openSync(path, IS_WINDOWS ? O_RDONLY : O_RDONLY | O_NONBLOCK | Bsd.O_SHLOCK));
    return false;
  } catch (error) {
    return !['ENOENT', 'ENOTSUP'].includes(String(systemCode(error)));
  }
}
