// Checks a memtable against a model, which is a plain list of writes.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Kernel } from './kernel.ts';
import { Memtable } from './memtable.ts';
import { Keep, Merge } from './merge.ts';
import { LONGEST_INLINE_VALUE } from './stack.ts';

const kernel = new Kernel();
const keys = fc.string({
  unit: fc.constantFrom('\0', 'a', 'b', '\xfe', 'a long shared part'),
  minLength: 1,
  maxLength: 3,
});
const ranges = fc.tuple(keys, keys).map((pair) => ({ gte: pair.sort()[0], lt: pair[1] }));
const lengths = fc.constantFrom(undefined, 0, 1, 20, 20, LONGEST_INLINE_VALUE, LONGEST_INLINE_VALUE + 1);
const commit = fc.record({ writes: fc.array(fc.tuple(keys, lengths), { minLength: 1, maxLength: 30, size: 'max' }) });
const steps = fc.oneof(
  { weight: 4, arbitrary: commit },
  { weight: 4, arbitrary: fc.record({ read: fc.nat(), key: keys, range: ranges, reverse: fc.boolean() }) },
  fc.record({ forget: fc.nat(2) }),
  fc.record({ keep: fc.array(fc.nat(), { maxLength: 2 }) }),
);

const shown = ({ key, value }) => [key, value?.length, value?.at(-1)];

function scan(table, range, reverse, seq) {
  const merge = new Merge(kernel, range, reverse);
  merge.addMemtable(table, seq);
  merge.keep(Keep.deletions);
  merge.collect();
  merge.step();
  const entries = merge.takeEntries().map(shown);
  merge.free();
  return entries;
}

function expectReads(table, writes, seq, { key, range, reverse }) {
  const isWithin = (write) => write.key >= range.gte && write.key < range.lt;
  const seen = new Map(writes.filter((write) => write.seq <= seq).map((write) => [write.key, write]));
  const found = table.find(key, seq);
  expect(found ? shown({ key, value: table.valueAt(found) }) : undefined).toEqual(
    seen.has(key) ? shown(seen.get(key)) : undefined,
  );
  const sorted = [...seen.values()].filter(isWithin).sort((a, b) => (a.key < b.key === reverse ? 1 : -1));
  expect(scan(table, range, reverse, seq)).toEqual(sorted.map(shown));
  const later = writes.filter((write) => write.seq > seq);
  expect(table.keyChanged(key, seq)).toBe(later.some((write) => write.key === key));
  const changed = later.filter(isWithin).map(({ key }) => key);
  expect(changed.length > 0 ? changed : [undefined]).toContain(table.changedKeyIn(range, seq));
}

test('each snapshot reads its own versions, across rollbacks and version garbage collection', () => {
  const property = fc.property(fc.array(steps, { maxLength: 40, size: 'max' }), (list) => {
    const table = new Memtable(kernel);
    let [writes, snapshots, seq, collectedAt] = [[], [0], 0, 0];
    const snapshotAt = (place) => snapshots[place % snapshots.length];
    for (const step of list) {
      if (step.writes) {
        snapshots.push(++seq);
        for (const [key, length] of step.writes) {
          const value = length === undefined ? undefined : Buffer.alloc(length, writes.length);
          writes.push({ key, value, seq });
          table.add({ key, value, bucket: 0 }, seq);
        }
      } else if (step.keep) {
        collectedAt = snapshots.at(-1);
        snapshots = [...new Set([...step.keep.map(snapshotAt), collectedAt])].sort((a, b) => a - b);
        table.keepOnly(snapshots);
      } else if (step.range) {
        expectReads(table, writes, snapshotAt(step.read), step);
      } else {
        const last = Math.max(snapshots.at(-1 - step.forget) ?? 0, collectedAt);
        table.forgetAfter(last);
        writes = writes.filter((write) => write.seq <= last);
        snapshots = snapshots.filter((snapshot) => snapshot <= last);
      }
    }
    table.free();
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
