import type { SortedKeys, TreeId } from '@slicedb/core';
import { BUCKETS, bucketLimitOf, sliceTable } from '@slicedb/encoding';
import { type Address, type Kernel, Stack } from '@slicedb/kernels';
import { EMPTY_TREE, type Run, runsOf, type StoredTree, type ThreadCache, withAdded } from '@slicedb/storage';
import type { RunsAt } from '@slicedb/worker';
import type { Manifest, Tuning } from '../host/host.ts';
import type { SliceFiles } from '../slice-files.ts';

/** The runs that a load lays over a tree. */
export interface Layer {
  tree: TreeId;
  /** By slice. The size of each is by how much it changes the tree's. */
  added: StoredTree[];
  /** What it writes, if that is known. */
  keys?: SortedKeys;
}

export const hasRuns = ({ added }: Layer): boolean => added.some(({ runs }) => runs.length > 0);

/** Every slice's trees, all at the same checkpoint. */
export interface Layout {
  slices: { files: SliceFiles; trees: ReadonlyMap<TreeId, StoredTree>; bucketLimit: number }[];
  /** Whether a slice may hold entries of others, and its sizes count them. */
  hasStrays: boolean;
}

/** The slices that a timeline lies over. */
export interface Ground {
  readonly tuning: Tuning;
  readonly cache: ThreadCache;
  readonly manifest: Manifest;
  readonly files: readonly SliceFiles[];
  readonly failed: boolean;
  check(): void;
}

export function currentLayout({ files, manifest }: Ground): Layout {
  const count = manifest.slices;
  const hasStrays = manifest.state === 'reslicing';
  const slices = files.slice(0, count).map((own, slice) => {
    return { files: own, trees: own.trees, bucketLimit: hasStrays ? bucketLimitOf(slice, count) : BUCKETS };
  });
  return { slices, hasStrays };
}

/** A layout whose files are kept. With the overlay of that time on top, it is one moment of the store. */
export class Base {
  readonly layout: Layout;
  readonly kernel: Kernel;
  /** The slice of each bucket. */
  readonly owners: Uint8Array;
  /** The views that are open on it. */
  users = 0;
  isClosed = false;
  #ownersInKernel: Address | undefined;
  /** By slice. */
  readonly #held: Run[][];
  /** By tree, or by the layer that lies over it, a stack for each slice. */
  readonly #stacks = new Map<TreeId | Layer, Stack[]>();

  constructor(layout: Layout, kernel: Kernel) {
    this.layout = layout;
    this.kernel = kernel;
    this.owners = sliceTable(layout.slices.length);
    this.#held = layout.slices.map(({ trees }) => runsOf(trees.values()));
    for (const [slice, { files }] of layout.slices.entries()) files.hold(this.#held[slice]);
  }

  get ownersInKernel(): Address {
    this.#ownersInKernel ??= this.kernel.allocateFor(this.owners);
    return this.#ownersInKernel;
  }

  /** Keeps the layer's files too. */
  adopt({ added }: Layer): void {
    for (const [slice, { runs }] of added.entries()) {
      this.layout.slices[slice].files.hold(runs);
      this.#held[slice].push(...runs);
    }
  }

  stored(tree: TreeId, slice: number, layer?: Layer): StoredTree {
    const stored = this.layout.slices[slice].trees.get(tree) ?? EMPTY_TREE;
    return layer ? withAdded(stored, layer.added[slice]) : stored;
  }

  runsAt(tree: TreeId, layer?: Layer): RunsAt[] {
    return this.layout.slices.map(({ files, bucketLimit }, slice) => {
      return { folder: files.folder.path, runs: this.stored(tree, slice, layer).runs, bucketLimit };
    });
  }

  stacks(tree: TreeId, layer: Layer | undefined): Stack[] {
    let stacks = this.#stacks.get(layer ?? tree);
    if (!stacks) {
      stacks = this.layout.slices.map(
        ({ files, bucketLimit }, slice) =>
          new Stack(this.kernel, files.folder, this.stored(tree, slice, layer).runs, bucketLimit),
      );
      this.#stacks.set(layer ?? tree, stacks);
    }
    return stacks;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.kernel.exports.release(this.#ownersInKernel ?? 0);
    for (const stack of [...this.#stacks.values()].flat()) stack.free();
    for (const [slice, { files }] of this.layout.slices.entries()) files.release(this.#held[slice]);
  }
}
