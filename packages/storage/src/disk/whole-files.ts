import type { Disk } from './disk.ts';

export function readWholeFile(disk: Disk, path: string): Buffer {
  const file = disk.open(path, 'read');
  try {
    const bytes = Buffer.allocUnsafe(file.size());
    return bytes.subarray(0, file.read(bytes, 0));
  } finally {
    file.close();
  }
}

/** Creates or replaces a file, and syncs its contents. Its name is not synced. */
export function writeWholeFile(disk: Disk, path: string, parts: Uint8Array[]): void {
  const file = disk.open(path, 'create');
  try {
    file.write(parts, 0);
    file.sync();
  } finally {
    file.close();
  }
}
