import type { EncodingPlan, Piece, TreeId } from '@slicedb/core';
import { asBuffer, type ByteString } from '@slicedb/encoding';
import type { GroupHeader } from '@slicedb/storage';
import {
  type CompactionState,
  Compactor,
  type Disk,
  type FlushPoint,
  Log,
  RunFolder,
  readOwnSliceManifest,
  type ScrubOrder,
  type ScrubStep,
  type SliceIdentity,
  type SliceManifest,
  type SliceState,
  type StorageTuning,
  scrubStep,
  ThreadCache,
  type TreeChanges,
  type TreeSize,
  VersionSet,
  withAdded,
} from '@slicedb/storage';
import { type EncoderFactory, type LoadEncoder, SliceLoad } from '../load/slice-load.ts';
import type { StageOrder, StageStep } from '../load/stage-writer.ts';
import type { RunsAt } from '../runs-at.ts';
import { type CopyOrder, copyTree } from './copy-tree.ts';
import { flush } from './flush.ts';
import { Job } from './job.ts';
import { TreeImporter } from './tree-importer.ts';

/** It survives structured cloning. */
export interface SliceSetup {
  directory: string;
  tuning: StorageTuning;
}

/** The answer to a request that may have changed the slice's trees. */
export interface Changed {
  changes: TreeChanges;
}

/**
 * One slice: a log and a shelf of runs. Each public method is a request from the coordinator, which alone decides what
 * happens when. Long work comes in steps, so that no commit waits long behind it.
 */
export class SliceEngine {
  readonly #folder: RunFolder;
  readonly #tuning: StorageTuning;
  readonly #createEncoder: EncoderFactory;
  readonly #onPause: (() => void) | undefined;
  #opened: { versionSet: VersionSet; compactor: Compactor } | undefined;
  #openLog: Log | undefined;
  readonly #flushing = new Job<Set<TreeId>>();
  readonly #copying = new Job<void>();
  /** Since copies were expected. */
  readonly #forgotten = new Set<TreeId>();
  /** In the last step. */
  #copied = 0;
  #importer: TreeImporter | undefined;
  readonly #loads = new Map<number, SliceLoad>();

  /** `onPause` is called in the middle of a load's longer requests, where `prepare` may run. */
  constructor(disk: Disk, { directory, tuning }: SliceSetup, createEncoder: EncoderFactory, onPause?: () => void) {
    this.#onPause = onPause;
    this.#folder = new RunFolder(ThreadCache.of(disk), directory);
    this.#tuning = tuning;
    this.#createEncoder = createEncoder;
  }

  get #slice(): { versionSet: VersionSet; compactor: Compactor } {
    if (!this.#opened) throw new Error('The slice is not open');
    return this.#opened;
  }

  get #log(): Log {
    if (!this.#openLog) throw new Error('The slice has no log');
    return this.#openLog;
  }

  #use(list: SliceManifest): VersionSet {
    const versionSet = new VersionSet(this.#folder, list, this.#tuning);
    this.#opened = { versionSet, compactor: new Compactor(versionSet) };
    return versionSet;
  }

  /** Makes a slice without trees, and without a log yet. Run files that are there stay, as old views may read them. */
  create(state: SliceState): void {
    this.#folder.cache.disk.makeDirectory(this.#folder.path);
    this.#use({ state, nextFile: 1, trees: new Map() }).commit([]);
  }

  open(identity: SliceIdentity): void {
    this.#use(readOwnSliceManifest(this.#folder.cache.disk, this.#folder.path, identity));
  }

  openLog(mode: 'create' | 'write'): void {
    this.#openLog?.close();
    this.#openLog = undefined;
    this.#openLog = new Log(this.#folder.cache.disk, this.#folder.path, this.#slice.versionSet.state, mode);
  }

  /** Deletes the files that a crash has left. Recovery must have checkpointed. */
  sweep(): void {
    this.#slice.versionSet.sweep();
  }

  /** For files that no list, log or view names. */
  deleteFiles(numbers: number[]): void {
    for (const number of numbers) this.#folder.remove(number);
  }

  /** Phase one. Returning is the vote to commit. */
  prepare({ group, participants, durableGroup }: GroupHeader, writes: Uint8Array, sync: boolean): void {
    const { epoch } = this.#slice.versionSet.state;
    this.#log.append({ group, participants, durableGroup, epoch, writes: asBuffer(writes) }, sync);
  }

  abort(group: number): void {
    this.#log.abort(group);
  }

  /** Makes all that the log has durable, whichever process wrote it. */
  syncLog(): void {
    this.#log.sync();
  }

  /** Sets the rounds so far aside for a checkpoint. The one before must have finished. */
  rotateLog(shrinks: boolean): void {
    this.#log.rotate(this.#slice.versionSet.state.group, shrinks);
  }

  /** Says whether the runs have reached `target`. All its rounds must be committed, and synced on every slice. */
  async stepFlush({ epoch, group, groupCounts }: FlushPoint): Promise<Changed & { done: boolean }> {
    const { versionSet, compactor } = this.#slice;
    const { state } = versionSet;
    const log = this.#log;
    if (state.epoch === epoch && state.group === group) return { done: true, changes: versionSet.takeChanges() };
    const done = await this.#flushing.step(() => {
      const batches = log.records.filter((record) => record.group <= group).map(({ writes }) => writes);
      return flush(versionSet, batches, { ...state, epoch, group, groupCounts }, compactor.fence !== undefined);
    });
    if (compactor.fence !== undefined) for (const tree of done?.result ?? []) this.#forgotten.add(tree);
    // A new epoch voids the rounds that recovery did not keep.
    if (done) log.records = epoch === state.epoch ? log.records.filter((record) => record.group > group) : [];
    return { done: done !== undefined, changes: versionSet.takeChanges() };
  }

  /** Without `trees`, it asks for all. */
  requestCompaction(trees: TreeId[] | undefined, bucketLimit?: number): void {
    const { versionSet, compactor } = this.#slice;
    compactor.request(trees ?? versionSet.trees.keys(), bucketLimit);
  }

  async stepCompaction(mostBytes?: number): Promise<Changed & CompactionState> {
    const { versionSet, compactor } = this.#slice;
    return { ...(await compactor.step(mostBytes)), changes: versionSet.takeChanges() };
  }

  /** Says that copies will go between the runs up to this round and the later ones, or that no more will. */
  async expectCopies(group: number | undefined): Promise<void> {
    this.#slice.compactor.fence = group;
    this.#forgotten.clear();
    await this.#copying.stop();
  }

  async stepCopy(order: CopyOrder): Promise<Changed & { done: boolean; copied: number }> {
    const { versionSet } = this.#slice;
    const onCopied = (entries: number): void => {
      this.#copied = entries;
    };
    const done = await this.#copying.step(() => copyTree(versionSet, order, this.#forgotten, onCopied));
    return { done: done !== undefined, copied: this.#copied, changes: versionSet.takeChanges() };
  }

  /** Adds to the sizes of those trees that it still has. */
  correctSizes(corrections: [TreeId, TreeSize][]): Changed {
    const { versionSet } = this.#slice;
    const present = corrections.filter(([tree]) => versionSet.trees.has(tree));
    versionSet.commit(present.map(([tree, size]) => [tree, withAdded(versionSet.tree(tree), { ...size, runs: [] })]));
    return { changes: versionSet.takeChanges() };
  }

  scrub(order: ScrubOrder): ScrubStep {
    return scrubStep(this.#folder, order, this.#tuning);
  }

  /** Takes the entries of a new store, tree after tree and in key order. */
  fill(tree: TreeId, batch: Uint8Array): Promise<void> {
    this.#importer ??= new TreeImporter(this.#slice.versionSet);
    return this.#importer.add(tree, batch);
  }

  async finishFilling(): Promise<void> {
    await this.#importer?.finish();
  }

  /** Writes a batch on top of a new store's trees, without the log. */
  async applyWrites(batch: Uint8Array): Promise<void> {
    const { versionSet } = this.#slice;
    for await (const _ of flush(versionSet, [batch], versionSet.state, false));
  }

  beginLoad(id: number, memory: number): void {
    this.#loads.set(id, new SliceLoad(this.#slice.versionSet, memory, this.#onPause));
  }

  #load(id: number): SliceLoad {
    const load = this.#loads.get(id);
    if (!load) throw new Error(`There is no load ${id}`);
    return load;
  }

  prepareEncoding(id: number, plan: EncodingPlan): Promise<void> {
    return this.#load(id).prepare(plan, this.#createEncoder);
  }

  encodePiece(id: number, piece: Piece): ReturnType<LoadEncoder['encodePiece']> {
    return this.#load(id).encoder.encodePiece(piece);
  }

  encodeStored(id: number, stored: RunsAt, from: ByteString): ReturnType<SliceLoad['encodeStored']> {
    return this.#load(id).encodeStored(stored, from);
  }

  /** `meanLength` is that of all slices' parts of the batch. */
  addToLoad(id: number, batch: Uint8Array, lineOffset: number, meanLength: number): void {
    this.#load(id).add(batch, lineOffset, meanLength);
  }

  beginStage(id: number, order: StageOrder): void {
    this.#load(id).beginStage(order);
  }

  stepStage(id: number): Promise<StageStep> {
    return this.#load(id).stepStage();
  }

  syncLoad(id: number): Promise<void> {
    return this.#load(id).sync();
  }

  endLoad(id: number): void {
    const load = this.#loads.get(id);
    this.#loads.delete(id);
    load?.close();
  }

  /** `isFlushed` says that every slice's runs have every round, so the logs can give back their space. */
  async close(isFlushed: boolean): Promise<void> {
    const [opened, log] = [this.#opened, this.#openLog];
    this.#opened = undefined;
    this.#openLog = undefined;
    try {
      await Promise.all([this.#flushing.stop(), this.#copying.stop()]);
      for (const work of [...this.#loads.values(), this.#importer, opened?.compactor]) work?.close();
      if (opened && isFlushed) log?.shrink(opened.versionSet.state.group);
    } finally {
      log?.close();
    }
  }
}
