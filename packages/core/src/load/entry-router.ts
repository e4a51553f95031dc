import type { ByteString } from '@slicedb/encoding';
import { BatchWriter, Parcels, sliceTable } from '@slicedb/encoding';
import type { Index } from '../catalog/secondary-index.ts';

/** A stream has the id of its database or index. This one is an extra, for an index that is both local and unique. */
export const uniquenessStream = (index: Index): number => index.record.id + 2 ** 31;

/** Its entries lie with their records, so copies placed by the secondary key are needed to find equal keys. */
export const needsUniquenessStream = ({ record }: Index): boolean => record.local && record.unique;

/**
 * One batch in the making for each slice. Within a batch, each stream's entries lie together, since sorting a stream
 * then touches far less memory.
 */
export class EntryRouter {
  entries = 0;
  readonly #slices: Uint8Array;
  readonly #sliceCount: number;
  readonly #parcels = new Parcels();
  /** By stream, a writer for each slice. */
  readonly #streams = new Map<number, BatchWriter[]>();

  constructor(sliceCount: number) {
    this.#slices = sliceTable(sliceCount);
    this.#sliceCount = sliceCount;
  }

  writersOf(stream: number): BatchWriter[] {
    let writers = this.#streams.get(stream);
    if (!writers) {
      writers = Array.from({ length: this.#sliceCount }, () => new BatchWriter(2 ** 12));
      this.#streams.set(stream, writers);
    }
    return writers;
  }

  /** Where a stream's next entry goes, if it is in this bucket. */
  pick(writers: BatchWriter[], bucket: number): BatchWriter {
    this.entries++;
    return writers[this.#slices[bucket]];
  }

  add(stream: number, key: ByteString, bucket: number, value: Uint8Array | undefined, line: number, rest = ''): void {
    this.pick(this.writersOf(stream), bucket).add(stream, key, bucket, value, line, rest);
  }

  get bytes(): number {
    let bytes = 0;
    for (const writers of this.#streams.values()) for (const writer of writers) bytes += writer.length;
    return bytes;
  }

  take(): { parts: Buffer[]; entries: number } {
    const { entries } = this;
    this.entries = 0;
    const streams = [...this.#streams.values()];
    const lengthOf = (slice: number): number => streams.reduce((sum, writers) => sum + writers[slice].length, 0);
    const parts = this.#parcels.pack(Array.from({ length: this.#sliceCount }, (_, slice) => lengthOf(slice)));
    for (const [slice, part] of parts.entries()) {
      let at = 0;
      for (const writer of streams.map((writers) => writers[slice])) {
        // Unlike `set` and `copy`, `fill` is a plain memcpy on shared memory too.
        if (writer.length > 0) part.fill(writer.bytes.subarray(0, writer.length), at, at + writer.length);
        at += writer.length;
        writer.length = 0;
      }
    }
    return { parts, entries };
  }
}
