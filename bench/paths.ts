import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

// The folder is resolved by package name, because this file runs both as source and from dist/.
const BENCH = dirname(createRequire(import.meta.url).resolve('@slicedb/bench/package.json'));

export const ROOT = dirname(BENCH);

export const inBench = (path: string): string => join(BENCH, path);
