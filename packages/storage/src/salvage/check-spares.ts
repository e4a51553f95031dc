import { Damage, orDamage } from '../disk/failures.ts';
import { filesOf, type Run } from '../runs/run.ts';
import type { RunFolder } from '../runs/run-folder.ts';
import { readSliceManifest } from '../runs/slice-manifest.ts';
import { SPARE_MANIFEST_FILE, sparePathOf } from '../runs/spares.ts';
import { damageIn, RunFileReader } from './run-file-reader.ts';

/**
 * Returns the damage in the spare of a slice's manifest, and in the spares of these runs. A missing spare is no damage:
 * it may not have been written yet, or the writer may have just removed it.
 */
export function checkSpares(folder: RunFolder, runs: readonly Run[]): Damage[] {
  const { cache, path } = folder;
  const checks = filesOf(runs).map((file) => {
    const spare = sparePathOf(folder, file.number);
    try {
      return damageIn(new RunFileReader(cache, spare, file));
    } finally {
      cache.closeFile(spare);
    }
  });
  return [orDamage(() => readSliceManifest(cache.disk, path, SPARE_MANIFEST_FILE)), ...checks]
    .filter((found) => found instanceof Damage)
    .filter(({ finding }) => finding !== 'it is missing');
}
