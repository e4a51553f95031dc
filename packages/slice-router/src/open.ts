import type { Backend } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import { checkUsable, FORMAT_VERSION, type Host, noStoreAt } from './host/host.ts';
import type { LegacyFormat } from './host/legacy-format.ts';
import type { Tuning } from './host/tuning.ts';
import { inspectStore, recoverInMemory, recoverOnDisk } from './recovery/recover.ts';
import { Router, type RouterOptions } from './router.ts';
import { createStore, INITIAL_FLUSH_POINT } from './slices/create.ts';
import { Slices } from './slices/slices.ts';

export interface StoreOptions extends RouterOptions {
  /** The slice count that the store must have, if the user gave one. */
  slices: number | undefined;
  /** The slice count of a new store, if `slices` is not given. */
  defaultSlices: number;
  create: boolean;
  tuning: Tuning;
  /** Loads the code for format 1, which few stores need. */
  legacyFormat(): Promise<LegacyFormat>;
}

async function openExisting(slices: Slices, options: StoreOptions): Promise<Router> {
  const committed = inspectStore(slices);
  if (!options.readOnly) {
    await recoverOnDisk(slices, committed, options.legacyFormat);
    return new Router(slices, committed.outcome, options);
  }
  for (const { trees } of committed.replayed) slices.addMember(trees);
  const router = new Router(slices, committed.outcome, options);
  recoverInMemory(router.parts.mvcc, committed, slices.count);
  return router;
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
      await slices.watermarkPublisher.begin(INITIAL_FLUSH_POINT);
      return new Router(slices, INITIAL_FLUSH_POINT, options);
    }
    checkUsable(host, manifest, options.slices);
    if (manifest.format < FORMAT_VERSION) {
      const { openFormat1, migrate } = await options.legacyFormat();
      if (readOnly) return openFormat1(host.disk, host.name, manifest, () => host.release());
      manifest = await migrate(host, manifest, tuning);
    }
    slices = new Slices(host, manifest, tuning);
    router = await openExisting(slices, options);
    if (!readOnly) await router.resume();
    return router;
  } catch (error) {
    await (router ? router.close() : slices?.stop(false));
    host.release();
    throw error;
  }
}
