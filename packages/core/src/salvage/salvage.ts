import type { Environment } from '../api/handles.ts';
import type { SalvageOptions, SalvageReport } from '../api/salvage.ts';
import type { Platform } from '../backend/platform.ts';
import type { SalvageSource, SalvageTarget } from '../backend/salvage-contract.ts';
import { createEnvironment, storeOf } from '../handles/environment.ts';
import { RecordCopier } from './copy-records.ts';
import { rebuild } from './rebuild.ts';

/** Copies what can be read of a damaged store into a new one. If that fails, the new store is removed. */
export async function salvageInto(
  source: SalvageSource,
  target: SalvageTarget,
  platform: Platform,
  options: SalvageOptions,
): Promise<SalvageReport> {
  const copier = new RecordCopier(source, target, options);
  let copy: Environment | undefined;
  try {
    await copier.run();
    copy = await createEnvironment(await target.open(), platform);
    await options.schema?.(copy);
    const dropped = await rebuild(storeOf(copy), copier.databases, options);
    options.signal?.throwIfAborted();
    target.markFinished();
    await copy.close();
    const { saved, lost } = copier;
    const report = { saved, lost, problems: [...source.problems, ...copier.problems, ...dropped] };
    return lost.length > 0 || copier.lacksDatabases || source.mayLackCommits ? { ...report, incomplete: true } : report;
  } catch (error) {
    await copy?.close();
    await target.discard();
    throw error;
  }
}
