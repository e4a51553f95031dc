import type { CopyTarget } from '@slicedb/core';
import { BatchWriter, sliceTable } from '@slicedb/encoding';
import type { Host } from '../host/host.ts';
import { createStore } from '../open.ts';

/** Makes a store that takes another's entries as they are. `erase` deletes what there is of it. */
export async function createCopyTarget(host: Host, sliceCount: number, erase: () => void): Promise<CopyTarget> {
  const owners = sliceTable(sliceCount);
  const abandon = (): void => {
    try {
      erase();
    } finally {
      host.release();
    }
  };
  const slices = await createStore(host, sliceCount, 'copying').catch((error: unknown) => {
    abandon();
    throw error;
  });
  return {
    async add(tree, entries) {
      const writers = Array.from({ length: sliceCount }, () => new BatchWriter());
      for (const { key, bucket, value } of entries) writers[owners[bucket]].add(tree, key, bucket, value);
      await slices.each(async (slice) => {
        if (writers[slice].length > 0) await slices.call(slice, 'importBatch', tree, writers[slice].take(), 'append');
      });
    },
    async finish() {
      slices.save({ state: 'ready' });
      await slices.stop(0, false);
      host.release();
    },
    async discard() {
      await slices.stop(0, false);
      abandon();
    },
  };
}
