/** The three kinds of read. Keys and expected results are computed beforehand, outside the timing. */
import assert from 'node:assert/strict';
import { Digest } from '../data/contents.ts';
import { type DataSet, flattened, type Item, type ItemAt, nameOf, scatter, skuOf } from '../data/inventory.ts';
import type { Store, Visit } from '../engines/store.ts';
import { type Timing, timed } from './timing.ts';

export type ReadKind = 'get' | 'lookup' | 'scan';

/** Runs the reads on an open store, checks the results, and returns the timing that `time` takes. */
type PreparedRead = (store: Store, time?: typeof timed) => Promise<Timing>;

/**
 * Prepares a read of two passes. The first warms the caches and checks every field. The second is timed, so it checks
 * only the sum of the quantities.
 */
function readTwice(expected: Iterable<Item>, read: (store: Store, visit: Visit) => unknown): PreparedRead {
  const wanted = new Digest();
  let stock = 0;
  for (const item of expected) {
    wanted.add(item);
    stock += item.quantity;
  }
  return async (store, time = timed) => {
    const found = new Digest();
    await read(store, (item) => found.add(item));
    assert.deepEqual(found, wanted);

    let counted = 0;
    const result = await time(() =>
      read(store, (item) => {
        counted += item.quantity;
      }),
    );
    assert.equal(counted, stock);
    return result;
  };
}

function* itemsAt(rows: Iterable<number>, itemAt: ItemAt): Generator<Item> {
  for (const row of rows) yield itemAt(row);
}

const everyItem = (data: DataSet, itemAt: ItemAt): Iterable<Item> => itemsAt(Array(data.rows).keys(), itemAt);

function get(data: DataSet, itemAt: ItemAt, count: number): PreparedRead {
  const rows = Array.from({ length: count }, (_, step) => scatter(step, 8) % data.rows);
  const skus = flattened(rows.map(skuOf));
  return readTwice(itemsAt(rows, itemAt), (store, visit) => {
    for (const sku of skus) visit(store.get(sku));
  });
}

function lookup(data: DataSet, itemAt: ItemAt, count: number): PreparedRead {
  const names = flattened(Array.from({ length: count }, (_, step) => nameOf(scatter(step, 9) % data.names, data)));
  const named = new Map<string, Item[]>(names.map((name) => [name, []]));
  for (const item of everyItem(data, itemAt)) named.get(item.name)?.push(item);
  const expected = names.flatMap((name) => named.get(name) ?? []);
  return readTwice(expected, async (store, visit) => {
    for (const name of names) for (const item of await store.find('name', name)) visit(item);
  });
}

function scan(data: DataSet, itemAt: ItemAt): PreparedRead {
  return readTwice(everyItem(data, itemAt), (store, visit) => {
    let previous = '';
    return store.scan((item) => {
      if (item.sku <= previous) throw new Error(`The scan gave ${item.sku} after ${previous}.`);
      previous = item.sku;
      visit(item);
    });
  });
}

export const PREPARE_READ: Record<ReadKind, (data: DataSet, itemAt: ItemAt, count: number) => PreparedRead> = {
  get,
  lookup,
  scan,
};
