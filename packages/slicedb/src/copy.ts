import { copyEnvironment, type Environment, invalid, type Progress } from '@slicedb/core';
import { createEmbeddedCopy, onePerCore } from './embedded.ts';

/** Copies a whole store, with its indexes and rules, into a new one in a folder or on PostgreSQL servers. */
export function copyStore(
  source: Environment,
  target: string | string[],
  options: { slices?: number; onProgress?: Progress } = {},
): Promise<void> {
  if (Array.isArray(target)) throw invalid('This build has no PostgreSQL backend.');
  return copyEnvironment(source, () => createEmbeddedCopy(target, options.slices ?? onePerCore()), options.onProgress);
}
