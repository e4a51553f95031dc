import fs from 'node:fs';
import { join } from 'node:path';
import { DbError, hash32, MAX_SLICES, systemCode } from '@slicedb/encoding';
import { FORMAT_VERSION, type Manifest } from '@slicedb/slice-router';
import { type Disk, damaged, explain, retryWhileInUse, writeWholeFile } from '@slicedb/storage';

export const MANIFEST_FILE = 'slicedb.json';

const checksumOf = ({ format, id, state, slices, members }: Manifest): number =>
  hash32(Buffer.from(`${format === 1 ? '' : `${format}/`}${id}/${state}/${slices}/${members}`));

const textOf = ({ format, id, state, slices, members }: Manifest, checksum: number): string =>
  `${JSON.stringify({ format, id, state, slices, members, checksum }, null, 2)}\n`;

function parse(path: string, text: string): Manifest {
  let stored: Manifest & { checksum: number };
  try {
    stored = JSON.parse(text) ?? {};
  } catch {
    throw damaged(path, 'it is not JSON');
  }
  const { format, id, state, slices, members } = stored;
  if (format > FORMAT_VERSION) {
    const finding = `${path} has format version ${format}, and this slicedb reads up to version ${FORMAT_VERSION}`;
    throw new DbError('DB_VERSION_MISMATCH', `${finding}. Upgrade slicedb.`);
  }
  const isWhole = format === 1 ? stored.checksum === checksumOf(stored) : text === textOf(stored, checksumOf(stored));
  if (!isWhole || !(members <= MAX_SLICES)) {
    throw damaged(path, 'its checksum is wrong');
  }
  return { format, id, state, slices, members };
}

export function readManifest(home: string): Manifest | undefined {
  const path = join(home, MANIFEST_FILE);
  try {
    return parse(
      path,
      retryWhileInUse(path, () => fs.readFileSync(path, 'utf8')),
    );
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return undefined;
    throw explain(path, error);
  }
}

/** Replaces the manifest atomically and durably. */
export function writeManifest(disk: Disk, home: string, manifest: Manifest): void {
  // A `Disk` takes paths with slashes, on every system.
  const temporary = `${home}/${MANIFEST_FILE}.new`;
  try {
    writeWholeFile(disk, temporary, [Buffer.from(textOf(manifest, checksumOf(manifest)))]);
    disk.renameDurably(temporary, `${home}/${MANIFEST_FILE}`);
  } catch (error) {
    disk.remove(temporary);
    throw error;
  }
}

/** Makes the manifest's name durable. On Windows that takes a sync of the file, and elsewhere one of its folder. */
export function syncManifest(disk: Disk, home: string): void {
  disk.syncDirectory(home);
  if (process.platform !== 'win32') return;
  const file = disk.open(`${home}/${MANIFEST_FILE}`, 'write');
  try {
    file.sync();
  } finally {
    file.close();
  }
}
