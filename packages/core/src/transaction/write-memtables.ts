import type { KeyRange, TreeEntry } from '@slicedb/encoding';
import { Keep, Kernel, Memtable, Merge } from '@slicedb/kernels';
import type { TreeId } from '../format/trees.ts';

/** WebAssembly memory never shrinks, so a kernel that has grown beyond this is not reused for later transactions. */
const LARGEST_REUSED = 16 * 2 ** 20;
const PAGE_BYTES = 4 * 2 ** 20;

let shared: Kernel | undefined;

function freeAll(tables: Map<TreeId, Memtable>): void {
  for (const table of tables.values()) table.free();
  if (shared && shared.bytes.length > LARGEST_REUSED) shared = undefined;
}

const abandoned = new FinalizationRegistry(freeAll);

/** Holds the writes of a larger transaction, in one memtable for each tree, outside the JavaScript heap. */
export class WriteMemtables {
  readonly tables = new Map<TreeId, Memtable>();
  readonly #kernel: Kernel;

  constructor() {
    shared ??= new Kernel();
    this.#kernel = shared;
    abandoned.register(this, this.tables, this);
  }

  add(tree: TreeId, write: TreeEntry, seq: number): void {
    let table = this.tables.get(tree);
    if (!table) {
      table = new Memtable(this.#kernel);
      this.tables.set(tree, table);
    }
    table.add(write, seq);
  }

  /**
   * Returns the writes at the start of a range as of `seq`, including deletions. `last` is true if there are no more.
   */
  read(
    tree: TreeId,
    range: KeyRange,
    reverse: boolean,
    limit: number,
    seq: number,
  ): { entries: TreeEntry[]; last: boolean } {
    const table = this.tables.get(tree);
    if (!table) return { entries: [], last: true };
    const merge = new Merge(this.#kernel, range, reverse);
    try {
      merge.addMemtable(table, seq);
      merge.keep(Keep.deletions);
      merge.collect();
      const last = merge.step(limit, PAGE_BYTES) === 'ended';
      return { entries: merge.takeEntries(), last };
    } finally {
      merge.free();
    }
  }

  free(): void {
    if (abandoned.unregister(this)) freeAll(this.tables);
  }
}
