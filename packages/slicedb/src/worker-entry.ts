import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { invalid } from '@slicedb/encoding';

let found: string | undefined;

/** The script of the pool's threads. The build puts every file in one folder, and a user's bundler leaves it behind. */
export function workerEntry(): string {
  found ??= besideThisFile();
  if (found) return found;
  throw invalid("slicedb cannot find the script of its threads, as happens in a bundle. Mark 'slicedb' as external.");
}

function besideThisFile(): string | undefined {
  try {
    const path = fileURLToPath(import.meta.url).replace(/[^/\\]*$/, 'slicedb-worker.js');
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}
