import type { EncodingPlan, Piece, TreeId } from '@slicedb/core';
import { asBuffer, type ByteString } from '@slicedb/encoding';
import {
  type CompactionState,
  Compactor,
  type Disk,
  RunFolder,
  type RunList,
  Shelf,
  type StorageTuning,
  type SurveyOrder,
  type SurveyStep,
  surveyStep,
  ThreadCache,
  type TreeChanges,
  type TreeSize,
  withAdded,
} from '@slicedb/storage';
import { checkpoint } from './checkpoint.ts';
import { type CopyOrder, copyTree } from './copy-tree.ts';
import { Filling } from './filling.ts';
import { Job } from './job.ts';
import { type EncoderFactory, type LoadEncoder, SliceLoad } from './load/slice-load.ts';
import type { StageOrder, StageStep } from './load/stage-writer.ts';
import { Log } from './log/log.ts';
import type { RoundHeader } from './log/log-record.ts';
import type { RunsAt } from './runs-at.ts';
import { type Checkpoint, readSliceList, type SliceIdentity, type SliceState } from './slice-state.ts';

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
  #opened: { shelf: Shelf<SliceState>; compactor: Compactor } | undefined;
  #openLog: Log | undefined;
  readonly #checkpointing = new Job<Set<TreeId>>();
  readonly #copying = new Job<void>();
  /** Since copies were expected. */
  readonly #forgotten = new Set<TreeId>();
  /** In the last step. */
  #copied = 0;
  #filling: Filling | undefined;
  readonly #loads = new Map<number, SliceLoad>();

  /** `onPause` is called in the middle of a load's longer requests, where `prepare` may run. */
  constructor(disk: Disk, { directory, tuning }: SliceSetup, createEncoder: EncoderFactory, onPause?: () => void) {
    this.#onPause = onPause;
    this.#folder = new RunFolder(ThreadCache.of(disk), directory);
    this.#tuning = tuning;
    this.#createEncoder = createEncoder;
  }

  get #slice(): { shelf: Shelf<SliceState>; compactor: Compactor } {
    if (!this.#opened) throw new Error('The slice is not open');
    return this.#opened;
  }

  get #log(): Log {
    if (!this.#openLog) throw new Error('The slice has no log');
    return this.#openLog;
  }

  #use(list: RunList<SliceState>): Shelf<SliceState> {
    const shelf = new Shelf(this.#folder, list, this.#tuning);
    this.#opened = { shelf, compactor: new Compactor(shelf) };
    return shelf;
  }

  /** Makes a slice without trees, and without a log yet. Run files that are there stay, as old views may read them. */
  create(state: SliceState): void {
    this.#folder.cache.disk.makeDirectory(this.#folder.path);
    this.#use({ state, nextFile: 1, trees: new Map() }).commit([]);
  }

  open(identity: SliceIdentity): void {
    this.#use(readSliceList(this.#folder.cache.disk, this.#folder.path, identity));
  }

  openLog(mode: 'create' | 'write'): void {
    this.#openLog?.close();
    this.#openLog = undefined;
    this.#openLog = new Log(this.#folder.cache.disk, this.#folder.path, this.#slice.shelf.state, mode);
  }

  /** Deletes the files that a crash has left. Recovery must have checkpointed. */
  sweep(): void {
    this.#slice.shelf.sweep();
  }

  /** For files that no list, log or view names. */
  deleteFiles(numbers: number[]): void {
    for (const number of numbers) this.#folder.remove(number);
  }

  /** Phase one. Returning is the vote to commit. */
  prepare({ round, participants, durableRound }: RoundHeader, writes: Uint8Array, sync: boolean): void {
    const { epoch } = this.#slice.shelf.state;
    this.#log.append({ round, participants, durableRound, epoch, writes: asBuffer(writes) }, sync);
  }

  abort(round: number): void {
    this.#log.abort(round);
  }

  /** Makes all that the log has durable, whichever process wrote it. */
  syncLog(): void {
    this.#log.sync();
  }

  /** Sets the rounds so far aside for a checkpoint. The one before must have finished. */
  rotateLog(shrinks: boolean): void {
    this.#log.rotate(this.#slice.shelf.state.round, shrinks);
  }

  /** Says whether the runs have reached `target`. All its rounds must be committed, and synced on every slice. */
  async stepCheckpoint({ epoch, round, shares }: Checkpoint): Promise<Changed & { done: boolean }> {
    const { shelf, compactor } = this.#slice;
    const { state } = shelf;
    const log = this.#log;
    if (state.epoch === epoch && state.round === round) return { done: true, changes: shelf.takeChanges() };
    const done = await this.#checkpointing.step(() => {
      const batches = log.records.filter((record) => record.round <= round).map(({ writes }) => writes);
      return checkpoint(shelf, batches, { ...state, epoch, round, shares }, compactor.fence !== undefined);
    });
    if (compactor.fence !== undefined) for (const tree of done?.result ?? []) this.#forgotten.add(tree);
    // A new epoch voids the rounds that recovery did not keep.
    if (done) log.records = epoch === state.epoch ? log.records.filter((record) => record.round > round) : [];
    return { done: done !== undefined, changes: shelf.takeChanges() };
  }

  /** Without `trees`, it asks for all. */
  requestCompaction(trees: TreeId[] | undefined, bucketLimit?: number): void {
    const { shelf, compactor } = this.#slice;
    compactor.request(trees ?? shelf.trees.keys(), bucketLimit);
  }

  async stepCompaction(mostBytes?: number): Promise<Changed & CompactionState> {
    const { shelf, compactor } = this.#slice;
    return { ...(await compactor.step(mostBytes)), changes: shelf.takeChanges() };
  }

  /** Says that copies will go between the runs up to this round and the later ones, or that no more will. */
  async expectCopies(round: number | undefined): Promise<void> {
    this.#slice.compactor.fence = round;
    this.#forgotten.clear();
    await this.#copying.stop();
  }

  async stepCopy(order: CopyOrder): Promise<Changed & { done: boolean; copied: number }> {
    const { shelf } = this.#slice;
    const onCopied = (entries: number): void => {
      this.#copied = entries;
    };
    const done = await this.#copying.step(() => copyTree(shelf, order, this.#forgotten, onCopied));
    return { done: done !== undefined, copied: this.#copied, changes: shelf.takeChanges() };
  }

  /** Adds to the sizes of those trees that it still has. */
  correctSizes(corrections: [TreeId, TreeSize][]): Changed {
    const { shelf } = this.#slice;
    const present = corrections.filter(([tree]) => shelf.trees.has(tree));
    shelf.commit(present.map(([tree, size]) => [tree, withAdded(shelf.tree(tree), { ...size, runs: [] })]));
    return { changes: shelf.takeChanges() };
  }

  survey(order: SurveyOrder): SurveyStep {
    return surveyStep(this.#folder, order, this.#tuning);
  }

  /** Takes the entries of a new store, tree after tree and in key order. */
  fill(tree: TreeId, batch: Uint8Array): Promise<void> {
    this.#filling ??= new Filling(this.#slice.shelf);
    return this.#filling.add(tree, batch);
  }

  async finishFilling(): Promise<void> {
    await this.#filling?.finish();
  }

  /** Writes a batch on top of a new store's trees, without the log. */
  async applyWrites(batch: Uint8Array): Promise<void> {
    const { shelf } = this.#slice;
    for await (const _ of checkpoint(shelf, [batch], shelf.state, false));
  }

  beginLoad(id: number, memory: number): void {
    this.#loads.set(id, new SliceLoad(this.#slice.shelf, memory, this.#onPause));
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

  /** `checkpointed` says that every slice's runs have every round, so the logs can give back their space. */
  async close(checkpointed: boolean): Promise<void> {
    const [opened, log] = [this.#opened, this.#openLog];
    this.#opened = undefined;
    this.#openLog = undefined;
    try {
      await Promise.all([this.#checkpointing.stop(), this.#copying.stop()]);
      for (const work of [...this.#loads.values(), this.#filling, opened?.compactor]) work?.close();
      if (opened && checkpointed) log?.shrink(opened.shelf.state.round);
    } finally {
      log?.close();
    }
  }
}
