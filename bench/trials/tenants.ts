/** Trials in which a small tenant writes while a large job runs on the same database. */
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Database, Environment } from 'slicedb';
import type { Open, SlicedbStore } from '../engines/store.ts';
import { openInOrder, waitForOthers } from '../run/barrier.ts';

interface Order {
  tenant: string;
  reference: string;
  customer: number;
  day: number;
  total: number;
}

interface Shop {
  env: Environment;
  tenants: Database<string, object>;
  customers: Database<number, object>;
  orders: Database<[string, number], Order>;
}

/** The first two tenants have half of the records each, and the third is the one that keeps writing. */
const TENANTS = ['acme', 'zulu', 'mini'];
const CUSTOMERS = 50_000;
const DAYS = 1000;
/** Multiplying by this prime scatters the references and customers, so that no index is in the records' order. */
const SCATTER = 7_368_787;

const orderOf = (tenant: string, number: number): Order => ({
  tenant,
  reference: `${(number * SCATTER) % 2 ** 32}-${tenant}`,
  customer: (number * SCATTER) % CUSTOMERS,
  day: number % DAYS,
  total: number % 997,
});

async function shopIn({ env }: SlicedbStore): Promise<Shop> {
  return {
    env,
    tenants: await env.database('tenants'),
    customers: await env.database('customers'),
    orders: await env.database('orders', { sliceBy: { parts: 1 } }),
  };
}

export async function loadTenants(open: Open<SlicedbStore>, { rows }: { rows: number }): Promise<void> {
  const { env, tenants, customers, orders } = await shopIn(await open());
  await tenants.load(TENANTS.map((name) => [name, {}] as const));
  await customers.load(Array.from({ length: CUSTOMERS }, (_, id) => [id, {}] as const));
  await tenants.associateForeign(await orders.associate('tenant', { field: 'tenant' }), { onDelete: 'cascade' });
  await orders.associate('customer', { field: 'customer' });
  function* records(): Generator<[[string, number], Order]> {
    for (let row = 0; row < rows; row++) yield [[TENANTS[row % 2], row], orderOf(TENANTS[row % 2], row)];
  }
  await orders.load(records());
  await env.close();
}

const JOBS = {
  cascade: ({ tenants }) => tenants.delete('acme'),
  deleteRange: ({ orders }) => orders.deleteRange({ prefix: ['acme'] }),
  index: ({ orders }) => orders.associate('day', { field: 'day' }),
  unique: ({ orders }) => orders.associate('reference', { field: 'reference' }, { unique: true }),
  foreign: async ({ customers, orders }) =>
    customers.associateForeign(await orders.associate('customer'), { onDelete: 'abort' }),
  slow: slowTransaction,
} satisfies Record<string, (shop: Shop) => Promise<unknown>>;

export type JobName = keyof typeof JOBS;

/** A transaction that sleeps, on a key that its tenant keeps updating, so that it needs a priority lease to finish. */
async function slowTransaction({ env, orders }: Shop): Promise<void> {
  const key: [string, number] = ['acme', 0];
  let attempts = 0;
  let isOver = false;
  const rival = (async () => {
    while (!isOver) await orders.update(key, (order) => order && { ...order, total: order.total + 1 });
  })();
  await env.transaction(async (txn) => {
    const order = await orders.get(key, { txn });
    await sleep(++attempts < 3 ? 400 : 1500);
    if (order) await orders.put(key, { ...order, total: 0 }, { txn });
  });
  isOver = true;
  await rival;
}

export interface TenantPart {
  rows: number;
  job: JobName;
  /** Without a role, one process does both. */
  role?: 'job' | 'writer';
  isOwner?: boolean;
}

export interface TenantResult {
  jobMs?: number;
  waits?: { longestMs: number; medianMs: number; count: number };
}

/** Puts new orders of the small tenant, one at a time, until `end` settles. */
async function writeUntil({ orders }: Shop, rows: number, end: Promise<unknown>): Promise<TenantResult['waits']> {
  const waits: number[] = [];
  let isOver = false;
  const stop = (): void => {
    isOver = true;
  };
  end.then(stop, stop);
  do {
    const start = performance.now();
    await orders.put(['mini', waits.length], orderOf('mini', rows + waits.length));
    waits.push(performance.now() - start);
  } while (!isOver);
  waits.sort((a, b) => a - b);
  return { longestMs: waits[waits.length - 1], medianMs: waits[waits.length >> 1], count: waits.length };
}

async function timeJob(shop: Shop, job: JobName): Promise<number> {
  const start = performance.now();
  await JOBS[job](shop);
  return performance.now() - start;
}

async function check({ env, orders }: Shop, { rows, job }: TenantPart, written: number): Promise<void> {
  const deleted = job === 'cascade' || job === 'deleteRange' ? Math.ceil(rows / 2) : 0;
  const stored = (await env.stat()).databases.find(({ name }) => name === 'orders');
  assert.equal(await orders.count({ prefix: ['mini'] }), written);
  assert.equal(stored?.records, rows - deleted + written);
  assert.equal(stored.indexes.length, job === 'index' || job === 'unique' ? 3 : 2);
  for (const { entries } of stored.indexes) assert.equal(entries, stored.records);
}

export async function jobBesideTenant(open: Open<SlicedbStore>, part: TenantPart): Promise<TenantResult> {
  const { rows, job, role, isOwner = false } = part;
  const shop = await shopIn(await (role ? openInOrder(open, isOwner) : open()));
  // The first write starts the threads, which is not what is measured here.
  await shop.orders.put(['mini', 0], orderOf('mini', rows));
  if (role) await waitForOthers();
  const running = role === 'writer' ? undefined : timeJob(shop, job);
  const end = role ? Promise.resolve(running).then(waitForOthers) : Promise.resolve(running);
  const waits = role === 'job' ? undefined : await writeUntil(shop, rows, end);
  await end;
  if (waits) await check(shop, part, waits.count);
  if (role) await waitForOthers();
  await shop.env.close();
  return { jobMs: await running, waits };
}
