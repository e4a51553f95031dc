import { execFileSync } from 'node:child_process';
import type { Item } from '../data/inventory.ts';
import { BERKELEY_DRIVER } from './index.ts';
import type { CheckedStore } from './store.ts';

function toItem(line: string): Item {
  const [sku, name, price, quantity, category, vendor] = line.split('\t');
  return { sku, name, price: Number(price), quantity: Number(quantity), category, vendor };
}

/** Prepares and reads back the store that the C driver loads. Nothing here is timed. */
export function openStore(folder: string): CheckedStore {
  const driver = (...args: string[]): string[] =>
    execFileSync(BERKELEY_DRIVER, [folder, ...args], { encoding: 'utf8', maxBuffer: Number.POSITIVE_INFINITY })
      .split('\n')
      .slice(0, -1);

  return {
    addVendors: (list) => driver('vendors', ...list.flatMap(({ name, city }) => [name, city])),
    find: (index, key) => driver('find', index, key).map(toItem),
    scan(visit) {
      for (const line of driver('scan')) visit(toItem(line));
    },
    close() {},
  };
}
