import { ALL_KEYS, type KeyRange, type TreeEntry } from '@slicedb/encoding';
import { type FileSource, Keep, type Kernel, newSourceId, type Stack } from '@slicedb/kernels';
import type { DiskFile } from '../disk/disk.ts';
import { damaged } from '../disk/failures.ts';
import { batchOf } from '../entries.test-support.ts';
import { Sorter } from '../sorting/sorter.ts';
import { DEFAULT_STORAGE_TUNING, type StorageTuning, type StoredTree } from './run.ts';
import { RunScan } from './run-scan.ts';
import { type FileTarget, RunWriter } from './run-writer.ts';

/** Keeps run files in memory. */
export class MemoryFiles implements FileSource, FileTarget {
  readonly id = newSourceId();
  readonly files: Buffer[] = [];
  reads = 0;
  beforeRead = (): void => {};
  #parts: Buffer[] = [];

  append(bytes: Uint8Array): void {
    this.#parts.push(Buffer.from(bytes));
  }

  endFile(): { number: number; size: number } {
    const file = Buffer.concat(this.#parts.splice(0));
    return { number: this.files.push(file) - 1, size: file.length };
  }

  read(file: number, target: Uint8Array, offset: number): number {
    this.reads++;
    this.beforeRead();
    const part = this.files[file].subarray(offset, offset + target.length);
    target.set(part);
    return part.length;
  }

  damaged(file: number, finding: string): Error {
    return damaged(`File ${file}`, finding);
  }
}

/** Returns an in-memory file with only the methods that a sorter calls. */
export function memoryFile(): DiskFile {
  let bytes = Buffer.alloc(0);
  return {
    read: (target, position) => bytes.copy(target, 0, position),
    write([part], position) {
      if (position + part.length > bytes.length) bytes = Buffer.concat([bytes], 2 * (position + part.length));
      bytes.set(part, position);
    },
    close() {},
  } as DiskFile;
}

interface Writing {
  tuning?: StorageTuning;
  keep?: Keep;
  beneath?: Stack;
  group?: number;
}

/** Writes entries as a flush does, so the last entry for each key wins. Returns the run and the change in size. */
export function writeRun(kernel: Kernel, target: FileTarget, list: TreeEntry[], writing: Writing = {}): StoredTree {
  const { tuning = DEFAULT_STORAGE_TUNING, keep = Keep.deletions, beneath, group = 0 } = writing;
  const sorter = new Sorter(kernel, Number.POSITIVE_INFINITY, DEFAULT_STORAGE_TUNING, memoryFile);
  const writer = new RunWriter(kernel, target, tuning);
  try {
    sorter.add(batchOf(list), 0, 1);
    const merge = sorter.take(0);
    merge.keep(keep);
    merge.setBaseRuns(beneath);
    writer.writeAll(merge);
    return { records: merge.records, bytes: merge.bytes, runs: writer.finish(group) };
  } finally {
    writer.free();
    sorter.clear();
  }
}

export function scanAll(kernel: Kernel, stacks: Stack[], range: KeyRange = ALL_KEYS, reverse = false): TreeEntry[] {
  const scan = new RunScan(kernel, stacks, range, reverse, 1);
  const found: TreeEntry[] = [];
  try {
    for (let entry = scan.next(); entry; entry = scan.next()) found.push(entry);
  } finally {
    scan.close();
  }
  return found;
}
