import type { Backend, Mutation } from '@slicedb/core';
import { asBuffer, DbError, prepareHashing, readBatch } from '@slicedb/encoding';
import { type Checkpoint, damaged, LAYERS, readLayer } from '@slicedb/worker';
import { checkpointAll } from './commit/checkpointer.ts';
import { decide } from './commit/recovery.ts';
import { FORMAT_VERSION, type Host, type Manifest } from './host/host.ts';
import type { ShownLayer } from './read/generation.ts';
import { Router, type RouterOptions } from './router.ts';
import { Slices } from './slices.ts';

export interface StoreOptions extends RouterOptions {
  /** The slice count that the store must have. */
  slices: number | undefined;
  /** The slice count of a new store, if `slices` is not given. */
  defaultSlices: number;
  create: boolean;
}

const BEGINNING: Checkpoint = { epoch: 1, round: 0, shares: [] };

/** The manifest comes first, so that slices without one are never mistaken for an unfinished store. */
export async function createStore(host: Host, count: number, state: 'creating' | 'copying'): Promise<Slices> {
  await prepareHashing();
  const slices = new Slices(host, {
    format: FORMAT_VERSION,
    id: host.newStoreId(),
    state,
    slices: count,
    members: count,
  });
  try {
    slices.save({});
    await slices.create(count, BEGINNING);
    if (state === 'creating') slices.save({ state: 'ready' });
    return slices;
  } catch (error) {
    await slices.stop(0, false);
    throw error;
  }
}

/** A read-only opening may not checkpoint, so it lays the committed rounds over the tables instead. */
async function replayInMemory(router: Router, through: number): Promise<void> {
  const { slices, timeline } = router.parts;
  const logs = await slices.each((slice) => slices.call(slice, 'loggedWrites', through));
  const writes: Mutation[] = [];
  const layers = new Map<string, Required<ShownLayer>>();
  // One slice may have checkpointed rounds that another has not, so each log speaks for its own slice alone.
  for (const [slice, log] of logs.entries()) {
    for (const entry of log.flatMap((record) => [...readBatch(asBuffer(record.writes))])) {
      if (entry.tree !== LAYERS) {
        if (timeline.base.owners[entry.bucket] === slice) writes.push(entry);
        continue;
      }
      layers.set(entry.key, { ...readLayer(entry.key), slices: [...(layers.get(entry.key)?.slices ?? []), slice] });
    }
  }
  timeline.publish(timeline.append(writes, [...layers.values()], []));
}

async function recover(slices: Slices, options: StoreOptions): Promise<Checkpoint> {
  const reports = await slices.open(options.readOnly);
  const outcome = decide(
    reports,
    slices.links.map(({ name }) => name),
  );
  if (!options.readOnly) {
    // After a kill, a complete round may be in the system's cache alone. No table may get ahead of a log.
    if (reports.some(({ rounds }) => rounds.length > 0)) await slices.each((slice) => slices.call(slice, 'syncLog'));
    await checkpointAll(slices, outcome, options.tuning.checkpointStep);
  }
  return outcome;
}

function checkUsable(host: Host, manifest: Manifest, wanted: number | undefined): void {
  if (manifest.state === 'copying') throw damaged(host.name, 'it is a backup or copy that was never finished');
  if (wanted === undefined || wanted === manifest.slices) return;
  throw new DbError(
    'DB_SLICE_CORRUPT',
    `The store ${host.name} has ${manifest.slices} slices, not ${wanted}. Leave the count out, or reslice the store.`,
  );
}

/** Opens or creates a store. If that fails, it releases the host. */
export async function openStore(host: Host, options: StoreOptions): Promise<Backend> {
  let slices: Slices | undefined;
  let router: Router | undefined;
  try {
    await prepareHashing();
    const manifest = host.readManifest();
    if (manifest && manifest.state !== 'creating') {
      checkUsable(host, manifest, options.slices);
      slices = new Slices(host, manifest);
      // After a kill, the manifest may be in the system's cache alone, and a power cut could bring the old one back.
      if (!options.readOnly) host.syncManifest();
      const outcome = await recover(slices, options);
      router = new Router(slices, outcome, options);
      await (options.readOnly ? replayInMemory(router, outcome.round) : router.tidy());
      return router;
    }
    if (!options.create || options.readOnly) throw new DbError('ENOENT', `There is no store at ${host.name}.`);
    host.removeSlicesFrom(0);
    slices = await createStore(host, options.slices ?? options.defaultSlices, 'creating');
    return new Router(slices, BEGINNING, options);
  } catch (error) {
    await router?.close();
    await slices?.stop(0, false);
    host.release();
    throw error;
  }
}
