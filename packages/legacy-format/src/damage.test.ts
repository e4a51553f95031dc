import { createHash } from 'node:crypto';
import { hasCode } from '@slicedb/encoding';
import { expect, test, vi } from 'vitest';
import { FIXTURES } from '../../../test/fixtures/format-1-killed/contents.js';
import { openFormat1 } from './backend.ts';
import {
  asText,
  type Files,
  manifestOf,
  memoryDisk,
  openInMemory,
  releasedFiles,
  scanAll,
  treesOf,
} from './stores.test-support.ts';
import type { Format1View } from './view.ts';

const TABLE = 'slice-1/data.mdb';
const PAGE_SIZE = 4096;
const BAD = expect.objectContaining({ code: 'DB_VERIFY_BAD' });

const noise = (length: number, seed: number) =>
  createHash('shake128', { outputLength: length }).update(String(seed)).digest();

function flipBit(bytes: Buffer, bit: number): void {
  bytes[bit >>> 3] ^= 1 << (bit & 7);
}

async function unlessDamaged<T>(work: () => T): Promise<Awaited<T> | undefined> {
  try {
    return await work();
  } catch (error) {
    if (!hasCode(error, 'DB_VERIFY_BAD')) throw error;
  }
}

/**
 * Returns a function that opens the store with some files replaced, and reports which step detects the damage. A read
 * that returns wrong data fails the test.
 */
function examiner(files: Files): (changed: Files, label: string) => Promise<'opening' | 'verify' | 'nobody'> {
  const sound = openInMemory(files).view();
  const reads = treesOf(sound).flatMap((tree): ((view: Format1View) => string | undefined)[] => [
    (view) => asText(scanAll(view, tree)),
    (view) => asText(scanAll(view, tree, true)),
    (view) => JSON.stringify(view.measure(tree)),
    ...scanAll(sound, tree)
      .filter((_, i) => tree % 2 === 0 || i % 16 === 0)
      .map(
        ({ key, bucket }) =>
          (view: Format1View) =>
            view.get(tree, key, bucket)?.toString('latin1'),
      ),
  ]);
  const expected = reads.map((read) => read(sound));

  return async (changed, label) => {
    const backend = await unlessDamaged(() => openInMemory({ ...files, ...changed }));
    if (!backend) return 'opening';
    let refusals = 0;
    for (const [i, read] of reads.entries()) {
      const isRight = await unlessDamaged(() => read(backend.view()) === expected[i]);
      if (isRight === false) expect.fail(`${label}: read ${i} is wrong`);
      if (!isRight) refusals++;
    }
    if ((await unlessDamaged(() => backend.verify()))?.length !== 0) return 'verify';
    expect(refusals, `${label}: verify finds nothing`).toBe(0);
    return 'nobody';
  };
}

const PAGE_DAMAGE: Record<string, (page: Buffer, seed: number, file: Buffer) => unknown> = {
  noise: (page, seed) => page.set(noise(page.length, seed)),
  zeros: (page) => page.fill(0),
  'noise after the header': (page, seed) => page.set(noise(page.length - 24, seed), 24),
  'zeros after the header': (page) => page.fill(0, 24),
  'a bit near the start': (page, seed) => flipBit(page, noise(4, seed).readUInt32LE() % (8 * 160)),
  'a bit near the end': (page, seed) => flipBit(page, page.length * 8 - 1 - (noise(4, seed).readUInt32LE() % 2000)),
  'one entry fewer': (page) => page.writeUInt16LE((page.readUInt16LE(20) - 2) & 0xffff, 20),
  "another page's contents": (page, seed, file) => file.copy(page, 8, seed - PAGE_SIZE + 8, seed),
};

test.each(Object.keys(PAGE_DAMAGE))('each page of a table with %s is read correctly or reported', async (damage) => {
  const { files } = FIXTURES.logged;
  const examine = examiner(files);
  const findings = new Set<string>();
  for (let start = damage.startsWith('another') ? PAGE_SIZE : 0; start < files[TABLE].length; start += PAGE_SIZE) {
    const table = Buffer.from(files[TABLE]);
    PAGE_DAMAGE[damage](table.subarray(start, start + PAGE_SIZE), start, table);
    findings.add(await examine({ [TABLE]: table }, `page ${start / PAGE_SIZE}`));
  }
  expect(findings).toContain('verify');
});

/**
 * Returns the offset of the newer LMDB header, and the root page of the tree that is described at offset `at` in it.
 */
function rootOf(table: Buffer, at: number): { meta: number; root: number } {
  const meta = table.readBigUInt64LE(152) > table.readBigUInt64LE(PAGE_SIZE + 152) ? 0 : PAGE_SIZE;
  return { meta, root: Number(table.readBigUInt64LE(meta + at + 40)) };
}

const nodesOf = (table: Buffer, page: number): number[] =>
  Array.from(
    { length: table.readUInt16LE(page * PAGE_SIZE + 20) / 2 },
    (_, i) => page * PAGE_SIZE + 24 + table.readUInt16LE(page * PAGE_SIZE + 24 + 2 * i),
  );

function nodesBelow(table: Buffer, page: number): number[] {
  const isBranch = table[page * PAGE_SIZE + 18] === 1;
  return nodesOf(table, page).flatMap((node) => [
    node,
    ...(isBranch ? nodesBelow(table, table.readUInt32LE(node)) : []),
  ]);
}

test('a damaged key that is still in order is not silently skipped', async () => {
  const { files } = FIXTURES.closed;
  const examine = examiner(files);
  const nodes = nodesBelow(files[TABLE], rootOf(files[TABLE], 96).root);
  const treeAt = (i: number) => files[TABLE].readUInt32BE((nodes[i] ?? 0) + 8);
  for (const [i, node] of nodes.entries()) {
    const keyLength = files[TABLE].readUInt16LE(node + 6);
    const isAtEdge = treeAt(i) !== treeAt(i - 1) || treeAt(i) !== treeAt(i + 1);
    // Flip a bit in the tree's number, in the hash that precedes the rest of a long key, and in the key's last byte.
    const places = [isAtEdge ? 3 : -1, treeAt(i) === 1 ? 23 : -1, isAtEdge || i % 8 === 0 ? keyLength - 1 : -1];
    for (const at of places.filter((place) => place >= 0 && place < keyLength)) {
      const table = Buffer.from(files[TABLE]);
      table[node + 8 + at] ^= 1;
      await examine({ [TABLE]: table }, `node ${node}, byte ${at}`);
    }
  }
});

test('a branch that points to an older copy of its child is reported', async () => {
  const { files } = FIXTURES.closed;
  const examine = examiner(files);
  const whole = files[TABLE];
  const { root } = rootOf(whole, 96);
  const isBranch = (page: number) => whole[page * PAGE_SIZE + 18] === 1;
  const pointers = nodesBelow(whole, root).filter((node) => isBranch(Math.floor(node / PAGE_SIZE)));
  const used = new Set([0, 1, root, ...pointers.map((node) => whole.readUInt32LE(node))]);
  const firstKey = (page: number) => {
    const node = page * PAGE_SIZE + 24 + whole.readUInt16LE(page * PAGE_SIZE + 24);
    return whole.toString('latin1', node + 8, node + 8 + whole.readUInt16LE(node + 6));
  };
  const unused = Array.from({ length: whole.length / PAGE_SIZE }, (_, page) => page).filter(
    (page) => !used.has(page) && whole[page * PAGE_SIZE + 18] === 2,
  );
  let copies = 0;
  for (const node of pointers) {
    for (const page of unused.filter((other) => firstKey(other) === firstKey(whole.readUInt32LE(node)))) {
      const table = Buffer.from(whole);
      table.writeUInt32LE(page, node);
      expect(await examine({ [TABLE]: table }, `page ${page}`)).not.toBe('nobody');
      copies++;
    }
  }
  expect(copies).toBeGreaterThan(0);
});

test('a wrong entry count fails the structure check, even if the damage happens after opening', async () => {
  const { files } = FIXTURES.closed;
  const backend = openInMemory(files);
  await backend.checkStructure();
  flipBit(files[TABLE], (rootOf(files[TABLE], 96).meta + 96 + 32) * 8);
  await expect(backend.checkStructure()).rejects.toEqual(BAD);
  expect(await backend.verify()).toEqual([expect.stringContaining('entries instead of')]);
});

test('a change in any piece of a large value is reported', async () => {
  const files = releasedFiles();
  const [name, whole] = Object.entries(files).find(([, bytes]) => bytes.includes('in pieces end')) ?? expect.fail();
  expect(name).toMatch(/data.mdb$/);
  for (const at of [whole.indexOf('in pieces in'), whole.indexOf('in pieces end')]) {
    const table = Buffer.from(whole);
    table[at] ^= 1;
    expect(await examiner(files)({ [name]: table }, `byte ${at}`)).toBe('verify');
  }
});

test('a missing, short or foreign file makes opening fail, with the other files closed and the lock kept', () => {
  const [{ files }, { files: foreign }] = [FIXTURES.logged, FIXTURES.closed];
  for (const name of [TABLE, 'slice-1/log-0', 'slice-1/log-1']) {
    const half = files[name].subarray(0, files[name].length / 2);
    for (const content of [undefined, Buffer.alloc(0), half, foreign[name], files[name.replace('-1/', '-0/')]]) {
      const [opened, release] = [new Set<string>(), vi.fn()];
      const disk = memoryDisk({ ...files, [name]: content }, opened);
      expect(() => openFormat1(disk, 'home', manifestOf(files), release), name).toThrow(BAD);
      expect([opened.size, release.mock.calls.length]).toEqual([0, 0]);
    }
  }
});
