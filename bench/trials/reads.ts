import assert from 'node:assert/strict';
import type { Open, Store, Visit } from '../contestants/store.ts';
import { Digest } from '../data/contents.ts';
import { type DataSet, flattened, type Item, itemOf, nameOf, scatter, skuOf } from '../data/inventory.ts';
import { type Timing, timed } from './timing.ts';

interface Reads {
  data: DataSet;
  count: number;
}

/**
 * Reads twice. The first pass warms the caches and checks every field; the second is timed, and checks only a sum,
 * which costs next to nothing.
 */
async function readTwice(
  open: Open<Store>,
  expected: Iterable<Item>,
  read: (store: Store, visit: Visit) => unknown,
): Promise<Timing> {
  const [wanted, found] = [new Digest(), new Digest()];
  let stock = 0;
  for (const item of expected) {
    wanted.add(item);
    stock += item.quantity;
  }
  const store = await open();
  await read(store, (item) => found.add(item));
  assert.deepEqual(found, wanted);

  let counted = 0;
  const result = await timed(() =>
    read(store, (item) => {
      counted += item.quantity;
    }),
  );
  assert.equal(counted, stock);
  await store.close();
  return result;
}

function* itemsAt(rows: Iterable<number>, data: DataSet): Generator<Item> {
  for (const row of rows) yield itemOf(row, data);
}

const everyItem = (data: DataSet): Iterable<Item> => itemsAt(Array(data.rows).keys(), data);

export function get(open: Open<Store>, { data, count }: Reads): Promise<Timing> {
  const rows = Array.from({ length: count }, (_, step) => scatter(step, 8) % data.rows);
  const skus = flattened(rows.map(skuOf));
  return readTwice(open, itemsAt(rows, data), (store, visit) => {
    for (const sku of skus) visit(store.get(sku));
  });
}

export function lookUp(open: Open<Store>, { data, count }: Reads): Promise<Timing> {
  const names = flattened(Array.from({ length: count }, (_, step) => nameOf(scatter(step, 9) % data.names, data)));
  const named = new Map<string, Item[]>(names.map((name) => [name, []]));
  for (const item of everyItem(data)) named.get(item.name)?.push(item);
  const expected = names.flatMap((name) => named.get(name) ?? []);
  return readTwice(open, expected, async (store, visit) => {
    for (const name of names) for (const item of await store.find('name', name)) visit(item);
  });
}

export function scan(open: Open<Store>, { data }: { data: DataSet }): Promise<Timing> {
  return readTwice(open, everyItem(data), (store, visit) => {
    let previous = '';
    return store.scan((item) => {
      if (item.sku <= previous) throw new Error(`The scan gave ${item.sku} after ${previous}.`);
      previous = item.sku;
      visit(item);
    });
  });
}

export async function openAndGet(open: Open<Store>, { data }: { data: DataSet }): Promise<Timing> {
  const wanted = itemOf(0, data);
  let store: Store | undefined;
  let found: Item | undefined;
  const result = await timed(async () => {
    store = await open();
    found = store.get(wanted.sku);
  });
  assert.deepEqual({ ...found }, wanted);
  await store?.close();
  return result;
}
