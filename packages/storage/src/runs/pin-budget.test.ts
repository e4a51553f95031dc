import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { Disk } from '../disk/disk.ts';
import { nodeDisk } from '../disk/node-disk.ts';
import { removeTree } from '../disk/node-paths.ts';
import { PinBudget, type PinnedFile } from './pin-budget.ts';

const LIMIT = 8;
const [SMALL, LARGE] = [100, 70_000];

/** Returns a function that writes and pins files, each filled with its position in the list, and the open files. */
function setUp() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'slicedb-test-'));
  const open = new Map<object, () => void>();
  onTestFinished(() => {
    for (const close of open.values()) close();
    removeTree(folder);
  });
  const disk: Disk = {
    ...nodeDisk,
    open(path, mode) {
      const file = nodeDisk.open(path, mode);
      const close = file.close.bind(file);
      open.set(file, close);
      return Object.assign(file, { close: () => open.delete(file) && close() });
    },
  };
  const budget = new PinBudget(disk, LIMIT);
  const pathOf = (number: number): string => join(folder, `${number}.run`);
  const pin = (count: number, size: number): PinnedFile[] =>
    Array.from({ length: count }, (_, number) => {
      fs.writeFileSync(pathOf(number), Buffer.alloc(size, number));
      return budget.pin(pathOf(number));
    });
  return { open, pathOf, pin };
}

function lastByte(file: PinnedFile): number {
  const target = new Uint8Array(10);
  expect(file.read(target, file.size() - 1)).toBe(1);
  return target[0];
}

test('small files take few descriptors, and stay readable after they are deleted', () => {
  const { open, pathOf, pin } = setUp();
  const files = pin(20, SMALL);
  for (const number of files.keys()) nodeDisk.remove(pathOf(number));
  expect(files.map(lastByte)).toEqual([...files.keys()]);
  expect(open.size).toBe(LIMIT / 4);
});

test('large files beyond the budget are opened on demand, and closing them frees the budget', () => {
  const { open, pin } = setUp();
  for (let round = 0; round < 2; round++) {
    const files = pin(50, LARGE);
    expect(open.size).toBe(LIMIT / 2);
    expect([...files, ...files].map(lastByte)).toEqual([...files.keys(), ...files.keys()]);
    expect(open.size).toBe(LIMIT / 2 + 32);
    for (const file of files) file.close();
    expect(open.size).toBe(0);
  }
});

test('a file beyond the budget that was deleted or replaced is not taken for damaged', () => {
  const { pathOf, pin } = setUp();
  const files = pin(6, LARGE);
  for (const number of files.keys()) nodeDisk.remove(pathOf(number));
  fs.writeFileSync(pathOf(5), 'another');
  expect(files.slice(0, 4).map(lastByte)).toEqual([0, 1, 2, 3]);
  for (const file of files.slice(4))
    expect(() => lastByte(file)).toThrow(expect.objectContaining({ code: 'DB_LOCK_DEADLOCK' }));
});
