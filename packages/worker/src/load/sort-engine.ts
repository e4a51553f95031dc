import { type EncodingPlan, type Piece, prefilterFor, type SortedStep, type Stage } from '@slicedb/core';
import { BatchWriter, releaseBatch } from '@slicedb/encoding';
import { Keep, Kernel, type Merge } from '@slicedb/kernels';
import { DEFAULT_STORAGE_TUNING, type Disk, Sorter } from '@slicedb/storage';
import type { EncoderFactory, LoadEncoder } from './slice-load.ts';

const STEP_ENTRIES = 2 ** 15;
const STEP_BYTES = 8 * 2 ** 20;

/** Sent to the worker thread, so it must survive structured cloning. */
export interface SortSetup {
  /** The folder for temporary files. */
  directory: string;
  sortMemory: number;
}

/** A thread's part in a load into PostgreSQL. It encodes pieces of the input, and sorts the entries of one server. */
export class SortEngine {
  readonly #disk: Disk;
  readonly #setup: SortSetup;
  readonly #createEncoder: EncoderFactory;
  #encoder: LoadEncoder | undefined;
  #ownSorter: Sorter | undefined;
  #stage: { merge: Merge; isWritten: boolean } | undefined;

  constructor(disk: Disk, setup: SortSetup, createEncoder: EncoderFactory) {
    this.#disk = disk;
    this.#setup = setup;
    this.#createEncoder = createEncoder;
  }

  get #sorter(): Sorter {
    const { directory, sortMemory } = this.#setup;
    this.#ownSorter ??= new Sorter(new Kernel(), sortMemory, DEFAULT_STORAGE_TUNING, () =>
      this.#disk.openTemporary(directory),
    );
    return this.#ownSorter;
  }

  async prepareToEncode(plan: EncodingPlan): Promise<void> {
    this.#encoder = await this.#createEncoder(plan);
  }

  encode(piece: Piece): ReturnType<LoadEncoder['encodePiece']> {
    if (!this.#encoder) throw new Error('The load has no encoding plan');
    return this.#encoder.encodePiece(piece);
  }

  addToSort(batch: Uint8Array, lineOffset: number): void {
    this.#sorter.add(batch, lineOffset);
    releaseBatch(batch);
  }

  beginSorted(stage: Stage): void {
    const merge = this.#sorter.take(stage.stream);
    const prefilter = prefilterFor(stage, false);
    this.#stage = { merge, isWritten: stage.tree !== undefined };
    merge.skip(stage.skip);
    merge.keep(Keep.deletions);
    if (prefilter) merge.setPrefilter({ ...prefilter, parents: [] });
    if (this.#stage.isWritten) merge.collect();
  }

  stepSorted(): SortedStep {
    if (!this.#stage) throw new Error('The load has no stage under way');
    const { merge, isWritten } = this.#stage;
    const before = merge.read;
    const isLast = merge.step(STEP_ENTRIES, STEP_BYTES) === 'ended';
    const entries = new BatchWriter();
    for (const { key, bucket, value } of isWritten ? merge.takeEntries() : []) entries.add(0, key, bucket, value);
    return { entries: entries.take(), candidates: merge.takeCandidates(), read: merge.read - before, isLast };
  }

  close(): void {
    this.#ownSorter?.clear();
  }
}
