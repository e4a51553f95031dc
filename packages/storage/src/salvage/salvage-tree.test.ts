import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareHashing, type TreeEntry } from '@slicedb/encoding';
import { Stack } from '@slicedb/kernels';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Damage, orDamage } from '../disk/failures.ts';
import { nodeDisk } from '../disk/node-disk.ts';
import { entries, listsOf, live, shown, tunings } from '../entries.test-support.ts';
import { RunFolder } from '../runs/run-folder.ts';
import { MemoryFiles, writeRun } from '../runs/runs.test-support.ts';
import { ThreadCache } from '../runs/thread-cache.ts';
import { salvageTree } from './salvage-tree.ts';

const root = mkdtempSync(join(tmpdir(), 'slicedb-salvage-'));
const cache = ThreadCache.of(nodeDisk);
beforeAll(prepareHashing);
afterAll(() => rmSync(root, { recursive: true }));

const harms = fc.record({ file: fc.nat(), at: fc.nat(), kind: fc.constantFrom('bit', 'bit', 'zeros', 'cut') });

function applyHarm(path: string, { at, kind }: { at: number; kind: string }): void {
  const bytes = readFileSync(path);
  const place = at % Math.max(bytes.length, 1);
  if (kind === 'bit') bytes[place] ^= 1 << (at % 8);
  if (kind === 'zeros') bytes.fill(0, place, Math.min(bytes.length, place + 200));
  writeFileSync(path, kind === 'cut' ? bytes.subarray(0, place) : bytes);
}

test('saves each entry that a lookup can read and no stale one, and reports the rest', () => {
  const layers = listsOf(fc.record({ list: listsOf(entries, 30), tuning: tunings }), 4);
  let lostInAll = 0;
  const property = fc.property(layers, listsOf(entries, 5), listsOf(harms, 3), (written, logged, damage) => {
    const files = new MemoryFiles();
    const runs = written.flatMap(({ list, tuning }) => writeRun(cache.kernel, files, list, { tuning }).runs).reverse();
    const folder = new RunFolder(cache, mkdtempSync(join(root, 'slice-')));
    for (const [number, bytes] of files.files.entries()) writeFileSync(folder.pathOf(number), bytes);
    for (const harm of runs.length > 0 ? damage : []) applyHarm(folder.pathOf(harm.file % files.files.length), harm);

    const found = [
      ...salvageTree(
        folder,
        runs,
        logged,
        () => true,
        () => {},
      ),
    ];
    const saved = found.filter((item) => 'value' in item);
    const isSaved = ({ key }: TreeEntry): boolean => saved.some((entry) => entry.key === key);
    const model = live([...written.flatMap(({ list }) => list), ...logged]);
    expect(shown(saved)).toEqual(shown(model.filter(isSaved)));

    const stack = new Stack(cache.kernel, folder, runs);
    for (const { key } of model.filter((entry) => !isSaved(entry))) {
      lostInAll++;
      expect(found.some((item) => 'lt' in item && item.key <= key && key < item.lt)).toBe(true);
      expect(orDamage(() => stack.get(key))).toBeInstanceOf(Damage);
    }
    stack.free();
    cache.closeFiles(folder.path);
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
  expect(lostInAll).toBeGreaterThan(50);
});
