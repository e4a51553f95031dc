import { type CopyTarget, copyEnvironment, type Environment, type Progress } from '@slicedb/core';
import { checkSliceCount } from '@slicedb/encoding';
import { createEmbeddedCopy, onePerCore } from './embedded.ts';

async function createServerCopy(urls: string[], slices: number | undefined): Promise<CopyTarget> {
  if (slices !== undefined) checkSliceCount(slices);
  // The import is dynamic, so that only programs that use PostgreSQL load its backend.
  const { createClusterCopy } = await import('@slicedb/postgres');
  return createClusterCopy(urls, slices);
}

/** Copies a whole store, with its indexes and foreign keys, into a new one in a folder or on PostgreSQL servers. */
export function copyStore(
  source: Environment,
  target: string | string[],
  { slices, onProgress }: { slices?: number; onProgress?: Progress } = {},
): Promise<void> {
  const createTarget = (): Promise<CopyTarget> =>
    Array.isArray(target) ? createServerCopy(target, slices) : createEmbeddedCopy(target, slices ?? onePerCore());
  return copyEnvironment(source, createTarget, onProgress);
}
