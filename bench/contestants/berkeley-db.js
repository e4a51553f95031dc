import { execFileSync } from 'node:child_process';
import { BERKELEY_DRIVER } from './index.js';

function toItem(line) {
  const [sku, name, price, quantity, category, vendor] = line.split('\t');
  return { sku, name, price: Number(price), quantity: Number(quantity), category, vendor };
}

/** Prepares and reads back the store that the C driver loads. Nothing here is timed. */
export function openStore(folder) {
  const driver = (...args) =>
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
