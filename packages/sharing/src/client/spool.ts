import { asBuffer, BatchWriter, readBatch, releaseBatch, sliceTable } from '@slicedb/encoding';
import { type Disk, type DiskFile, damaged } from '@slicedb/storage';

/** Redistributes a batch, which has one part for each slice, if the slice count has changed since it was encoded. */
export function regroup(parts: Uint8Array[], sliceCount: number): Uint8Array[] {
  if (parts.length === sliceCount) return parts;
  const owners = sliceTable(sliceCount);
  const writers = Array.from({ length: sliceCount }, () => new BatchWriter());
  for (const part of parts) {
    for (const { tree, key, bucket, value, line } of readBatch(asBuffer(part)))
      writers[owners[bucket]].add(tree, key, bucket, value, line);
    releaseBatch(part);
  }
  return writers.map((writer) => writer.take());
}

/** Keeps a load's input in a temporary file, so that it can be sent again if the owner changes. */
export class Spool {
  readonly #file: DiskFile;
  readonly #directory: string;
  readonly #batches: { lengths: number[]; lineOffset: number }[] = [];
  #size = 0;

  constructor(disk: Disk, directory: string) {
    this.#file = disk.openTemporary(directory);
    this.#directory = directory;
  }

  add(parts: Uint8Array[], lineOffset: number): void {
    const lengths = parts.map(({ length }) => length);
    const length = lengths.reduce((a, b) => a + b, 0);
    if (length === 0) return;
    this.#file.write(parts, this.#size);
    this.#size += length;
    this.#batches.push({ lengths, lineOffset });
  }

  *read(): Generator<{ parts: Uint8Array[]; lineOffset: number }> {
    let position = 0;
    for (const { lengths, lineOffset } of this.#batches) {
      const parts = lengths.map((length) => {
        const part = Buffer.allocUnsafeSlow(length);
        if (this.#file.read(part, position) < length) throw damaged(this.#directory, 'a temporary file is cut short');
        position += length;
        return part;
      });
      yield { parts, lineOffset };
    }
  }

  close(): void {
    this.#file.close();
  }
}
