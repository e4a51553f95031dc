import type { Index } from '../catalog/secondary-index.ts';
import { sliceTable } from '../placement.ts';
import { BatchWriter } from './entry-batch.ts';

/** A stream has the id of its database or index. This one is an extra, for an index that is both local and unique. */
export const uniquenessStream = (index: Index): number => index.record.id + 2 ** 31;

/** Its entries lie with their records, so copies placed by the secondary key are needed to find equal keys. */
export const needsUniquenessStream = ({ record }: Index): boolean => record.local && record.unique;

/** One batch in the making for each slice. */
export class EntryRouter {
  entries = 0;
  readonly #slices: Uint8Array;
  readonly #writers: BatchWriter[];

  constructor(sliceCount: number) {
    this.#slices = sliceTable(sliceCount);
    this.#writers = Array.from({ length: sliceCount }, () => new BatchWriter(2 ** 16));
  }

  /** Where the next entry goes, if it is in this bucket. */
  writerFor(bucket: number): BatchWriter {
    this.entries++;
    return this.#writers[this.#slices[bucket]];
  }

  get bytes(): number {
    return this.#writers.reduce((sum, writer) => sum + writer.length, 0);
  }

  take(): { parts: Buffer[]; entries: number } {
    const { entries } = this;
    this.entries = 0;
    return { parts: this.#writers.map((writer) => writer.take()), entries };
  }
}
