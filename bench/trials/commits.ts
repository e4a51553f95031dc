import assert from 'node:assert/strict';
import { type DataSet, itemsOf, skuOf } from '../data/inventory.ts';
import type { Open, SlicedbStore, Store } from '../engines/store.ts';
import { inCallers, type Timing, timed, timedWithClose } from './timing.ts';

export interface Inserts {
  data: DataSet;
  from?: number;
  count: number;
  callers: number;
}

export async function insert(open: Open<Store>, { data, from = data.rows, count, callers }: Inserts): Promise<Timing> {
  const items = itemsOf(data, from, from + count);
  const store = await open();
  return timedWithClose(store, () => inCallers(callers, items, store.insert));
}

/** Times sequential transactions of two puts each. The two keys are on one slice, or on two if `crossSlice` is set. */
export async function commitPairs(
  open: Open<SlicedbStore>,
  { count, crossSlice }: { count: number; crossSlice: boolean },
): Promise<Timing> {
  const { env } = await open();
  const notes = await env.database('notes');
  const keys: string[][] = [[], []];
  for (let row = 0; keys.some((list) => list.length < count * 2); row++) {
    keys[notes.sliceLookup(skuOf(row))]?.push(skuOf(row));
  }
  const pairs = keys[0].slice(0, count).map((key, at) => [key, keys[crossSlice ? 1 : 0][count + at]]);
  const commit = (pair: string[]) =>
    env.transaction(async (txn) => {
      for (const key of pair) await notes.put(key, key, { txn });
    });

  const commits = async () => (await env.stat()).commits[crossSlice ? 'twoPhase' : 'singleSlice'];
  const before = await commits();
  const result = await timed(() => inCallers(1, pairs, commit));
  assert.equal((await commits()) - before, count);
  assert.deepEqual(await notes.values().toArray(), pairs.flat().sort());
  await env.close();
  return result;
}
