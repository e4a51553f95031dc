import type { Encoded, EncodingPlan, Piece, PieceResult, StoredEntry } from '@slicedb/core';
import { ALL_KEYS, type ByteString, justAfter, releaseBatch } from '@slicedb/encoding';
import { readRuns, type VersionSet } from '@slicedb/storage';
import { type RunsAt, stackOf } from '../runs-at.ts';
import { SortedOutput } from '../sorted-output.ts';
import { type StageOrder, type StageStep, StageWriter } from './stage-writer.ts';

/** Makes a load's entries, as core's `ThreadEncoder` does. */
export interface LoadEncoder {
  encodePiece(piece: Piece): Encoded & { piece: PieceResult };
  encodeStored(records: Iterable<StoredEntry>): Encoded;
}

export type EncoderFactory = (plan: EncodingPlan) => Promise<LoadEncoder>;

/** One slice's part in a load: it encodes pieces of the input, and sorts and writes its share of the entries. */
export class SliceLoad {
  readonly #versionSet: VersionSet;
  readonly #output: SortedOutput;
  #encoder: LoadEncoder | undefined;
  #stage: StageWriter | undefined;

  constructor(versionSet: VersionSet, memory: number, onPause?: () => void) {
    this.#versionSet = versionSet;
    this.#output = new SortedOutput(versionSet, versionSet.folder.cache.kernelFor(memory), memory);
    this.#output.sorter.onPause = onPause;
  }

  async prepare(plan: EncodingPlan, createEncoder: EncoderFactory): Promise<void> {
    this.#encoder = await createEncoder(plan);
  }

  get encoder(): LoadEncoder {
    if (!this.#encoder) throw new Error('The load has no encoding plan');
    return this.#encoder;
  }

  encodeStored(stored: RunsAt, from: ByteString): Encoded & { next: ByteString | undefined } {
    const records = this.#readSome(stored, from);
    const last = records.at(-1);
    return { ...this.encoder.encodeStored(records), next: last && justAfter(last.key) };
  }

  /** Making an index entry in JavaScript takes many times as long as a kernel's step for one. */
  #readSome(stored: RunsAt, from: ByteString): StoredEntry[] {
    const { kernel } = this.#output.sorter;
    const limit = Math.ceil(this.#versionSet.tuning.stepEntries / 8);
    const stack = stackOf(kernel, this.#versionSet.folder.cache, stored);
    try {
      return readRuns(kernel, [stack], { gte: from, lt: ALL_KEYS.lt }, limit);
    } finally {
      stack.free();
    }
  }

  add(batch: Uint8Array, lineOffset: number, meanLength: number): void {
    this.#output.sorter.add(batch, lineOffset, 0, meanLength);
    releaseBatch(batch);
  }

  beginStage(order: StageOrder): void {
    const sorter = this.#output.sorter;
    this.#stage?.close();
    this.#stage = new StageWriter(
      order,
      sorter.take(order.stream),
      this.#output.writer,
      sorter.kernel,
      this.#versionSet.folder.cache,
    );
  }

  /** A finished run is the coordinator's to keep or delete. */
  async stepStage(): Promise<StageStep> {
    if (!this.#stage) throw new Error('The load has no stage under way');
    await this.#output.files.keepUp();
    const step = await this.#stage.step();
    if (step.added) this.#output.files.handOver();
    return step;
  }

  /** After this, a log may name the runs. Freeing the temporary file takes a while, which they need for their sync. */
  sync(): Promise<void> {
    this.#output.sorter.clear();
    return this.#output.files.durable();
  }

  close(): void {
    this.#stage?.close();
    this.#output.close();
  }
}
