import type { Mutation } from '@slicedb/core';
import { BatchWriter, ENTRY_HEADER, firstNotBelow, NO_BYTES } from '@slicedb/encoding';

/** A page is handed out at once, so it must not take long to work through. */
const PAGE_BYTES = 2 ** 15;

interface Page {
  writer: BatchWriter;
  /** For each entry, its commit's sequence number and the offset at which the entry ends. */
  seqs: number[];
  ends: number[];
  taken: number;
}

/** The keys that have been written to some trees, in the order of their commits. */
export class WriteLog {
  bytes = 0;
  readonly #pages: Page[] = [];

  add({ tree, key, bucket }: Mutation, seq: number): void {
    let page = this.#pages.at(-1);
    if (!page || page.writer.length >= PAGE_BYTES) {
      page = { writer: new BatchWriter(), seqs: [], ends: [], taken: 0 };
      this.#pages.push(page);
    }
    page.writer.add(tree, key, bucket, undefined);
    page.seqs.push(seq);
    page.ends.push(page.writer.length);
    this.bytes += ENTRY_HEADER + key.length;
  }

  /** Removes the oldest writes, up to the commit `seq`, and returns them as an entry batch. */
  take(seq: number): Buffer {
    const page = this.#pages.at(0);
    if (!page) return NO_BYTES;
    const { writer, seqs, ends, taken } = page;
    page.taken = Math.max(
      taken,
      firstNotBelow(seqs.length, (at) => seqs[at] <= seq),
    );
    if (page.taken === seqs.length) this.#pages.shift();
    const batch = writer.bytes.subarray(ends[taken - 1] ?? 0, ends[page.taken - 1] ?? 0);
    this.bytes -= batch.length;
    return batch;
  }
}
