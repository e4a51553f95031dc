// Migrates a store from format 1 to format 2. It writes run files and slice manifests beside the old files, and leaves
// the old files untouched until the new store manifest is durable. So after a crash at any point, the store is complete
// in one of the two formats.
import { copyTree, liveTrees, run, type TreeId } from '@slicedb/core';
import {
  FORMAT_VERSION,
  fill,
  finishFilling,
  type Host,
  INITIAL_FLUSH_POINT,
  type Manifest,
  Slices,
  sliceFolder,
  type Tuning,
} from '@slicedb/slice-router';
import { damaged, removeRunsAndManifest } from '@slicedb/storage';
import { type Format1Backend, openFormat1 } from './backend.ts';

/** The files that only format 1 has. The logs have the same names in both formats, and are recreated instead. */
const OLD_FILES = ['data.mdb', 'data.mdb-lock'];

async function copyWholeTree(old: Format1Backend, tree: TreeId, slices: Slices): Promise<void> {
  const view = old.view();
  let copied = 0;
  const onCopied = (entries: number): void => {
    copied += entries;
  };
  await run(copyTree(view, tree, { add: (_, entries) => fill(slices, tree, entries) }, onCopied));
  const expected = view.measure(tree).reduce((sum, { records }) => sum + records, 0);
  if (copied !== expected) throw damaged(slices.host.name, `tree ${tree} has ${copied} entries, not ${expected}`);
}

/** Migrates the store and returns its new manifest, whose state is `migrated`. */
export async function migrate(host: Host, manifest: Manifest, tuning: Tuning): Promise<Manifest> {
  const count = manifest.slices;
  const slices = new Slices(host, { ...manifest, format: FORMAT_VERSION, state: 'migrated', members: count }, tuning);
  const clear = (): void => {
    for (let slice = 0; slice < count; slice++) removeRunsAndManifest(slices.folderOf(slice));
  };
  const old = openFormat1(host.disk, host.name, manifest, () => {});
  try {
    await old.checkStructure();
    clear();
    await slices.create(count, INITIAL_FLUSH_POINT);
    for (const tree of await run(liveTrees(old.view()))) await copyWholeTree(old, tree, slices);
    await finishFilling(slices);
    slices.save({});
    await slices.stop(false);
    return slices.manifest;
  } catch (error) {
    await slices.stop(false);
    // If saving the manifest failed, the new manifest may be on disk anyway, so the new files must stay.
    if (!slices.failed) clear();
    throw error;
  } finally {
    await old.close();
  }
}

export function removeOldFiles(host: Host, { members }: Manifest): void {
  for (let slice = 0; slice < members; slice++) {
    for (const name of OLD_FILES) host.disk.remove(`${sliceFolder(host, slice)}/${name}`);
  }
}
