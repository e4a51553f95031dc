import assert from 'node:assert/strict';
import { type DataSet, flattened, type Item, itemOf } from '../data/inventory.ts';
import { afterOverwrites, overwriteOf } from '../data/overwrites.ts';
import type { Open, SlicedbStore, Store } from '../engines/store.ts';
import { PREPARE_READ, type ReadKind } from './prepared-reads.ts';
import { inCallers, type Timing, timed } from './timing.ts';

interface Reads {
  data: DataSet;
  kind: ReadKind;
  count: number;
}

interface ReadsAfterOverwrites {
  data: DataSet;
  counts: Record<ReadKind, number>;
  overwrites: number;
  callers: number;
}

export async function read(open: Open<Store>, { data, kind, count }: Reads): Promise<Timing> {
  const prepared = PREPARE_READ[kind](data, (row) => itemOf(row, data), count);
  const store = await open();
  const result = await prepared(store);
  await store.close();
  return result;
}

/** Overwrites records, then reads at once without reopening, so the reads see the store as the writes left it. */
export async function readOverwritten(
  open: Open<SlicedbStore>,
  { data, counts, overwrites, callers }: ReadsAfterOverwrites,
): Promise<Record<ReadKind, Timing>> {
  const itemAt = afterOverwrites(data, overwrites);
  const prepare = (kind: ReadKind) => PREPARE_READ[kind](data, itemAt, counts[kind]);
  const [get, lookup, scan] = [prepare('get'), prepare('lookup'), prepare('scan')];
  const store = await open();
  await inCallers(callers, [...Array(overwrites).keys()], (step) =>
    store.overwrite(flattened(overwriteOf(step, data))),
  );
  // The scan is last, because scanning obsolete entries triggers a compaction.
  const result = { get: await get(store), lookup: await lookup(store), scan: await scan(store) };
  await store.close();
  return result;
}

/** Returns the size of the records, without their indexes. */
export async function recordBytes(open: Open<SlicedbStore>): Promise<{ bytes: number }> {
  const { env } = await open();
  const { slices } = await env.stat();
  await env.close();
  return { bytes: slices.reduce((sum, { bytes }) => sum + bytes, 0) };
}

export async function openAndGet(open: Open<Store>, { data }: { data: DataSet }): Promise<Timing> {
  const wanted = itemOf(0, data);
  let store: Store | undefined;
  let found: Item | undefined;
  const result = await timed(async () => {
    store = await open();
    found = store.get(wanted.sku);
  });
  assert.deepEqual({ ...found }, wanted);
  await store?.close();
  return result;
}
