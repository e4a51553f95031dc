// A workload for reslice tests. Each customer's orders are on that customer's slice. Concurrent writers change them,
// and record every acknowledged commit in a model.
import assert from 'node:assert/strict';
import { numbers } from './stock.js';

const ORDERS_EACH = 9;
const WRITERS = 8;

const orderOf = (customer, number, version) => ({
  customer,
  code: `${customer}-${number}-${version}`,
  status: `status ${(customer + version) % 7}`,
});

export async function openOrders(env) {
  const customers = await env.database('customers');
  const orders = await env.database('orders', { sliceBy: { parts: 1 } });
  const byCustomer = await orders.associate('customer', { field: 'customer' });
  const byCode = await orders.associate('code', { field: 'code' }, { unique: true });
  const byStatus = await orders.associate('status', { field: 'status' }, { local: true });
  await customers.associateForeign(byCustomer, { onDelete: 'cascade' });
  return { env, customers, orders, byCustomer, byCode, byStatus };
}

/**
 * Loads `records` customers and orders. The model is `versions`: for each customer, the version number that the
 * customer and all its orders carry, or undefined if the customer is deleted.
 */
export async function createOrders(env, records) {
  const shop = { ...(await openOrders(env)), versions: new Array(records / (ORDERS_EACH + 1)).fill(0) };
  await shop.customers.load(shop.versions.map((version, customer) => [customer, version]));
  await shop.orders.load(expectedOrders(shop.versions));
  return shop;
}

function* expectedOrders(versions) {
  for (const [customer, version] of versions.entries()) {
    if (version === undefined) continue;
    for (const number of numbers(ORDERS_EACH)) yield [[customer, number], orderOf(customer, number, version)];
  }
}

async function assertCustomer({ customers, orders, byCustomer, byCode }, customer, version) {
  const expected = version === undefined ? [] : numbers(ORDERS_EACH).map((n) => orderOf(customer, n, version));
  assert.equal(await customers.get(customer), version);
  assert.deepEqual(await orders.values({ prefix: [customer] }).toArray(), expected);
  assert.deepEqual(await byCustomer.getAll(customer), expected);
  assert.deepEqual(await byCode.get(orderOf(customer, 0, version).code), expected[0]);
}

/**
 * Starts the writers. Each one rewrites, deletes and recreates its own set of customers, and checks a customer against
 * the model before and after each write.
 */
export function startWriters(shop) {
  const { env, customers, orders, versions } = shop;
  const state = { commits: 0, longestWait: 0, stopped: false };
  const rewrite = async (customer, version, txn) => {
    await customers.put(customer, version, { txn });
    for (const n of numbers(ORDERS_EACH)) await orders.put([customer, n], orderOf(customer, n, version), { txn });
  };
  const write = async (writer) => {
    for (let step = 1; !state.stopped; step++) {
      const customer = ((step * 7919) % Math.floor(versions.length / WRITERS)) * WRITERS + writer;
      const version = step % 7 === 0 ? undefined : state.commits + 1;
      await assertCustomer(shop, customer, versions[customer]);
      const start = performance.now();
      await (version ? env.transaction((txn) => rewrite(customer, version, txn)) : customers.delete(customer));
      state.longestWait = Math.max(state.longestWait, performance.now() - start);
      versions[customer] = version;
      state.commits++;
      await assertCustomer(shop, customer, version);
    }
  };
  const writers = Promise.all(numbers(WRITERS).map(write));
  state.stop = () => {
    state.stopped = true;
    return writers;
  };
  return state;
}

export async function assertOrders({ orders, byStatus }, versions, read) {
  const expected = expectedOrders(versions);
  let count = 0;
  for await (const { key, value } of orders.entries(read)) {
    assert.equal(JSON.stringify([key, value]), JSON.stringify(expected.next().value));
    count++;
  }
  assert.equal(expected.next().value, undefined);
  assert.equal(await byStatus.count(read), count);
}

/** Asserts that each slice holds exactly the customers that `sliceLookup` assigns to it, and all their orders. */
async function assertPlacement({ env, customers, orders, versions }) {
  const expected = new Array(env.sliceCount).fill(0);
  for (const [customer, version] of versions.entries()) {
    assert.equal(orders.sliceLookup([customer, 3]), customers.sliceLookup(customer));
    if (version !== undefined) expected[customers.sliceLookup(customer)] += ORDERS_EACH + 1;
  }
  assert.deepEqual(
    (await env.stat()).slices.map(({ records }) => records),
    expected,
  );
}

/**
 * Reslices to `count` slices while the writers run and a snapshot is open. Checks the contents, the placement and how
 * many records moved, and returns measurements.
 */
export async function resliceUnderWrites(shop, count) {
  const { env, customers, versions } = shop;
  const from = env.sliceCount;
  const places = () => versions.map((_, customer) => customers.sliceLookup(customer));
  const [before, snapshot, versionsBefore] = [places(), env.snapshot(), [...versions]];
  const writers = startWriters(shop);
  const start = performance.now();
  await env.reslice(count).finally(writers.stop);
  const seconds = (performance.now() - start) / 1000;

  assert.equal(env.sliceCount, count);
  assert.ok(writers.commits > WRITERS, 'writes go on during a reslice');
  await assertOrders(shop, versionsBefore, { snapshot });
  await snapshot.close();
  await assertOrders(shop, versions);
  await assertPlacement(shop);
  assert.deepEqual(await env.verify(), { ok: true, problems: [] });

  const moves = places().flatMap((slice, i) => (slice === before[i] ? [] : [Math.max(slice, before[i])]));
  assert.ok(
    moves.every((slice) => slice >= Math.min(from, count)),
    'nothing moves between two slices that stay',
  );
  const moved = moves.length / versions.length;
  assert.ok(Math.abs(moved - Math.abs(count - from) / Math.max(count, from)) < 0.07, `${moved} of the records moved`);
  return { from, to: count, seconds, moved, commits: writers.commits, longestCommitMs: writers.longestWait };
}
