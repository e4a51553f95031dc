import { type DataSet, flattened, type Item, itemOf, skuOf } from '../data/inventory.ts';
import { planYcsb, type StepKind } from '../data/ycsb.ts';
import type { Open, Store } from '../engines/store.ts';
import { inCallers, type Timing, timedWithClose } from './timing.ts';

interface Steps {
  data: DataSet;
  mix: string;
  count: number;
  callers: number;
}

function greatestSku({ rows }: DataSet): string {
  let greatest = '';
  for (let row = 0; row < rows; row++) if (skuOf(row) > greatest) greatest = skuOf(row);
  return greatest;
}

export async function ycsb(open: Open<Store>, { data, mix, count, callers }: Steps): Promise<Timing> {
  const steps = planYcsb(mix, data, count).steps.map(({ kind, row, amount }) => {
    const item = flattened(itemOf(row, data));
    if (kind === 'update') item.quantity = amount;
    return { kind, item, amount };
  });
  const lastSku = greatestSku(data);
  const store = await open();

  const perform: Record<StepKind, (item: Item, amount: number) => unknown> = {
    insert: store.insert,
    update: store.updateQuantity,
    get({ sku, price }) {
      if (store.get(sku).price !== price) throw new Error(`A read of ${sku} gave another item.`);
    },
    async scan({ sku }, length) {
      const found = await store.scanFrom(sku, length);
      const whole = found.length === length || found[found.length - 1].sku >= lastSku;
      const ordered = found.every((item, at) => (at === 0 ? item.sku === sku : item.sku > found[at - 1].sku));
      if (!whole || !ordered) throw new Error(`A scan from ${sku} gave the wrong items.`);
    },
  };
  return timedWithClose(store, () =>
    inCallers(callers, steps, ({ kind, item, amount }) => perform[kind](item, amount)),
  );
}
