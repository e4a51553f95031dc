// Checks for leaks. After a recovery and a close without faults, every file and tree must be referenced by the store.
import { liveTrees, run } from '@slicedb/core';
import { readSliceManifest } from '@slicedb/storage';
import { HOME, MANIFEST, WATERMARK } from '../simulator/machine.js';

/** Returns the trees that the catalog refers to. */
export function liveTreesOf(backend) {
  const view = backend.view('brief');
  const trees = run(liveTrees(view));
  view.release();
  return trees;
}

/** A crash can leave the temporary file of a manifest. That is no leak, because the next manifest write replaces it. */
const isTemporary = (name) => name === `${MANIFEST}.new` || name === 'runs.new';

export function checkLeftovers(process, catalogTrees) {
  const { machine, disk } = process;
  const unreferenced = (folder, referenced) =>
    disk.list(folder).flatMap((name) => (referenced.includes(name) || isTemporary(name) ? [] : `${folder}/${name}`));
  const slices = Array.from({ length: machine.manifestAt().slices }, (_, slice) => `slice-${slice}`);
  // A process that writes nothing does not remove the watermark file that a dead process left.
  const hasWritten = machine.watermarkWriter === process;
  const left = unreferenced(HOME, [MANIFEST, ...slices, ...(hasWritten ? [] : [WATERMARK])]);
  for (const slice of slices) {
    const { trees } = readSliceManifest(disk, `${HOME}/${slice}`);
    const files = [...trees.values()].flatMap(({ runs }) => runs.flatMap(({ files }) => files));
    const names = [
      'runs',
      'runs.spare',
      'log-0',
      'log-1',
      ...files.flatMap(({ number }) => [`${number}.run`, `${number}.spare`]),
    ];
    // The spare of a replaced file is removed with the next change of the slice, which a fault may have prevented.
    left.push(...unreferenced(`${HOME}/${slice}`, names).filter((path) => hasWritten || !path.endsWith('.spare')));
    for (const tree of trees.keys()) if (!catalogTrees.includes(tree)) left.push(`tree ${tree} of ${slice}`);
  }
  if (left.length > 0) throw new Error(`Recovery left unreferenced files or trees: ${left.join(', ')}.`);
}
