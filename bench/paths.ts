import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// Found by the package's name, since this file runs both where it lies and from dist/.
const BENCH = dirname(createRequire(import.meta.url).resolve('@slicedb/bench/package.json'));

export const ROOT = dirname(BENCH);

export const inBench = (path: string): string => join(BENCH, path);
