import { liveTrees, run, type StoredEntry, type TreeId } from '@slicedb/core';
import { ALL_KEYS, prepareHashing, rangeBeyond } from '@slicedb/encoding';
import { type Disk, damaged } from '@slicedb/storage';
import { readPacked } from '../../../test/fixtures/format-1-killed/contents.js';
import { type Format1Backend, openFormat1 } from './backend.ts';
import type { Format1View } from './view.ts';

await prepareHashing();

export type Files = Record<string, Buffer>;

export const releasedFiles = (): Files =>
  readPacked(new URL('../../../test/fixtures/format-1/store.json.gz', import.meta.url));

export const manifestOf = (files: Files) => JSON.parse(files['slicedb.json'].toString());

/** Returns a read-only disk over `files`. It keeps the paths that are currently open in `opened`. */
export function memoryDisk(files: Files, opened = new Set<string>()): Disk {
  const open = (path: string, mode: string) => {
    const name = path.replace('home/', '');
    if (mode !== 'read') throw new Error(`${path} was opened to ${mode}`);
    if (!files[name]) throw damaged(path, 'it is missing');
    opened.add(path);
    return {
      size: () => files[name].length,
      read: (target: Uint8Array, position: number) => files[name].subarray(position).copy(target),
      close: () => opened.delete(path),
    };
  };
  return { open } as unknown as Disk;
}

export const openInMemory = (files: Files): Format1Backend =>
  openFormat1(memoryDisk(files), 'home', manifestOf(files), () => {});

export const treesOf = (view: Format1View): TreeId[] => run(liveTrees(view)) as TreeId[];

export function scanAll(view: Format1View, tree: TreeId, reverse = false, limit = 1000): StoredEntry[] {
  const all: StoredEntry[] = [];
  for (let range = ALL_KEYS; ; range = rangeBeyond(range, all[all.length - 1].key, reverse)) {
    const { entries, last } = view.scan(tree, range, { limit, reverse });
    all.push(...entries);
    if (last) return all;
  }
}

/** Returns entries as text, which is many times faster to compare than buffers inside objects. */
export const asText = (entries: StoredEntry[]): string =>
  entries.map(({ key, bucket, value }) => `${key}/${bucket}/${value.toString('latin1')}`).join('\n');
