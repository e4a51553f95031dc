// Turns the committed state that was read from a store's files into a store that is ready for use.
import type { FlushPoint } from '@slicedb/storage';
import { flushSlices } from '../flush/flusher.ts';
import { sliceOfFolder } from '../host/host.ts';
import type { LegacyFormat } from '../host/legacy-format.ts';
import type { MvccState } from '../read/mvcc-state.ts';
import type { Slices } from '../slices/slices.ts';
import { combineLogged } from './logged-writes.ts';
import { type CommittedState, readCommitted } from './read-committed.ts';

export function inspectStore(slices: Slices): CommittedState {
  const folders = Array.from({ length: slices.manifest.members }, (_, slice) => slices.folderOf(slice));
  const committed = readCommitted(slices.manifest, folders);
  // Check that the run files of logged loads exist and have the right size, before recovery's flush lists them in a
  // slice manifest.
  for (const [slice, { loaded }] of committed.replayed.entries()) folders[slice].checkSizes(loaded);
  return committed;
}

/** A read-only instance may not flush, so it recovers by putting the logged writes into its memtables. */
export function recoverInMemory(mvcc: MvccState, { replayed, ahead }: CommittedState, sliceCount: number): void {
  const logged = replayed.slice(0, sliceCount).map(({ writes }) => writes);
  mvcc.publish(mvcc.append(combineLogged(mvcc.version, logged, ahead), []));
}

/** Starts each slice on its thread, and has it flush the committed groups under a new epoch. */
async function startSlices(
  slices: Slices,
  outcome: FlushPoint,
  hasGroups: boolean,
  legacyFormat: () => Promise<LegacyFormat>,
): Promise<void> {
  const { host, manifest } = slices;
  const isMigrated = manifest.state === 'migrated';
  await slices.watermarkPublisher.begin(outcome);
  slices.link();
  // If the last writer was killed, the manifest may be only in the page cache, and a power cut could bring the old one
  // back.
  slices.syncManifest();
  if (isMigrated) (await legacyFormat()).removeOldFiles(host, manifest);
  await slices.each(async (slice) => {
    await slices.call(slice, 'open', { store: manifest.id, slice });
    await slices.call(slice, 'openLog', isMigrated ? 'create' : 'write');
    // Log records may be only in the page cache too, and no slice may flush a group before every log has it on disk.
    if (hasGroups) await slices.call(slice, 'syncLog');
  });
  await flushSlices(slices, outcome);
  slices.announce('flushes');
  await slices.each((slice) => slices.call(slice, 'sweep'));
  if (isMigrated) slices.save({ state: 'ready' });
  slices.removeFormerSlices();
}

/** Recovers at once after a crash. After a clean close, starting the threads is left until the first write. */
export async function recoverOnDisk(
  slices: Slices,
  { outcome, found }: CommittedState,
  legacyFormat: () => Promise<LegacyFormat>,
): Promise<void> {
  const { host, manifest } = slices;
  const hasGroups = found.some(({ groups }) => groups.length > 0);
  const isClean = found.every(({ flushed, hasObsoleteFiles }) => flushed.group === outcome.group && !hasObsoleteFiles);
  const hasFormerSlices = host.disk.list(host.name).some((name) => sliceOfFolder(name) >= manifest.members);
  for (const { trees } of found) slices.addMember(trees);
  slices.deferStart(() => startSlices(slices, outcome, hasGroups, legacyFormat));
  if (hasGroups || !isClean || hasFormerSlices || manifest.state !== 'ready') await slices.ensureStarted();
}
