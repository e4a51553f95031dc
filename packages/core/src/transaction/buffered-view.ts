import type { ByteString, KeyRange } from '@slicedb/encoding';
import type { SliceStat } from '../api/reports.ts';
import type { Page, ScanOptions, View } from '../backend/backend.ts';
import { COUNTERS_TREE, type TreeId } from '../format/trees.ts';
import { andThen, ignore, type MaybePromise, run } from '../task.ts';
import { scanWithWrites } from './scan-with-writes.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

export const greater = (a: Buffer | undefined, b: Buffer | undefined): Buffer | undefined =>
  a && b && b.compare(a) > 0 ? b : (a ?? b);

/** A buffer's view with its writes so far on top. Later writes do not change it, and the buffer records none of its reads. */
export class BufferedView implements View {
  readonly catalogVersion: number;
  readonly #earlier: TransactionBuffer;
  readonly #onRelease: () => void;

  constructor(txnBuffer: TransactionBuffer, onRelease: () => void = ignore) {
    this.#onRelease = onRelease;
    this.catalogVersion = txnBuffer.view.catalogVersion;
    this.#earlier = txnBuffer.frozen();
  }

  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    const { view, writes } = this.#earlier;
    const written = writes.get(tree, key);
    if (!written) return view.get(tree, key, bucket);
    // A write to a counter takes effect only if it raises the counter.
    if (tree === COUNTERS_TREE) return andThen(view.get(tree, key, bucket), (stored) => greater(stored, written.value));
    return written.value;
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    const { view, writes } = this.#earlier;
    return writes.touches(tree)
      ? run(scanWithWrites(view, writes, tree, range, options))
      : view.scan(tree, range, options);
  }

  /** A transaction only asks for the total number of entries. */
  measure(tree: TreeId): MaybePromise<SliceStat[]> {
    return andThen(run(this.#earlier.size(tree)), (records) => [{ records, bytes: 0 }]);
  }

  release(): void {
    this.#earlier.thaw();
    this.#onRelease();
  }
}
