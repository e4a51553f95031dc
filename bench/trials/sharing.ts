/** One process's part in a trial in which several have the store open. */
import type { Open, Store } from '../contestants/store.ts';
import { type DataSet, itemOf, itemsOf } from '../data/inventory.ts';
import { waitForOthers } from '../run/barrier.ts';
import { READINGS } from './readings.ts';
import { inCallers, type Timing, timed } from './timing.ts';

interface Part {
  data: DataSet;
  count: number;
  /** It opens before the others, which makes it the owner. */
  first: boolean;
}

async function openInTurn(open: Open<Store>, first: boolean): Promise<Store> {
  if (!first) await waitForOthers();
  const store = await open();
  if (first) await waitForOthers();
  return store;
}

/** From the common start until all have finished, so that none closes while another is timed. */
async function timedTogether(work: () => unknown): Promise<Timing> {
  await waitForOthers();
  return timed(async () => {
    await work();
    await waitForOthers();
  });
}

/** With a count of 0, it only keeps the store open. */
export async function getTogether(open: Open<Store>, { data, count, first }: Part): Promise<Timing> {
  const reading = READINGS.get(data, (row) => itemOf(row, data), count);
  const store = await openInTurn(open, first);
  const result = await reading(store, timedTogether);
  await store.close();
  return result;
}

export async function insertTogether(
  open: Open<Store>,
  { data, from, count, callers, first }: Part & { from: number; callers: number },
): Promise<Timing> {
  const items = itemsOf(data, from, from + count);
  const store = await openInTurn(open, first);
  const result = await timedTogether(() => inCallers(callers, items, store.insert));
  await store.close();
  return result;
}
