import { expect, test } from 'vitest';
import { KeyLocks } from './key-locks.ts';
import { TableBarrier } from './table-barrier.ts';
import { WriteBarriers } from './write-barriers.ts';

const place = (key: string) => ({ tree: 100, key, bucket: 0 });
const deleteOf = (key: string) => ({ ...place(key), value: undefined });
const readOf = (key: string) => ({ points: [place(key)], ranges: [] });
const lockOn = (...trees: number[]) => ({ writes: trees, deletes: [], databases: trees.map(String) });

test('a commit that waits for a large delete gives up its lease', async () => {
  const barriers = new WriteBarriers();
  const job = new TableBarrier(lockOn(100), false);
  await barriers.lockTables(job);
  job.keyLocks = new KeyLocks(2 ** 20);
  job.keyLocks.add(readOf('order'));
  const contention = { reads: [readOf('ticket')], written: [], width: 'keys' as const };
  const lease = await barriers.acquireLease(600_000, contention, async () => {});
  expect(barriers.blocks({ writes: [deleteOf('ticket')] })).toBe(true);
  barriers.wait({ lease, writes: [deleteOf('ticket'), deleteOf('order')] }, () => {});
  expect(barriers.blocks({ writes: [deleteOf('ticket')] })).toBe(false);
});

test('a tree counts as reserved while the job that wants it is still waiting for another', async () => {
  const barriers = new WriteBarriers();
  const endFirst = await barriers.lockTables(new TableBarrier(lockOn(100), false));
  expect(barriers.isReserved(lockOn(102))).toBe(false);
  const second = barriers.lockTables(new TableBarrier(lockOn(100, 102), false));
  expect(barriers.isReserved(lockOn(102))).toBe(true);
  endFirst();
  (await second)();
  expect(barriers.isReserved(lockOn(102))).toBe(false);
});
