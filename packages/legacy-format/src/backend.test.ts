import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { createEnvironment } from '@slicedb/core';
import { ALL_KEYS, justAfter, sliceTable } from '@slicedb/encoding';
import { nodeDisk } from '@slicedb/storage';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { DATABASES, FILE_ENTRIES, INDEXES } from '../../../test/fixtures/format-1/contents.js';
import { expectContents, FIXTURES, writeFiles } from '../../../test/fixtures/format-1-killed/contents.js';
import { openFormat1 } from './backend.ts';
import { recover } from './recover.ts';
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

const filesOf = (name: string): Files => (name === 'released' ? releasedFiles() : FIXTURES[name].files);
const withCode = (code: string) => expect.objectContaining({ code });

/** Opens the store from real files, and checks at the end of the test that they have not changed. */
async function openOnDisk(files: Files) {
  const home = writeFiles(files, fs.mkdtempSync(join(os.tmpdir(), 'slicedb-test-')));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  const listing = fs.readdirSync(home, { recursive: true });
  const backend = openFormat1(nodeDisk, home, manifestOf(files), () => {});
  onTestFinished(async () => {
    await backend.close();
    expect(fs.readdirSync(home, { recursive: true })).toEqual(listing);
    for (const name in files) expect(fs.readFileSync(join(home, name)).equals(files[name]), name).toBe(true);
  });
  await backend.checkStructure();
  return createEnvironment(backend, {});
}

for (const [name, { sequence }] of Object.entries(FIXTURES)) {
  test(`a store ${sequence} has its contents`, async () => expectContents(await openOnDisk(filesOf(name)), name));
}

/** Normalizes a value, so that a Buffer and a Uint8Array with the same bytes compare as equal. */
const plain = (value: unknown): unknown =>
  value instanceof Uint8Array ? { bytes: [...value] } : Array.isArray(value) ? value.map(plain) : value;

test('the released fixture has its contents', async () => {
  const env = await openOnDisk(releasedFiles());
  for (const [name, [options, entries]] of Object.entries({ ...DATABASES, towns: [{}, FILE_ENTRIES] })) {
    const database = await env.database(name, name === 'custom' ? options : {});
    const rows = (await database.entries().toArray()).map(({ key, value }) => [key, value]);
    expect(plain(rows), name).toEqual(plain(entries));
    const found = await database.getMany(entries.map(([key]) => key));
    expect(plain(found), name).toEqual(plain(entries.map((entry) => (options.duplicates ? entries[0] : entry)[1])));
  }
  const orders = await env.database('orders');
  for (const [name, [keyOf, options, keysOf]] of Object.entries(INDEXES)) {
    const index = await orders.associate(name, keyOf, options);
    expect(await index.count(), name).toBe(DATABASES.orders[1].flatMap(([, value]) => keysOf(value)).length);
  }
  expect(await env.verify()).toEqual({ ok: true, problems: [] });
});

test.each(['released', ...Object.keys(FIXTURES)])('gets, ranges and sizes agree with a whole scan: %s', (name) => {
  const backend = openInMemory(filesOf(name));
  const [view, owners] = [backend.view(), sliceTable(backend.sliceCount)];
  for (const tree of treesOf(view)) {
    const all = scanAll(view, tree);
    expect(asText(scanAll(view, tree, true, 7).reverse())).toBe(asText(all));
    const sizes = Array.from({ length: backend.sliceCount }, () => ({ records: 0, bytes: 0 }));
    for (const { key, bucket, value } of all) {
      expect(view.get(tree, key, bucket)?.equals(value)).toBe(true);
      expect(view.get(tree, justAfter(key), bucket)).toBeUndefined();
      sizes[owners[bucket]].records++;
      sizes[owners[bucket]].bytes += key.length + value.length;
    }
    expect(view.measure(tree)).toEqual(sizes);

    // Format 1 splits long keys after 1,896 bytes, so try bounds around that length.
    const near = all.flatMap(({ key }) => [
      key,
      justAfter(key),
      key.slice(0, -1),
      key.slice(0, 1896),
      key.slice(0, 1897),
    ]);
    const bound = fc.constantFrom(ALL_KEYS.gte, ALL_KEYS.lt, ...new Set(near));
    const scans = fc.tuple(bound, bound, fc.boolean(), fc.integer({ min: 1, max: 40 }));
    for (const [gte, lt, reverse, limit] of fc.sample(scans, { seed: tree, numRuns: 40 })) {
      const inside = all.filter(({ key }) => key >= gte && key < lt);
      const bucket = new Set(inside.map((entry) => entry.bucket)).size === 1 ? inside[0].bucket : undefined;
      const { entries, last } = view.scan(tree, { gte, lt }, { limit, reverse, bucket });
      expect(asText(entries)).toBe(asText((reverse ? inside.reverse() : inside).slice(0, limit)));
      expect(last).toBe(inside.length < limit);
    }
  }
});

describe('each fixture was stopped in the state that its name says', () => {
  function recovered(name: string) {
    const files = filesOf(name);
    const store = recover((path) => memoryDisk(files).open(path, 'read'), 'home', manifestOf(files));
    const tables = store.slices.map(({ table }) => table);
    return { ...store, tables, states: tables.map((table) => table.state()), manifest: manifestOf(files) };
  }
  const stored = (table, tree: number) => [...table.walk(tree, ALL_KEYS, false)];
  const countOf = (table, tree: number, entries) =>
    [...entries].filter(({ key, value }) => value && table.find(tree, key)?.value?.equals(value)).length;
  const userTrees = Array.from({ length: 60 }, (_, i) => 16 + i);

  test('closed and logged', () => {
    expect(recovered('closed').logged.size).toBe(0);
    const { slices, logged } = recovered('logged');
    expect(slices.map(({ stagedTrees }) => stagedTrees.size)).toEqual([4, 4]);
    expect(logged.size).toBeGreaterThan(8);
  });

  test('checkpoint (in the middle of a flush)', () => {
    const { tables, states, logged } = recovered('checkpoint');
    expect(states[0].group).toBeGreaterThan(states[1].group);
    const written = [...logged].map(([tree, writes]) => countOf(tables[1], tree, writes.values()) > 0);
    expect(new Set(written)).toEqual(new Set([true, false]));
  });

  test('recovery', () => {
    const { slices, tables, states } = recovered('recovery');
    expect([states[0].epoch - states[1].epoch, slices[0].stagedTrees.size]).toEqual([1, 0]);
    const [[tree, staged]] = slices[1].stagedTrees;
    const merged = countOf(tables[1], tree, stored(tables[1], staged));
    expect(merged > 0 && merged < stored(tables[1], staged).length).toBe(true);
  });

  test('drop', () => {
    const { tables } = recovered('drop');
    expect(tables.some((table) => userTrees.some((tree) => !table.size(tree)))).toBe(true);
  });

  test('reslices', () => {
    expect(recovered('reslice-before').manifest).toMatchObject({ state: 'reslicing', slices: 2, members: 3 });
    expect(recovered('reslice-down').manifest).toMatchObject({ state: 'reslicing', slices: 2, members: 3 });
    const { manifest, tables, owners } = recovered('reslice-after');
    expect(manifest).toMatchObject({ state: 'reslicing', slices: 3, members: 3 });
    expect(userTrees.some((tree) => stored(tables[0], tree).some(({ bucket }) => owners[bucket] !== 0))).toBe(true);
  });
});

test('the backend refuses writes, and closes only once, even during a verify', async () => {
  const [files, opened, release] = [filesOf('logged'), new Set<string>(), vi.fn()];
  const backend = openFormat1(memoryDisk(files, opened), 'home', manifestOf(files), release);
  for (const write of ['allocateTree', 'commit', 'acquireLease', 'startLoad', 'reslice'] as const) {
    await expect((async () => backend[write]())()).rejects.toEqual(withCode('EACCES'));
  }
  const [view, verifying] = [backend.view(), backend.verify()];
  await backend.close();
  await backend.close();
  expect([opened.size, release.mock.calls.length]).toEqual([0, 1]);
  await expect(verifying).rejects.toEqual(withCode('EINVAL'));
  for (const read of [() => view.get(2, 'a', 0), () => scanAll(view, 2), () => view.measure(2), () => backend.view()]) {
    expect(read).toThrow('The store is closed.');
  }
  view.release();
});
