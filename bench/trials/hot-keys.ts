/** Trials in which many callers contend for one key. Each runs for a fixed time, and checks that nothing was lost. */
import assert from 'node:assert/strict';
import type { Environment } from 'slicedb';
import type { Open, SlicedbStore } from '../engines/store.ts';
import { openInOrder, waitForOthers } from '../run/barrier.ts';

/** One operation that callers repeat, and the check of the store after `count` of them. */
interface Activity {
  perform(): Promise<unknown>;
  check(count: number): Promise<void>;
}

/** More jobs than the consumers can finish in a millisecond. */
const JOBS_PER_MS = 60;

async function counter(env: Environment, increments: 'transaction' | 'update'): Promise<Activity> {
  const counts = await env.database<string, number>('counts');
  const inTransaction = (): Promise<void> =>
    env.transaction(async (txn) => counts.put('hot', ((await counts.get('hot', { txn })) ?? 0) + 1, { txn }));
  return {
    perform: increments === 'update' ? () => counts.update('hot', (count = 0) => count + 1) : inTransaction,
    check: async (count) => assert.equal(await counts.get('hot'), count),
  };
}

const ACTIVITIES = {
  increment: (env) => counter(env, 'transaction'),
  update: (env) => counter(env, 'update'),

  async append(env) {
    const outbox = await env.database<number, object>('outbox', { type: 'recno' });
    return {
      perform: () => env.transaction((txn) => outbox.append({ event: 'created' }, { txn })),
      async check(count) {
        const [last] = await outbox.keys({ reverse: true, limit: 1 }).toArray();
        assert.deepEqual([await outbox.count(), last], [count, count]);
      },
    };
  },

  /** The job queue of docs/recipes.md. */
  async consume(env, milliseconds) {
    const jobs = await env.database<number, { due: number }>('jobs', { type: 'recno' });
    const byDue = await jobs.associate('due', { field: 'due' });
    const queued = Math.ceil(milliseconds * JOBS_PER_MS);
    await jobs.load(Array.from({ length: queued }, (_, i) => [i + 1, { due: 0 }] as const));
    const take = () =>
      env.transaction(async (txn) => {
        const [job] = await byDue.entries({ lte: Date.now(), limit: 1, txn }).toArray();
        if (job) await jobs.put(job.primaryKey, { ...job.value, due: Date.now() + 30_000 }, { txn });
        return job;
      });
    return {
      perform: async () => assert.ok(await jobs.delete((await take()).primaryKey)),
      check: async (count) => assert.equal(await jobs.count(), queued - count),
    };
  },

  async put(env) {
    const counts = await env.database<string, number>('counts');
    let next = 0;
    return {
      perform: () => counts.put(`other ${next++}`, 1),
      check: async (count) => assert.equal(await counts.count({ prefix: 'other' }), count),
    };
  },
} satisfies Record<string, (env: Environment, milliseconds: number) => Promise<Activity>>;

export type ActivityName = keyof typeof ACTIVITIES;

export interface Contention {
  /** The number of callers of each activity. */
  callers: Partial<Record<ActivityName, number>>;
  milliseconds: number;
  /** Set if several processes take part. */
  isOwner?: boolean;
}

/** The number of operations of each activity in one second. */
export type Rates = { rates: Partial<Record<ActivityName, number>> };

export async function contend(
  open: Open<SlicedbStore>,
  { callers, milliseconds, isOwner }: Contention,
): Promise<Rates> {
  const isShared = isOwner !== undefined;
  const { env } = await (isShared ? openInOrder(open, isOwner) : open());
  const names = Object.keys(callers) as ActivityName[];
  const activities = await Promise.all(names.map((name) => ACTIVITIES[name](env, milliseconds)));
  const counts = names.map(() => 0);
  // The first write starts the threads, which is not what is measured here.
  await (await env.database('notes')).put('started', true);
  if (isShared) await waitForOthers();

  const start = performance.now();
  async function caller(at: number): Promise<void> {
    for (; performance.now() - start < milliseconds; counts[at]++) await activities[at].perform();
  }
  await Promise.all(names.flatMap((name, at) => Array.from({ length: callers[name] ?? 0 }, () => caller(at))));
  const seconds = (performance.now() - start) / 1000;

  // Transactions and updates increment the same counter.
  const isIncrement = (name: ActivityName): boolean => name === 'increment' || name === 'update';
  const increments = counts.reduce((sum, count, at) => sum + (isIncrement(names[at]) ? count : 0), 0);
  for (const [at, { check }] of activities.entries()) await check(isIncrement(names[at]) ? increments : counts[at]);
  if (isShared) await waitForOthers();
  await env.close();
  return { rates: Object.fromEntries(names.map((name, at) => [name, counts[at] / seconds])) };
}
