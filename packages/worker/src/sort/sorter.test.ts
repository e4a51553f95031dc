import { BatchWriter, compareKeys, entrySize, readBatch } from '@slicedb/encoding';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scratchDisk } from '../scratch-disk.test-support.ts';
import { Sorter } from './sorter.ts';

const byte = fc.constantFrom('\0', '\x01', 'a', '\x80', '\xff');
const key = fc
  .tuple(fc.constantFrom('P', 'Pshared prefix'), fc.string({ unit: byte, maxLength: 7 }))
  .map((parts) => parts.join(''));
const value = fc.oneof(
  { weight: 400, arbitrary: fc.nat(9) },
  { weight: 40, arbitrary: fc.constant() },
  fc.constant(300_000),
);
const entry = fc.record({ tree: fc.constantFrom(16, 19), key, value });
const batches = fc.array(fc.array(entry, { maxLength: 300, size: 'max' }), { maxLength: 6 });

it.each([2 ** 24, 2000])('sorts each stream by key and then falling line, in %i bytes of memory', async (budget) => {
  const disk = await scratchDisk();
  let spills = 0;
  fc.assert(
    fc.property(batches, (input) => {
      const sorter = new Sorter(budget, () => {
        spills++;
        return disk.tempFile();
      });
      const added = input.flatMap((batch, i) => {
        const writer = new BatchWriter();
        for (const [line, { tree, key, value }] of batch.entries()) {
          writer.add(tree, key, 5, value === undefined ? value : Buffer.alloc(value), line);
        }
        sorter.add(writer.take(), i * 1000);
        return batch.map((made, line) => ({ ...made, line: i * 1000 + line }));
      });
      for (const stream of [16, 19]) {
        const sorted = [];
        for (const run = sorter.take(stream); run.next(); ) {
          const [{ tree, key, value, line }] = readBatch(
            run.bytes.subarray(run.at, run.at + entrySize(run.view, run.at)),
          );
          sorted.push({ tree, key, value: value?.length, line });
        }
        const expected = added.filter(({ tree }) => tree === stream);
        expect(sorted).toEqual(expected.sort((a, b) => compareKeys(a.key, b.key) || b.line - a.line));
      }
      sorter.close();
    }),
    { seed: 24, numRuns: 60 },
  );
  expect(spills > 0).toBe(budget === 2000);
});
