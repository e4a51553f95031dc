// After a recovery and a close without faults, the folder holds nothing but what the store names.
import { liveTrees, run } from '@slicedb/core';
import { readSliceManifest } from '@slicedb/storage';
import { HOME, MANIFEST, NOTE } from '../world/machine.js';

/** The trees that the catalog names. */
export function treesOf(backend) {
  const view = backend.view('brief');
  const trees = run(liveTrees(view));
  view.release();
  return trees;
}

/** A crash can leave a draft, which the next one replaces. */
const isDraft = (name) => name === `${MANIFEST}.new` || name === 'runs.new';

export function checkLeftovers(process, catalogTrees) {
  const { machine, disk } = process;
  const unnamed = (folder, named) =>
    disk.list(folder).flatMap((name) => (named.includes(name) || isDraft(name) ? [] : `${folder}/${name}`));
  const slices = Array.from({ length: machine.manifestAt().slices }, (_, slice) => `slice-${slice}`);
  // An opening that changes nothing leaves a dead one's note alone.
  const left = unnamed(HOME, [MANIFEST, ...slices, ...(machine.noteWriter === process ? [] : [NOTE])]);
  for (const slice of slices) {
    const { trees } = readSliceManifest(disk, `${HOME}/${slice}`);
    const files = [...trees.values()].flatMap(({ runs }) => runs.flatMap(({ files }) => files));
    left.push(
      ...unnamed(`${HOME}/${slice}`, ['runs', 'log-0', 'log-1', ...files.map(({ number }) => `${number}.run`)]),
    );
    for (const tree of trees.keys()) if (!catalogTrees.includes(tree)) left.push(`tree ${tree} of ${slice}`);
  }
  if (left.length > 0) throw new Error(`Recovery has left what nothing names: ${left.join(', ')}.`);
}
