import type { Backend } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import { type Checkpoint, type InspectedSlice, inspectSlice } from '@slicedb/worker';
import { checkpointAll } from './commit/checkpointer.ts';
import { decide, slicesAhead } from './commit/recovery.ts';
import { BEGINNING, createStore } from './create.ts';
import {
  checkUsable,
  FORMAT_VERSION,
  type Host,
  noStoreAt,
  sliceFolder,
  sliceOfFolder,
  type Tuning,
} from './host/host.ts';
import { combineLogged } from './read/logged-writes.ts';
import { type Replayed, replay } from './read/replay.ts';
import { Router, type RouterOptions } from './router.ts';
import { Slices } from './slices.ts';

export interface StoreOptions extends RouterOptions {
  /** The slice count that the store must have. */
  slices: number | undefined;
  /** The slice count of a new store, if `slices` is not given. */
  defaultSlices: number;
  create: boolean;
  tuning: Tuning;
}

/** Few stores need it, so the others do not load it. */
const format1 = () => import('./format-1/index.ts');

function replayChecked(slices: Slices, slice: number, found: InspectedSlice, outcome: Checkpoint): Replayed {
  const committed = found.rounds.filter(({ round }) => round <= outcome.round);
  const replayed = replay(slice, slices.count, found.trees, committed);
  slices.folderOf(slice).checkSizes(replayed.loaded);
  return replayed;
}

/** A read-only opening may not checkpoint, so it lays the committed rounds over the runs instead. */
function openToRead(slices: Slices, found: InspectedSlice[], outcome: Checkpoint, options: StoreOptions): Router {
  const replayed = found.map((inspected, slice) => replayChecked(slices, slice, inspected, outcome));
  for (const { trees } of replayed) slices.addMember(trees);
  const router = new Router(slices, outcome, options);
  const { timeline } = router.parts;
  const logged = replayed.slice(0, slices.count).map(({ writes }) => writes);
  timeline.publish(timeline.append(combineLogged(timeline.base, logged, slicesAhead(found)), []));
  return router;
}

/** Brings every slice to the outcome of recovery, on its thread. */
async function startSlices(slices: Slices, outcome: Checkpoint, hasRounds: boolean): Promise<void> {
  const { host, manifest } = slices;
  const isMigrated = manifest.state === 'migrated';
  await slices.herald.begin(outcome);
  slices.link();
  // After a kill, the manifest may be in the system's cache alone, and a power cut could bring the old one back.
  slices.syncManifest();
  if (isMigrated) (await format1()).removeOldFiles(host, manifest);
  await slices.each(async (slice) => {
    await slices.call(slice, 'open', { store: manifest.id, slice });
    await slices.call(slice, 'openLog', isMigrated ? 'create' : 'write');
    // The same goes for a complete round. No list may get ahead of a log.
    if (hasRounds) await slices.call(slice, 'syncLog');
  });
  await checkpointAll(slices, outcome);
  slices.announce('checkpoints');
  await slices.each((slice) => slices.call(slice, 'sweep'));
  if (isMigrated) slices.save({ state: 'ready' });
  slices.removeLeftFolders();
}

async function openToWrite(
  slices: Slices,
  found: InspectedSlice[],
  outcome: Checkpoint,
  options: StoreOptions,
): Promise<Router> {
  const hasRounds = found.some(({ rounds }) => rounds.length > 0);
  const isClean = found.every(({ checkpoint, hasStrayFiles }) => checkpoint.round === outcome.round && !hasStrayFiles);
  const { host, manifest } = slices;
  const hasLeftFolders = host.disk.list(host.name).some((name) => sliceOfFolder(name) >= manifest.members);
  for (const [slice, inspected] of found.entries()) {
    // A load's missing file must show before a list names it.
    replayChecked(slices, slice, inspected, outcome);
    slices.addMember(inspected.trees);
  }
  slices.sleep(() => startSlices(slices, outcome, hasRounds));
  if (hasRounds || !isClean || hasLeftFolders || manifest.state !== 'ready') await slices.wake();
  return new Router(slices, outcome, options);
}

async function recover(slices: Slices, options: StoreOptions): Promise<Router> {
  const { id: store, members, state } = slices.manifest;
  const found = Array.from({ length: members }, (_, slice) =>
    inspectSlice(slices.folderOf(slice), { store, slice }, state !== 'migrated'),
  );
  const outcome = decide(
    found,
    found.map((_, slice) => sliceFolder(slices.host, slice)),
  );
  return (options.readOnly ? openToRead : openToWrite)(slices, found, outcome, options);
}

/** Opens or creates a store. If that fails, it releases the host. */
export async function openStore(host: Host, options: StoreOptions): Promise<Backend> {
  const { readOnly, tuning } = options;
  let slices: Slices | undefined;
  let router: Router | undefined;
  try {
    await prepareHashing();
    let manifest = host.readManifest();
    if (!manifest || manifest.state === 'creating') {
      if (!options.create || readOnly) throw noStoreAt(host.name);
      host.removeSlicesFrom(0);
      slices = await createStore(host, options.slices ?? options.defaultSlices, tuning, 'creating');
      await slices.herald.begin(BEGINNING);
      return new Router(slices, BEGINNING, options);
    }
    checkUsable(host, manifest, options.slices);
    if (manifest.format < FORMAT_VERSION) {
      const { openFormat1, migrate } = await format1();
      if (readOnly) return openFormat1(host.disk, host.name, manifest, () => host.release());
      manifest = await migrate(host, manifest, tuning);
    }
    slices = new Slices(host, manifest, tuning);
    router = await recover(slices, options);
    if (!readOnly) await router.resume();
    return router;
  } catch (error) {
    await (router ? router.close() : slices?.stop(false));
    host.release();
    throw error;
  }
}
