import type { LostEntries, Mutation, SalvageSource, TreeId } from '@slicedb/core';
import { ALL_KEYS, MAX_SLICES, type StoredEntry, sliceTable } from '@slicedb/encoding';
import { Damage, damaged, mergeSorted, orDamage, RunFolder, salvageTree, ThreadCache } from '@slicedb/storage';
import { checkUsable, FORMAT_VERSION, noStoreAt, sliceFolder } from '../host/host.ts';
import type { LegacyFormat } from '../host/legacy-format.ts';
import type { DamagedDirectory } from './salvaged-logs.ts';
import { describe, type SalvagedSlices, salvageSlices } from './salvaged-slices.ts';

/** What to report if the store's manifest is lost, and the entries do not bear out the guessed number of slices. */
const DOUBTS = {
  unconfirmed: 'The store may have had further slices, whose records would then be lost.',
  reslicing: 'The store was being resliced. Records that were being moved may be lost, or have older values.',
};

/** Reads the trees of a damaged store from its files, on the calling thread. It changes nothing. */
class DamagedStore implements SalvageSource {
  readonly trees = new Map<TreeId, number>();
  readonly #problems: Set<string>;
  readonly #directory: DamagedDirectory;
  readonly #found: SalvagedSlices;
  /** For each slice, the logged writes of each tree. */
  readonly #logged: Map<TreeId, Mutation[]>[];
  /** The files whose damage has been reported. A file can have thousands of bad blocks, so only the first is named. */
  readonly #reported = new Set<string>();
  #layout: keyof typeof DOUBTS | 'certain';

  constructor(directory: DamagedDirectory, found: SalvagedSlices) {
    this.#directory = directory;
    this.#found = found;
    this.#problems = new Set(found.problems);
    this.#layout = found.isLayoutGuessed ? 'unconfirmed' : 'certain';
    const count = (tree: TreeId, entries: number): unknown =>
      this.trees.set(tree, (this.trees.get(tree) ?? 0) + entries);
    this.#logged = found.slices.map(({ trees, writes }) => {
      const byTree = new Map<TreeId, Mutation[]>();
      for (const [tree, { records }] of trees) count(tree, records);
      for (const write of writes) {
        if (!byTree.get(write.tree)?.push(write)) byTree.set(write.tree, [write]);
        if (write.value) count(write.tree, 1);
      }
      return byTree;
    });
  }

  get sliceCount(): number {
    return this.#found.slices.length;
  }

  readonly #onDamage = (damage: Damage, isRecovered: boolean): void => {
    const kind = `${isRecovered} ${damage.where}`;
    if (this.#reported.has(kind)) return;
    this.#reported.add(kind);
    this.#problems.add(describe(damage, isRecovered ? 'Its data was recovered.' : 'The damaged part is lost.'));
  };

  get problems(): string[] {
    return [...this.#problems, ...(this.#layout === 'certain' ? [] : [DOUBTS[this.#layout]])];
  }

  get mayLackCommits(): boolean {
    return this.#found.mayLackCommits || this.#layout !== 'certain';
  }

  /**
   * Tests a guessed slice count against an entry. A bucket that one more slice would own proves that there is no such
   * slice, since buckets only ever move to a new last slice. An entry on the wrong slice shows an unfinished reslice.
   */
  #testLayout(bucket: number, isOwn: boolean): void {
    const count = this.sliceCount;
    if (!isOwn) this.#layout = 'reslicing';
    else if (this.#layout === 'unconfirmed' && (count === MAX_SLICES || sliceTable(count + 1)[bucket] === count))
      this.#layout = 'certain';
  }

  *#readSlice(tree: TreeId, slice: number): Generator<StoredEntry | LostEntries> {
    const { trees, lacksRuns } = this.#found.slices[slice];
    const folder = new RunFolder(ThreadCache.of(this.#directory.disk), sliceFolder(this.#directory, slice));
    const owners = sliceTable(this.sliceCount);
    const isOwn = (bucket: number): boolean => {
      if (this.#found.isLayoutGuessed) this.#testLayout(bucket, owners[bucket] === slice);
      return owners[bucket] === slice;
    };
    if (lacksRuns) yield { slice, key: ALL_KEYS.gte, lt: ALL_KEYS.lt };
    const [runs, logged] = [trees.get(tree)?.runs ?? [], this.#logged[slice].get(tree) ?? []];
    for (const item of salvageTree(folder, runs, logged, isOwn, this.#onDamage))
      yield 'lt' in item ? { ...item, slice } : item;
  }

  read(tree: TreeId): Iterable<StoredEntry | LostEntries> {
    return mergeSorted(this.#found.slices.map((_, slice) => this.#readSlice(tree, slice)));
  }

  close(): void {
    ThreadCache.of(this.#directory.disk).closeFiles(this.#directory.name);
  }
}

/**
 * Opens a store as the source of a salvage. No instance may be writing it, and `prepareHashing()` must have finished.
 */
export async function openDamagedStore(
  directory: DamagedDirectory,
  legacyFormat: () => Promise<LegacyFormat>,
): Promise<SalvageSource> {
  const manifest = orDamage(() => directory.readManifest()) ?? damaged(directory.name, 'its manifest is missing');
  if (!(manifest instanceof Damage)) {
    if (manifest.state === 'creating') throw noStoreAt(directory.name);
    checkUsable(directory, manifest, undefined);
    if (manifest.format < FORMAT_VERSION)
      return (await legacyFormat()).salvageFormat1(directory.disk, directory.name, manifest);
  }
  const found = salvageSlices(directory, manifest);
  if (found.slices.length === 0) throw noStoreAt(directory.name);
  return new DamagedStore(directory, found);
}
