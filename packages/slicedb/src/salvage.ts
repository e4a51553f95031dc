import fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { checkOptions, type SalvageOptions, type SalvageReport, salvageInto } from '@slicedb/core';
import { DbError, hasCode, invalid, prepareHashing, show } from '@slicedb/encoding';
import { checkHome, FolderDirectory, lockToRead } from '@slicedb/folder';
import { openDamagedStore } from '@slicedb/slice-router';
import { createEmbeddedCopy, platform } from './embedded.ts';

/** Resolves the links in as much of a path as exists. */
function realPathOf(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  return path === dirname(path) ? path : join(realPathOf(dirname(path)), basename(path));
}

function checkArguments(home: string, into: string, options: SalvageOptions): void {
  checkOptions('salvage', options);
  for (const name of ['schema', 'onProgress'] as const) {
    const given = options[name];
    if (given !== undefined && typeof given !== 'function')
      throw invalid(`For salvage(), ${name} is a function, and ${show(given)} is not.`);
  }
  const path = relative(realPathOf(checkHome(home)), realPathOf(checkHome(into)));
  if (path.split(sep)[0] !== '..' && !isAbsolute(path))
    throw invalid(`Cannot salvage into ${into}: the damaged store must stay unchanged. Name a folder outside it.`);
}

function stillOpen(home: string, cause: unknown): DbError {
  const advice = 'Close it everywhere first, because its files must not change during a salvage.';
  return new DbError('EBUSY', `The store ${home} is open for writing. ${advice}`, { cause });
}

/**
 * Copies every record that can still be read from the damaged store in `home` to a new store in `into`, which must be a
 * new or empty folder. It rebuilds the indexes, and reports what was lost. The damaged store is not changed.
 */
export async function salvage(home: string, into: string, options: SalvageOptions = {}): Promise<SalvageReport> {
  checkArguments(home, into, options);
  options.signal?.throwIfAborted();
  await prepareHashing();
  const directory = new FolderDirectory(home);
  const release = await lockToRead(directory.name).catch((error: unknown) => {
    throw hasCode(error, 'EBUSY') ? stillOpen(directory.name, error) : error;
  });
  try {
    const source = await openDamagedStore(directory, () => import('@slicedb/legacy-format'));
    try {
      const target = await createEmbeddedCopy(into, source.sliceCount, directory.name);
      return await salvageInto(source, target, platform, options);
    } finally {
      await source.close();
    }
  } finally {
    release();
  }
}
