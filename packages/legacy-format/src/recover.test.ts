// After the slice callback changes, a key can be deleted on one slice and live on another.
import { BatchWriter, hash32, sliceTable } from '@slicedb/encoding';
import type { DiskFile } from '@slicedb/storage';
import { LogFile } from '@slicedb/storage';
import { expect, test } from 'vitest';
import { FIXTURES } from '../../../test/fixtures/format-1-killed/contents.js';
import { recover } from './recover.ts';
import { asText, type Files, manifestOf, memoryDisk, openInMemory, scanAll, treesOf } from './stores.test-support.ts';

/** Logs one more commit group. On each slice, it overwrites the log file whose groups have all been flushed. */
function logGroup(files: Files, batches: BatchWriter[]): void {
  const manifest = manifestOf(files);
  const disk = memoryDisk(files);
  const states = recover((path) => disk.open(path, 'read'), 'home', manifest).slices.map(({ table }) => table.state());
  const group = Math.max(...states.map((state) => state.group)) + 1;
  const participants = [...batches.keys()].filter((slice) => batches[slice].length > 0);
  for (const slice of participants) {
    const { epoch, group: floor } = states[slice];
    const seedOf = (file: number): number => hash32(Buffer.from(`${manifest.id}/${slice}/${file}`));
    const free = [0, 1].findIndex((file) => {
      const log = new LogFile(disk.open(`home/slice-${slice}/log-${file}`, 'read'), seedOf(file));
      return log.read('the log', epoch).every((record) => record.group <= floor);
    });
    const bytes = Buffer.alloc(2 ** 16);
    const write = (parts: Uint8Array[], position: number): void => bytes.set(Buffer.concat(parts), position);
    const log = new LogFile({ write, sync() {} } as unknown as DiskFile, seedOf(free));
    log.create(floor);
    log.append({ group, participants, durableGroup: 0, epoch, writes: batches[slice].take() });
    files[`slice-${slice}/log-${free}`] = bytes;
  }
}

function prepare(name: string, slice: number) {
  const { files } = FIXTURES[name];
  const view = openInMemory(files).view();
  const owners = sliceTable(2);
  const [tree] = treesOf(view).sort((a, b) => scanAll(view, b).length - scanAll(view, a).length);
  const entries = scanAll(view, tree);
  const at = entries.findIndex(({ bucket }) => owners[bucket] === slice);
  const batches = [new BatchWriter(), new BatchWriter()];
  return { files, tree, entries, at, otherBucket: owners.indexOf(1 - slice), batches };
}

function expectEntries(files: Files, tree: number, entries: ReturnType<typeof scanAll>): void {
  const view = openInMemory(files).view();
  expect(asText(scanAll(view, tree))).toBe(asText(entries));
  expect(view.measure(tree).reduce((sum, { records }) => sum + records, 0)).toBe(entries.length);
}

test.each([0, 1])('a key that the logs move away from slice %i appears exactly once', (from) => {
  const { files, tree, entries, at, otherBucket, batches } = prepare('closed', from);
  const { key, bucket, value } = entries[at];
  batches[from].add(tree, key, bucket, undefined);
  batches[1 - from].add(tree, key, otherBucket, value);
  logGroup(files, batches);
  expectEntries(files, tree, entries.with(at, { key, bucket: otherBucket, value }));
});

test('a logged deletion does not hide a key in the table of a slice that is one flush ahead', () => {
  const { files, tree, entries, at, otherBucket, batches } = prepare('checkpoint', 0);
  batches[1].add(tree, entries[at].key, otherBucket, undefined);
  logGroup(files, batches);
  expectEntries(files, tree, entries);
});
