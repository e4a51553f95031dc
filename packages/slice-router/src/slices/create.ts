import { prepareHashing } from '@slicedb/encoding';
import type { FlushPoint } from '@slicedb/storage';
import { FORMAT_VERSION, type Host } from '../host/host.ts';
import type { Tuning } from '../host/tuning.ts';
import { Slices } from './slices.ts';

export const INITIAL_FLUSH_POINT: FlushPoint = { epoch: 1, group: 0, groupCounts: [] };

/** Creates an empty store. The manifest is written first, so slices without a manifest always mean damage. */
export async function createStore(
  host: Host,
  count: number,
  tuning: Tuning,
  state: 'creating' | 'copying',
): Promise<Slices> {
  await prepareHashing();
  const manifest = { format: FORMAT_VERSION, id: host.newStoreId(), state, slices: count, members: count };
  const slices = new Slices(host, manifest, tuning);
  try {
    slices.save({});
    await slices.create(count, INITIAL_FLUSH_POINT);
    await slices.createLogs();
    if (state === 'creating') slices.save({ state: 'ready' });
    return slices;
  } catch (error) {
    await slices.stop(false);
    throw error;
  }
}
