// The slice manifest is the file that lists a slice's runs. It has a line of JSON for the flush point, a line for each
// tree, and a checksum.

import { hash32 } from '@slicedb/encoding';
import type { Disk } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import { readWholeFile } from '../disk/whole-files.ts';
import type { SliceIdentity, SliceState } from '../flush-point.ts';
import type { StoredTree } from './run.ts';
import {
  type FlushPointJson,
  flushPointFromJson,
  flushPointToJson,
  type TreeJson,
  treeFromJson,
  treeToJson,
} from './stored-forms.ts';

export const SLICE_MANIFEST_FILE = 'runs';
/** A file is written under this name, and then renamed. */
export const TEMPORARY_FILE = 'runs.new';

export interface SliceManifest {
  state: SliceState;
  /** The next file number to use. Every file that this slice has ever listed has a lower number. */
  nextFile: number;
  trees: ReadonlyMap<number, StoredTree>;
}

const CHECKSUM_LINE = 9;
const checksumLine = (body: Uint8Array): string => `${hash32(body).toString(16).padStart(8, '0')}\n`;

export function readSliceManifest(disk: Disk, directory: string, name = SLICE_MANIFEST_FILE): SliceManifest {
  const path = `${directory}/${name}`;
  const bytes = readWholeFile(disk, path);
  const body = bytes.subarray(0, Math.max(0, bytes.length - CHECKSUM_LINE));
  if (body.length === 0) throw damaged(path, 'it is empty or cut short');
  if (bytes.toString('latin1', body.length) !== checksumLine(body)) throw damaged(path, 'its checksum is wrong');
  const [head, ...lines] = body.toString().trimEnd().split('\n');
  const { store, slice, nextFile, ...point }: SliceIdentity & FlushPointJson & { nextFile: number } = JSON.parse(head);
  const trees = lines.map((line): [number, StoredTree] => {
    const json: TreeJson & { tree: number } = JSON.parse(line);
    return [json.tree, treeFromJson(json)];
  });
  return { state: { store, slice, ...flushPointFromJson(point) }, nextFile, trees: new Map(trees) };
}

/**
 * Reads a slice manifest, and checks that it belongs to the expected slice and store. That detects a misplaced folder.
 */
export function readOwnSliceManifest(disk: Disk, directory: string, { store, slice }: SliceIdentity): SliceManifest {
  const manifest = readSliceManifest(disk, directory);
  const { state } = manifest;
  if (state.store !== store) throw damaged(directory, 'it belongs to another store');
  if (state.slice !== slice) throw damaged(directory, `it is slice ${state.slice}, in the wrong place`);
  return manifest;
}

export function encodeSliceManifest({ state, nextFile, trees }: SliceManifest): Buffer[] {
  const head = { store: state.store, slice: state.slice, ...flushPointToJson(state), nextFile };
  const lines = [head, ...Array.from(trees, ([tree, stored]) => ({ tree, ...treeToJson(stored) }))];
  const body = Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  return [body, Buffer.from(checksumLine(body))];
}
