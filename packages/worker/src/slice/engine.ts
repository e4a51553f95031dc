import { type EncodingPlan, type Piece, SYSTEM_TREES, type TreeId } from '@slicedb/core';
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
  type ScrubRequest,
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
import { type Failure, toFailure } from '../failure.ts';
import { type EncoderFactory, type LoadEncoder, SliceLoad } from '../load/slice-load.ts';
import type { StageRequest, StageStep } from '../load/stage-writer.ts';
import type { RunsAt } from '../runs-at.ts';
import { type CopyRequest, copyTree } from './copy-tree.ts';
import { flush } from './flush.ts';
import { Job } from './job.ts';
import { ReplacedBytes } from './replaced-bytes.ts';
import { TreeImporter } from './tree-importer.ts';

/** Sent to the worker thread, so it must survive structured cloning. */
export interface SliceSetup {
  directory: string;
  tuning: StorageTuning;
}

/** The answer to a request that may have changed the slice's trees. */
export interface Changed {
  changes: TreeChanges;
  /** The failures that the slice has worked around, such as damage that a flush or a compaction met. */
  failures: Failure[];
}

/**
 * One slice's LSM tree: a write-ahead log and a set of runs. Each public method is a request from the coordinator,
 * which decides what happens when. Long work is done in steps, so that a commit never waits long behind it.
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
  /** The trees dropped since `expectCopies`. A reslice's copy must not bring them back. */
  readonly #dropped = new Set<TreeId>();
  /** The number of entries that the last `stepCopy` copied. */
  #copied = 0;
  readonly #replaced = new ReplacedBytes();
  #importer: TreeImporter | undefined;
  readonly #loads = new Map<number, SliceLoad>();

  /** `onPause` is called during a load's longer requests, so that the thread can run waiting `prepare` requests. */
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

  #use(manifest: SliceManifest): VersionSet {
    const versionSet = new VersionSet(this.#folder, manifest, this.#tuning, SYSTEM_TREES);
    this.#opened = { versionSet, compactor: new Compactor(versionSet) };
    return versionSet;
  }

  #takeChanges(): Changed {
    const { versionSet } = this.#slice;
    return { changes: versionSet.takeChanges(), failures: versionSet.takeFailures().map(toFailure) };
  }

  /**
   * Creates an empty slice without a log. If a reslice left run files in the folder, they are kept, because old views
   * may still read them.
   */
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

  /** Deletes the files that a crash has left. Recovery must have flushed the log first. */
  sweep(): void {
    this.#slice.versionSet.sweep();
  }

  /** Deletes run files that no manifest, log record or view refers to any more. */
  deleteFiles(numbers: number[]): void {
    for (const number of numbers) this.#folder.remove(number);
  }

  /**
   * The prepare phase of two-phase commit: logs this slice's batch of a commit group. Returning is a vote to commit.
   */
  prepare({ group, participants, durableGroup }: GroupHeader, writes: Uint8Array, sync: boolean): void {
    const { epoch } = this.#slice.versionSet.state;
    this.#log.append({ group, participants, durableGroup, epoch, writes: asBuffer(writes) }, sync);
  }

  abort(group: number): void {
    this.#log.abort(group);
  }

  /** Makes every record in the log durable, including those that a previous process wrote. */
  syncLog(): void {
    this.#log.sync();
  }

  /** Switches log files, so that the groups logged so far can be flushed. The previous flush must have finished. */
  rotateLog(shrinks: boolean): void {
    this.#log.rotate(this.#slice.versionSet.state.group, shrinks);
  }

  /**
   * Does one step of flushing the log up to the given point, and reports whether it is done. Every group up to that
   * point must be committed, and synced on every slice.
   */
  async stepFlush({ epoch, group, groupCounts }: FlushPoint): Promise<Changed & { done: boolean }> {
    const { versionSet, compactor } = this.#slice;
    const { state } = versionSet;
    const log = this.#log;
    if (state.epoch === epoch && state.group === group) return { done: true, ...this.#takeChanges() };
    const done = await this.#flushing.step(() => {
      const batches = log.records.filter((record) => record.group <= group).map(({ writes }) => writes);
      return flush(versionSet, batches, { ...state, epoch, group, groupCounts }, compactor.copyBoundary !== undefined);
    });
    if (compactor.copyBoundary !== undefined) for (const tree of done?.result ?? []) this.#dropped.add(tree);
    // A new epoch means recovery, and any records after the flush point are uncommitted and must be dropped.
    if (done) log.records = epoch === state.epoch ? log.records.filter((record) => record.group > group) : [];
    return { done: done !== undefined, ...this.#takeChanges() };
  }

  /** Does one step of estimating how many bytes of the runs the logged writes replace or delete. */
  stepReplaced(): { done: boolean; bytes: number } {
    return this.#replaced.step(this.#slice.versionSet, this.#log.records);
  }

  unusedLogBytes(): number {
    return this.#log.unusedBytes;
  }

  /** Requests a full compaction of these trees, or of all trees. */
  requestCompaction(trees: TreeId[] | undefined, bucketLimit?: number): void {
    const { versionSet, compactor } = this.#slice;
    compactor.request(trees ?? versionSet.trees.keys(), bucketLimit);
  }

  async stepCompaction(maxBytes?: number): Promise<Changed & CompactionState> {
    return { ...(await this.#slice.compactor.step(maxBytes)), ...this.#takeChanges() };
  }

  /**
   * Announces that a reslice will insert copied runs between the runs up to this commit group and the newer ones.
   * Passing undefined announces that the copying is over.
   */
  async expectCopies(group: number | undefined): Promise<void> {
    this.#slice.compactor.copyBoundary = group;
    this.#dropped.clear();
    await this.#copying.stop();
  }

  async stepCopy(request: CopyRequest): Promise<Changed & { done: boolean; copied: number }> {
    const { versionSet } = this.#slice;
    const onCopied = (entries: number): void => {
      this.#copied = entries;
    };
    const done = await this.#copying.step(() => copyTree(versionSet, request, this.#dropped, onCopied));
    return { done: done !== undefined, copied: this.#copied, ...this.#takeChanges() };
  }

  /** Adjusts the recorded sizes of trees after a recount. Trees that have been dropped are skipped. */
  correctSizes(corrections: [TreeId, TreeSize][]): Changed {
    const { versionSet } = this.#slice;
    const present = corrections.filter(([tree]) => versionSet.trees.has(tree));
    versionSet.commit(present.map(([tree, size]) => [tree, withAdded(versionSet.tree(tree), { ...size, runs: [] })]));
    return this.#takeChanges();
  }

  scrub(request: ScrubRequest): ScrubStep {
    return scrubStep(this.#folder, request, this.#tuning);
  }

  /** Adds entries to a new slice. They must come one tree after another, each in key order. */
  fill(tree: TreeId, batch: Uint8Array): Promise<void> {
    this.#importer ??= new TreeImporter(this.#slice.versionSet);
    return this.#importer.add(tree, batch);
  }

  async finishFilling(): Promise<Changed> {
    await this.#importer?.finish();
    return this.#takeChanges();
  }

  /** Applies a batch of writes to a new slice's trees directly, without logging it. */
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

  /**
   * A load splits each batch of input among the slices, and `meanLength` is the average size of the parts. Every slice
   * counts that size towards its next spill, so that all slices spill at the same time.
   */
  addToLoad(id: number, batch: Uint8Array, lineOffset: number, meanLength: number): void {
    this.#load(id).add(batch, lineOffset, meanLength);
  }

  beginStage(id: number, request: StageRequest): void {
    this.#load(id).beginStage(request);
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

  /** `isFlushed` means that every slice has flushed every commit group, so the logs can be truncated. */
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
