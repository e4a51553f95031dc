/** Summarizes the expected and the stored inventory as strings, which are equal if a store is correct. */
import type { CheckedStore } from '../engines/store.ts';
import { type DataSet, type IndexName, type Item, nameOf, vendorOf } from './inventory.ts';
import { afterOverwrites } from './overwrites.ts';

export function hashText(hash: number, text: string): number {
  let mixed = hash;
  for (let at = 0; at < text.length; at++) mixed = Math.imul(mixed ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(mixed ^ (mixed >>> 15), 0x01000193);
}

/** Counts items and checksums all their fields. The order of the items does not affect the result. */
export class Digest {
  count = 0;
  sum = 0;

  add({ sku, name, price, quantity, category, vendor }: Item): void {
    if (typeof price !== 'number' || typeof quantity !== 'number') throw new Error(`${sku} has text for a number.`);
    const numbers = Math.round(price * 100) * 1000 + quantity;
    this.sum = (this.sum + hashText(hashText(hashText(hashText(numbers, sku), name), category), vendor)) | 0;
    this.count++;
  }

  toString(): string {
    return `${this.count} items, checksum ${this.sum}`;
  }
}

/** Returns the keys to look up in each index. They include name 0, which the variants quote or make very common. */
const indexSamples = (data: DataSet): Record<IndexName, Set<string>> => ({
  name: new Set(Array.from({ length: 20 }, (_, i) => nameOf((i * 7919) % data.names, data))),
  vendor: new Set([vendorOf(0), vendorOf(999)]),
});

const describe = (all: Digest, indexed: Record<IndexName, Digest>): string =>
  `${all}; by name ${indexed.name}; by vendor ${indexed.vendor}`;

/** The ways in which a store should differ from its data set. */
export interface Changes {
  /** The total number of rows, if some were added. */
  rows?: number;
  /** The final quantity of each updated row, by row number. */
  quantities?: Map<number, number>;
  /** The number of steps of overwrites.ts that were applied. */
  overwrites?: number;
}

export function expectedContents(data: DataSet, { rows = data.rows, quantities, overwrites = 0 }: Changes): string {
  const itemAt = afterOverwrites(data, overwrites);
  const samples = indexSamples(data);
  const [all, name, vendor] = [new Digest(), new Digest(), new Digest()];
  for (let row = 0; row < rows; row++) {
    const item = itemAt(row);
    item.quantity = quantities?.get(row) ?? item.quantity;
    all.add(item);
    if (samples.name.has(item.name)) name.add(item);
    if (samples.vendor.has(item.vendor)) vendor.add(item);
  }
  return describe(all, { name, vendor });
}

export async function storedContents(store: CheckedStore, data: DataSet): Promise<string> {
  const all = new Digest();
  await store.scan((item) => all.add(item), { anyOrder: true });
  const indexed = { name: new Digest(), vendor: new Digest() };
  const samples = indexSamples(data);
  for (const index of ['name', 'vendor'] as const) {
    for (const key of samples[index]) for (const item of await store.find(index, key)) indexed[index].add(item);
  }
  return describe(all, indexed);
}
