/** Trials that run in several processes at once, on one store. */

import { type DataSet, itemOf, itemsOf } from '../data/inventory.ts';
import type { Open, Store } from '../engines/store.ts';
import { openInOrder, waitForOthers } from '../run/barrier.ts';
import { PREPARE_READ } from './prepared-reads.ts';
import { inCallers, type Timing, timed } from './timing.ts';

/** The work of one process. */
interface Part {
  data: DataSet;
  count: number;
  /** Whether this process opens the store before the others, which makes it the owner. */
  first: boolean;
}

/** Times from a common start until all processes have finished, so that none closes while another is being timed. */
async function timedTogether(work: () => unknown): Promise<Timing> {
  await waitForOthers();
  return timed(async () => {
    await work();
    await waitForOthers();
  });
}

/** Times random gets. A process with a count of 0 only keeps the store open. */
export async function getTogether(open: Open<Store>, { data, count, first }: Part): Promise<Timing> {
  const prepared = PREPARE_READ.get(data, (row) => itemOf(row, data), count);
  const store = await openInOrder(open, first);
  const result = await prepared(store, timedTogether);
  await store.close();
  return result;
}

export async function insertTogether(
  open: Open<Store>,
  { data, from, count, callers, first }: Part & { from: number; callers: number },
): Promise<Timing> {
  const items = itemsOf(data, from, from + count);
  const store = await openInOrder(open, first);
  const result = await timedTogether(() => inCallers(callers, items, store.insert));
  await store.close();
  return result;
}
