import type { SortedKeys, TreeId } from '@slicedb/core';
import { BUCKETS, bucketLimitOf, sliceTable } from '@slicedb/encoding';
import { type Address, type Kernel, Stack } from '@slicedb/kernels';
import { EMPTY_TREE, type Run, runsOf, type StoredTree, type ThreadCache, withAdded } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Manifest } from '../host/host.ts';
import type { Tuning } from '../host/tuning.ts';
import type { SliceFiles } from '../slices/slice-files.ts';

/** The runs that a load lays over a tree. */
export interface IngestedRuns {
  tree: TreeId;
  /** By slice. The size of each is by how much it changes the tree's. */
  added: StoredTree[];
  /** What it writes, if that is known. */
  keys?: SortedKeys;
}

export const hasRuns = ({ added }: IngestedRuns): boolean => added.some(({ runs }) => runs.length > 0);

/** Every slice's trees, all at the same checkpoint. */
export interface Layout {
  slices: { files: SliceFiles; trees: ReadonlyMap<TreeId, StoredTree>; bucketLimit: number }[];
  /** Whether a slice may hold entries of others, and its sizes count them. */
  hasForeignEntries: boolean;
}

/** The slices that a timeline lies over. */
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

/** A layout whose files are kept. With the overlay of that time on top, it is one moment of the store. */
export class Version {
  readonly layout: Layout;
  readonly kernel: Kernel;
  /** The slice of each bucket. */
  readonly owners: Uint8Array;
  /** The views that are open on it. */
  users = 0;
  isClosed = false;
  #ownersInKernel: Address | undefined;
  /** By slice. */
  readonly #retained: Run[][];
  /** By tree, or by the layer that lies over it, a stack for each slice. */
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

  /** Keeps the layer's files too. */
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
