import { flattened, itemOf, skuOf } from '../data/inventory.js';
import { planYcsb } from '../data/ycsb.js';
import { inCallers, timedWithClose } from './timing.js';

function greatestSku({ rows }) {
  let greatest = '';
  for (let row = 0; row < rows; row++) if (skuOf(row) > greatest) greatest = skuOf(row);
  return greatest;
}

export async function ycsb(open, { data, mix, count, callers }) {
  const steps = planYcsb(mix, data, count).steps.map(({ kind, row, amount }) => {
    const item = flattened(itemOf(row, data));
    if (kind === 'update') item.quantity = amount;
    return { kind, item, amount };
  });
  const lastSku = greatestSku(data);
  const store = await open();

  const perform = {
    insert: store.insert,
    update: store.updateQuantity,
    get({ sku, price }) {
      if (store.get(sku).price !== price) throw new Error(`A read of ${sku} gave another item.`);
    },
    async scan({ sku }, length) {
      const found = await store.scanFrom(sku, length);
      const whole = found.length === length || found.at(-1).sku >= lastSku;
      const ordered = found.every((item, at) => (at === 0 ? item.sku === sku : item.sku > found[at - 1].sku));
      if (!whole || !ordered) throw new Error(`A scan from ${sku} gave the wrong items.`);
    },
  };
  return timedWithClose(store, () =>
    inCallers(callers, steps, ({ kind, item, amount }) => perform[kind](item, amount)),
  );
}
