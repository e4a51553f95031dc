import { expect } from 'vitest';
import { INDEXES, order } from '../fixtures/format-1/contents.js';
import { refusal } from './fixture.js';

/**
 * Writes to a store that holds the records of fixtures/format-1/contents.js. Checks that the stored indexes, foreign
 * keys, record numbers and positions of duplicates apply to the new writes.
 */
export async function expectWritable(env) {
  const [orders, queue, unsorted] = await Promise.all(
    ['orders', 'queue', 'unsorted'].map((name) => env.database(name)),
  );
  await refusal('DB_SECONDARY_BAD', orders.put([1, 7], order(1, 7)));
  await orders.associate('initial', ...INDEXES.initial.slice(0, 2));
  await refusal('DB_KEYEXIST', orders.put([1, 7], order(1, 2)));
  await refusal('DB_FOREIGN_CONFLICT', orders.put([77, 0], order(77, 0)));
  await refusal('DB_FOREIGN_CONFLICT', (await env.database('regions')).delete('north'));
  await (await env.database('customers')).delete(5);
  await (await env.database('agents')).delete('agent 0');
  expect([await orders.count(), (await orders.get([2, 1])).agent]).toEqual([177, null]);
  expect(await queue.append('next')).toBe(10);
  await unsorted.put('a', 0);
  expect(await unsorted.getAll('a')).toEqual([3, 1, 2, 1, 0]);
}
