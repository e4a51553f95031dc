/** Building blocks for the workloads that start from a loaded store. */

import type { Changes } from '../data/contents.ts';
import type { DataSet } from '../data/inventory.ts';
import { betterSqlite, classicLevel, type Engine, lmdb, slicedb } from '../engines/index.ts';
import type { Runner, TrialResult } from '../run/runner.ts';
import type { InputOf, TrialName } from '../trials/index.ts';
import type { Timing } from '../trials/timing.ts';
import type { Run } from './workload.ts';

export const LIBRARIES = [slicedb, betterSqlite, lmdb, classicLevel];
export const CALLERS = 64;

/** Runs a trial on a copy of the template store, then checks the copy's contents. */
export async function write<Name extends TrialName>(
  runner: Runner,
  engine: Engine,
  trial: Name,
  input: InputOf<Name> & { data: DataSet },
  changes: Changes,
): Promise<TrialResult<Name> & { diskBytes: number }> {
  const folder = await runner.loadedStore(engine, input.data);
  const result = await runner.trial(engine, folder, trial, input);
  return { ...result, ...(await runner.checkAndRemove(engine, folder, { data: input.data, ...changes })) };
}

/** Runs a read-only trial directly on the template store. */
export const read = async <Name extends TrialName>(
  runner: Runner,
  engine: Engine,
  trial: Name,
  input: InputOf<Name> & { data: DataSet },
): Promise<TrialResult<Name>> => runner.trial(engine, await runner.templateStore(engine, input.data), trial, input);

/** Converts the timing of `count` operations to operations per second. */
export const rate = (count: number, result: Timing): Run => ({ ...result, value: count / result.seconds });
