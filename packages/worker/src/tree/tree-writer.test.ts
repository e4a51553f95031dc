import { ALL_KEYS, hash32 } from '@slicedb/encoding';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { dropCells } from '../moving.ts';
import { scratchDisk } from '../scratch-disk.test-support.ts';
import { PIECE_LENGTH } from './large-values.ts';
import { SliceReader } from './slice-reader.ts';
import { TreeWriter } from './tree-writer.ts';

// Around the lengths at which a key needs one and two links.
const stem = fc.oneof(
  { weight: 6, arbitrary: fc.constant(1) },
  fc.constantFrom(1894, 1895, 1896, 3770, 3771, 3772, 6000),
);
const tail = fc.string({ unit: fc.constantFrom('\0', 'a', 'k', '\xff'), maxLength: 4 });
const key = fc.tuple(stem, tail).map(([length, rest]) => 'k'.repeat(length) + rest);
const small = fc.constantFrom(undefined, undefined, 0, 3, 60, 200, 5000);
const large = fc.constantFrom(PIECE_LENGTH - 7, PIECE_LENGTH - 6, 2 * PIECE_LENGTH - 6, 2 * PIECE_LENGTH);
const change = fc.tuple(key, fc.oneof({ weight: 60, arbitrary: small }, large));
const history = fc.array(fc.array(change, { maxLength: 80, size: 'max' }), { maxLength: 5 });

const digest = (value) => value && `${value.length} ${hash32(value)}`;
const summary = ({ key, bucket, value }) => `${key.length} ${key.slice(-6)} ${bucket} ${digest(value)}`;

function scan(reader, tree, range, reverse) {
  const found = [];
  const entries = reader.iterate(tree, range, reverse);
  for (let entry = entries.next(); entry; entry = entries.next()) found.push(summary(entry));
  entries.close();
  return found;
}

it.each([16, 17])(
  'tree %i holds what a sorted map holds, long keys and large values included, and drops without a trace',
  async (tree) => {
    const { table } = await scratchDisk();
    const cellCount = (writer) => {
      let count = 0;
      const cells = writer.cursor('\0', false);
      while (cells.next()) count++;
      return count;
    };

    fc.assert(
      fc.property(history, fc.array(fc.tuple(key, key), { minLength: 3 }), (batches, bounds) => {
        table.write((writer) => {
          const model = new Map();
          const reader = new SliceReader(writer, 'slice');
          for (const batch of batches) {
            const treeWriter = TreeWriter.open(writer, 'slice', tree, 'update');
            for (const [key, size] of [...new Map(batch)].sort(([a], [b]) => (a < b ? -1 : 1))) {
              const entry = {
                key,
                bucket: 60_000 + (key.length % 7),
                value: size === undefined ? size : Buffer.alloc(size, key),
              };
              treeWriter.writeEntry(entry);
              if (entry.value) model.set(key, entry);
              else model.delete(key);
            }
            treeWriter.finish();
          }

          const sorted = [...model.keys()].sort().map((key) => model.get(key));
          for (const [gte, lt] of [...bounds, [ALL_KEYS.gte, ALL_KEYS.lt]]) {
            const expected = sorted.filter(({ key }) => key >= gte && key < lt).map(summary);
            expect(scan(reader, tree, { gte, lt }, false)).toEqual(expected);
            expect(scan(reader, tree, { gte, lt }, true)).toEqual(expected.reverse());
          }
          for (const [key] of batches.flat()) expect(digest(reader.get(tree, key))).toBe(digest(model.get(key)?.value));
          const bytes = sorted.reduce((sum, { key, value }) => sum + key.length + value.length, 0);
          expect(reader.size(tree)).toEqual({ records: model.size, bytes });

          while (!dropCells(writer, tree, 20));
          expect(cellCount(writer)).toBe(0);
        });
      }),
      { seed: 25, numRuns: 60 },
    );
  },
);
