import type { Encoded, EncodingPlan, Piece, PieceResult, StoredEntry } from '@slicedb/core';
import { ALL_KEYS, type ByteString, justAfter, releaseBatch } from '@slicedb/encoding';
import { readRuns, type VersionSet } from '@slicedb/storage';
import { type RunsAt, stackOf } from '../runs-at.ts';
import { SortedOutput } from '../sorted-output.ts';
import { type StageRequest, type StageStep, StageWriter } from './stage-writer.ts';

/** Turns a load's input into entries. Core's `ThreadEncoder` implements it. */
export interface LoadEncoder {
  encodePiece(piece: Piece): Encoded & { piece: PieceResult };
  encodeStored(records: Iterable<StoredEntry>): Encoded;
}

export type EncoderFactory = (plan: EncodingPlan) => Promise<LoadEncoder>;

/** One slice's part in a load: it encodes pieces of the input, and sorts and writes the slice's own entries. */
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

  /**
   * Reads the records for one step of an index build. A step has only an eighth of `stepEntries` records, because
   * JavaScript makes index entries much more slowly than a kernel merges them.
   */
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

  beginStage(request: StageRequest): void {
    const sorter = this.#output.sorter;
    this.#stage?.close();
    this.#stage = new StageWriter(
      request,
      sorter.take(request.stream),
      this.#output.writer,
      sorter.kernel,
      this.#versionSet.folder.cache,
    );
  }

  /** Once the stage's run is finished, the coordinator owns its files, and keeps or deletes them. */
  async stepStage(): Promise<StageStep> {
    if (!this.#stage) throw new Error('The load has no stage under way');
    await this.#output.files.keepUp();
    const step = await this.#stage.step();
    if (step.added) this.#output.files.handOver();
    return step;
  }

  /**
   * Makes the staged runs durable, so that a log record may refer to them. The sorter's temporary file is freed first,
   * because freeing it takes a while and can overlap with the background syncs.
   */
  sync(): Promise<void> {
    this.#output.sorter.clear();
    return this.#output.files.durable();
  }

  close(): void {
    this.#stage?.close();
    this.#output.close();
  }
}
