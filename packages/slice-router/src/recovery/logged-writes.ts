// Combines the slices' logged writes into one list for the memtables. After a change of the slice callback, a key may
// be deleted on one slice and live on another. Tombstones therefore go first, so that they cannot hide the live entry.
import type { Mutation } from '@slicedb/core';
import { onlyKey } from '@slicedb/encoding';
import { readRuns } from '@slicedb/storage';
import type { Version } from '../read/version.ts';

const nameOf = ({ tree, key }: Mutation): string => `${tree}/${key}`;

/**
 * `logged` has each slice's writes in order. The slices in `ahead` have already flushed some commit groups that the
 * others have only logged. A deleted key may have moved to such a slice, so the key is looked up in that slice's runs.
 */
export function combineLogged(version: Version, logged: Mutation[][], ahead: number[]): Mutation[] {
  const last = logged.map((writes) => new Map(writes.map((write) => [nameOf(write), write])));
  const writes = last.flatMap((byName) => [...byName.values()]);
  const deletions = writes.filter(({ value }) => !value);
  const storedAhead = (deletion: Mutation): Mutation[] => {
    const { tree, key } = deletion;
    const stacks = version.stacks(tree, undefined);
    const unlogged = ahead.filter((slice) => last[slice]?.has(nameOf(deletion)) === false);
    const found = unlogged.flatMap((slice) => readRuns(version.kernel, [stacks[slice]], onlyKey(key), 1));
    return found.map((entry) => ({ tree, ...entry }));
  };
  return [...deletions, ...deletions.flatMap(storedAhead), ...writes.filter(({ value }) => value)];
}
