import type { ByteString } from '@slicedb/encoding';
import { BatchWriter, BufferPool, sliceTable } from '@slicedb/encoding';

/**
 * Gathers a load's entries into one batch for each slice. Within a batch, the entries of each stream (see loader.ts)
 * are kept together, because sorting a stream then touches much less memory.
 */
export class EntryRouter {
  entries = 0;
  /** The total length of the gathered keys and values. */
  bytes = 0;
  readonly #slices: Uint8Array;
  readonly #sliceCount: number;
  readonly #bufferPool = new BufferPool();
  /** For each stream, one writer for each slice. */
  readonly #streams = new Map<number, BatchWriter[]>();

  constructor(sliceCount: number) {
    this.#slices = sliceTable(sliceCount);
    this.#sliceCount = sliceCount;
  }

  #writersOf(stream: number): BatchWriter[] {
    let writers = this.#streams.get(stream);
    if (!writers) {
      writers = Array.from({ length: this.#sliceCount }, () => new BatchWriter(2 ** 12));
      this.#streams.set(stream, writers);
    }
    return writers;
  }

  add(stream: number, key: ByteString, bucket: number, value: Uint8Array | undefined, line: number, rest = ''): void {
    this.entries++;
    this.bytes += key.length + rest.length + (value?.length ?? 0);
    this.#writersOf(stream)[this.#slices[bucket]].add(stream, key, bucket, value, line, rest);
  }

  /** Returns the batches and starts new ones. `more` has further batches for each slice, such as a kernel's output. */
  take(more: Buffer[][] = []): { parts: Buffer[]; entries: number } {
    const { entries } = this;
    this.entries = 0;
    this.bytes = 0;
    const streams = [...this.#streams.values()];
    const batches = Array.from({ length: this.#sliceCount }, (_, slice) => [
      ...(more[slice] ?? []),
      ...streams.map((writers) => writers[slice].bytes.subarray(0, writers[slice].length)),
    ]);
    const parts = this.#bufferPool.pack(batches);
    for (const writer of streams.flat()) writer.length = 0;
    return { parts, entries };
  }
}
