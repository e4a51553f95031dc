import { performance } from 'node:perf_hooks';
import { uniqueName } from './sockets.ts';

/**
 * Identifies this process, in all its threads and in every copy of this module. The process id alone would not do,
 * because processes in different containers often have the same one.
 */
const PROCESS_TAG = ((Math.round(performance.timeOrigin * 1000) + process.pid) % 36 ** 5).toString(36).padStart(5, '0');

/** Ids start with the time, so an older instance has the lower id. */
export const newInstanceId = (): string =>
  Math.abs(Date.now()).toString(36).padStart(9, '0') + uniqueName() + PROCESS_TAG;

export const isOfThisProcess = (id: string): boolean => id.endsWith(PROCESS_TAG);
