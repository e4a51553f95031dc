import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { prepareHashing } from '@slicedb/encoding';
import { onTestFinished } from 'vitest';
import { ExitGuard } from './disk/exit-guard.ts';
import { openSliceDisk } from './disk/node-disk.ts';

/** A new slice's real files, which are removed when the test ends. */
export async function scratchDisk() {
  await prepareHashing();
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  const disk = openSliceDisk(path.join(folder, 'slice'), 'create', new ExitGuard());
  onTestFinished(() => {
    disk.table.close();
    for (const log of disk.logs) log.close();
    fs.rmSync(folder, { recursive: true });
  });
  return disk;
}
