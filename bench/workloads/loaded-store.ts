/** What the workloads on a loaded store have in common. */
import { betterSqlite, type Contestant, classicLevel, lmdb, slicedb } from '../contestants/index.ts';
import type { Changes } from '../data/contents.ts';
import type { DataSet } from '../data/inventory.ts';
import type { Arena, TrialResult } from '../run/arena.ts';
import type { InputOf, TrialName } from '../trials/index.ts';
import type { Timing } from '../trials/timing.ts';
import type { Run } from './workload.ts';

export const LIBRARIES = [slicedb, betterSqlite, lmdb, classicLevel];
export const CALLERS = 64;

/** Runs a trial on a copy of the loaded store, and checks what it leaves. */
export async function write<Name extends TrialName>(
  arena: Arena,
  contestant: Contestant,
  trial: Name,
  input: InputOf<Name> & { data: DataSet },
  changes: Changes,
): Promise<TrialResult<Name> & { diskBytes: number }> {
  const folder = await arena.loadedStore(contestant, input.data);
  const result = await arena.trial(contestant, folder, trial, input);
  return { ...result, ...(await arena.checkAndRemove(contestant, folder, { data: input.data, ...changes })) };
}

export const read = async <Name extends TrialName>(
  arena: Arena,
  contestant: Contestant,
  trial: Name,
  input: InputOf<Name> & { data: DataSet },
): Promise<TrialResult<Name>> => arena.trial(contestant, await arena.sharedStore(contestant, input.data), trial, input);

/** A run in steps a second. */
export const rate = (count: number, result: Timing): Run => ({ ...result, value: count / result.seconds });
