import type { CheckedStore } from '../contestants/store.ts';
import { type DataSet, type IndexName, type Item, nameOf, vendorOf } from './inventory.ts';
import { afterOverwrites } from './overwrites.ts';

export function hashText(hash: number, text: string): number {
  let mixed = hash;
  for (let at = 0; at < text.length; at++) mixed = Math.imul(mixed ^ text.charCodeAt(at), 0x01000193);
  return Math.imul(mixed ^ (mixed >>> 15), 0x01000193);
}

/** A count and a checksum of every field of some items, whatever their order. */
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

/** The keys through which each index is checked. Name 0 is the quoted one, and the popular one. */
const indexSamples = (data: DataSet): Record<IndexName, Set<string>> => ({
  name: new Set(Array.from({ length: 20 }, (_, i) => nameOf((i * 7919) % data.names, data))),
  vendor: new Set([vendorOf(0), vendorOf(999)]),
});

const describe = (all: Digest, indexed: Record<IndexName, Digest>): string =>
  `${all}; by name ${indexed.name}; by vendor ${indexed.vendor}`;

/** How a store differs from its data set. */
export interface Changes {
  /** It holds this many rows, if some were added. */
  rows?: number;
  /** By row, what updates left. */
  quantities?: Map<number, number>;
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
