// The file that says which runs a slice has: a line of JSON for its state and for each tree, and then a checksum.
import { hash32 } from '@slicedb/encoding';
import type { Disk } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import type { StoredTree } from './run.ts';

export const LIST_FILE = 'runs';
export const LIST_DRAFT = 'runs.new';

export interface RunList<State> {
  /** The owner's, as flat JSON. */
  state: State;
  /** No file has had this number or a higher one. */
  nextFile: number;
  trees: ReadonlyMap<number, StoredTree>;
}

const CHECKSUM_LINE = 9;
const checksumLine = (body: Uint8Array): string => `${hash32(body).toString(16).padStart(8, '0')}\n`;

export function readRunList<State>(disk: Disk, directory: string): RunList<State> {
  const path = `${directory}/${LIST_FILE}`;
  const file = disk.open(path, 'read');
  let bytes: Buffer;
  try {
    bytes = Buffer.allocUnsafe(file.size());
    bytes = bytes.subarray(0, file.read(bytes, 0));
  } finally {
    file.close();
  }
  const body = bytes.subarray(0, Math.max(0, bytes.length - CHECKSUM_LINE));
  if (body.length === 0) throw damaged(path, 'it is empty or cut short');
  if (bytes.toString('latin1', body.length) !== checksumLine(body)) throw damaged(path, 'its checksum is wrong');
  const [head, ...lines] = body.toString().trimEnd().split('\n');
  const { nextFile, ...state } = JSON.parse(head);
  const trees = lines.map((line): [number, StoredTree] => {
    const { tree, ...stored } = JSON.parse(line);
    return [tree, stored];
  });
  return { state, nextFile, trees: new Map(trees) };
}

/** Writes and syncs the next list beside the present one. */
export function draftRunList<State>(disk: Disk, directory: string, { state, nextFile, trees }: RunList<State>): void {
  const lines = [{ ...state, nextFile }, ...Array.from(trees, ([tree, stored]) => ({ tree, ...stored }))];
  const body = Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  const file = disk.open(`${directory}/${LIST_DRAFT}`, 'create');
  try {
    file.write([body, Buffer.from(checksumLine(body))], 0);
    file.sync();
  } finally {
    file.close();
  }
}

export function switchRunList(disk: Disk, directory: string): void {
  disk.rename(`${directory}/${LIST_DRAFT}`, `${directory}/${LIST_FILE}`);
  disk.syncDirectory(directory);
}
