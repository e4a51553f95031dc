import type { SortedKeys, TreeId } from '@slicedb/core';
import { BUCKETS, bucketLimitOf, sliceTable } from '@slicedb/encoding';
import { type Address, type Kernel, Stack } from '@slicedb/kernels';
import { EMPTY_TREE, type Run, runsOf, type StoredTree, type ThreadCache, withAdded } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Manifest } from '../host/host.ts';
import type { Tuning } from '../host/tuning.ts';
import type { SliceFiles } from '../slices/slice-files.ts';

/**
 * The runs that a load adds on top of a tree. Readers find them through this object until a flush lists them in the
 * slice manifests.
 */
export interface IngestedRuns {
  tree: TreeId;
  /**
   * The new runs of each slice. Their `records` and `bytes` are the change in the tree's size on that slice.
   */
  added: StoredTree[];
  /** The keys that the load may have written, if known. Without them, it conflicts with every read of the tree. */
  keys?: Pick<SortedKeys, 'bytes' | 'hasAnyIn'>;
}

export const hasRuns = ({ added }: IngestedRuns): boolean => added.some(({ runs }) => runs.length > 0);

/** The runs of every slice's trees, all flushed up to the same commit group. */
export interface Layout {
  slices: { files: SliceFiles; trees: ReadonlyMap<TreeId, StoredTree>; bucketLimit: number }[];
  /** True during a reslice, when a slice may hold entries of other slices, and its recorded sizes include them. */
  hasForeignEntries: boolean;
}

/**
 * Where the MVCC state gets the slices' run files: from `Slices`, or from the sharing package's `Replica` if another
 * instance may be writing the store.
 */
export interface SliceSource {
  readonly tuning: Tuning;
  readonly cache: ThreadCache;
  readonly manifest: Manifest;
  readonly files: readonly SliceFiles[];
  readonly failed: boolean;
  check(): void;
}

export function currentLayout({ files, manifest }: SliceSource): Layout {
  const count = manifest.slices;
  const hasForeignEntries = manifest.state === 'reslicing';
  const slices = files.slice(0, count).map((own, slice) => {
    return { files: own, trees: own.trees, bucketLimit: hasForeignEntries ? bucketLimitOf(slice, count) : BUCKETS };
  });
  return { slices, hasForeignEntries };
}

/**
 * A fixed set of run files, like a Version in RocksDB. It keeps those files from being deleted until it is closed. A
 * view is a version together with memtables and a sequence number.
 */
export class Version {
  readonly layout: Layout;
  readonly kernel: Kernel;
  /** Maps each bucket to the slice that owns it. */
  readonly owners: Uint8Array;
  /** The number of open views that use this version. */
  users = 0;
  isClosed = false;
  #ownersInKernel: Address | undefined;
  /** The runs whose files this version retains, for each slice. */
  readonly #retained: Run[][];
  /**
   * A stack describes one slice's runs of a tree to the kernel. A tree's stacks are cached under its id, or under its
   * ingested runs if they include those.
   */
  readonly #stacks = new Map<TreeId | IngestedRuns, Stack[]>();

  constructor(layout: Layout, kernel: Kernel) {
    this.layout = layout;
    this.kernel = kernel;
    this.owners = sliceTable(layout.slices.length);
    this.#retained = layout.slices.map(({ trees }) => runsOf(trees.values()));
    for (const [slice, { files }] of layout.slices.entries()) files.retain(this.#retained[slice]);
  }

  get ownersInKernel(): Address {
    this.#ownersInKernel ??= this.kernel.allocateFor(this.owners);
    return this.#ownersInKernel;
  }

  /** Retains the files of a load's ingested runs as well, until this version is closed. */
  adopt({ added }: IngestedRuns): void {
    for (const [slice, { runs }] of added.entries()) {
      this.layout.slices[slice].files.retain(runs);
      this.#retained[slice].push(...runs);
    }
  }

  stored(tree: TreeId, slice: number, ingest?: IngestedRuns): StoredTree {
    const stored = this.layout.slices[slice].trees.get(tree) ?? EMPTY_TREE;
    return ingest ? withAdded(stored, ingest.added[slice]) : stored;
  }

  runsAt(tree: TreeId, ingest?: IngestedRuns): RunsAt[] {
    return this.layout.slices.map(({ files, bucketLimit }, slice) => {
      return { folder: files.folder.path, runs: this.stored(tree, slice, ingest).runs, bucketLimit };
    });
  }

  stacks(tree: TreeId, ingest: IngestedRuns | undefined): Stack[] {
    let stacks = this.#stacks.get(ingest ?? tree);
    if (!stacks) {
      stacks = this.layout.slices.map(
        ({ files, bucketLimit }, slice) =>
          new Stack(this.kernel, files.folder, this.stored(tree, slice, ingest).runs, bucketLimit),
      );
      this.#stacks.set(ingest ?? tree, stacks);
    }
    return stacks;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.kernel.exports.release(this.#ownersInKernel ?? 0);
    for (const stack of [...this.#stacks.values()].flat()) stack.free();
    for (const [slice, { files }] of this.layout.slices.entries()) files.release(this.#retained[slice]);
  }
}
