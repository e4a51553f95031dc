import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scratchDisk } from '../scratch-disk.test-support.ts';
import type { TableFile, TableSnapshot } from './disk.ts';

const keyOf = (n: number) => `${n}`.padStart(5, '0').padEnd(n % 11 === 0 ? 1901 : 5, 'k');

/** Puts values of a size, or deletes, along a run of keys. */
function change(table: TableFile, runs: { first: number; count: number; size: number | null }[]) {
  table.write((writer) => {
    for (const { first, count, size } of runs) {
      for (let n = first; n < first + (size && size > 9000 ? count % 5 : count); n++) {
        const key = keyOf(n);
        if (size === null) writer.remove(key);
        else writer.put(Buffer.alloc(key.length + size, key, 'latin1'), key.length, key.length + size, false);
      }
    }
  });
}

const run = fc.record({
  first: fc.nat(1500),
  count: fc.nat(500),
  size: fc.option(fc.oneof(fc.nat(60), fc.nat(9000), fc.nat(400_000)), { freq: 3 }),
});
const step = fc.record({ runs: fc.array(run, { maxLength: 4 }), reader: fc.constantFrom('open', 'close', 'close') });

test('a healthy file is never called damaged, whatever was put, deleted and held open', async () => {
  const { table } = await scratchDisk();
  const readers: TableSnapshot[] = [];
  for (const [i, { runs, reader }] of fc.sample(step, { seed: 1, numRuns: 300 }).entries()) {
    change(table, i % 100 === 99 ? [{ first: 0, count: 2000, size: null }] : runs);
    if (reader === 'open') readers.push(table.snapshot());
    else readers.shift()?.close();
    expect(() => [...table.checkStructure()], `step ${i}`).not.toThrow();
  }
  for (const reader of readers) reader.close();
});

test('a page in use that is listed as free is damage', async () => {
  const { table, name } = await scratchDisk();
  for (const size of [10, 20]) change(table, [{ first: 1, count: 5, size }]);
  const path = join(name, 'data.mdb');
  const file = fs.readFileSync(path);
  const pageSize = file.readUInt32LE(48);
  const newest = file.readBigUInt64LE(152) > file.readBigUInt64LE(pageSize + 152) ? 0 : pageSize;
  const [freeRoot, mainRoot] = [88, 136].map((at) => file.readBigUInt64LE(newest + at));
  const page = Number(freeRoot) * pageSize;
  // Past the page's header, the first node's header and key, and the list's count.
  file.writeBigUInt64LE(mainRoot, page + 24 + file.readUInt16LE(page + 24) + 8 + 8 + 8);
  fs.writeFileSync(path, file, { flag: 'r+' });
  expect(() => [...table.checkStructure()]).toThrow(`page ${mainRoot} is used twice`);
});
