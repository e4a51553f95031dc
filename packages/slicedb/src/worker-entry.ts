import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { invalid } from '@slicedb/encoding';

let found: string | undefined;

/**
 * Returns the path of the worker threads' script. The build puts it in the same folder as this code. If an application
 * bundles slicedb, the script is not copied along, and this throws.
 */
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
