import assert from 'node:assert/strict';
import { itemsOf, skuOf } from '../data/inventory.js';
import { inCallers, timed, timedWithClose } from './timing.js';

export async function insert(open, { data, from = data.rows, count, callers }) {
  const items = itemsOf(data, from, from + count);
  const store = await open();
  return timedWithClose(store, () => inCallers(callers, items, store.insert));
}

/** Transactions of two puts, one after another, whose keys lie on one slice or on two. */
export async function commitPairs(open, { count, crossSlice }) {
  const { env } = await open();
  const notes = await env.database('notes');
  const keys = [[], []];
  for (let row = 0; keys.some((list) => list.length < count * 2); row++) {
    keys[notes.sliceLookup(skuOf(row))]?.push(skuOf(row));
  }
  const pairs = keys[0].slice(0, count).map((key, at) => [key, keys[crossSlice ? 1 : 0][count + at]]);
  const commit = (pair) =>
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
