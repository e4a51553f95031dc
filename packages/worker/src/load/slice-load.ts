import {
  type Encoded,
  type EncodingPlan,
  type Findings,
  type Piece,
  type PieceReader,
  type PieceResult,
  type Stage,
  ThreadEncoder,
  type TreeId,
} from '@slicedb/core';
import { ALL_KEYS, type ByteString, justAfter } from '@slicedb/encoding';
import type { SliceDisk } from '../disk/disk.ts';
import { SortedCursor } from '../sort/sorted-cursor.ts';
import { Sorter } from '../sort/sorter.ts';
import { SliceReader } from '../tree/slice-reader.ts';
import { TreeWriter } from '../tree/tree-writer.ts';
import { GroupInspector, type Inspector, RecordInspector } from './inspectors.ts';

/** A stage, with where this slice puts the entries and where it looks for parents. */
export interface StageOrder extends Stage {
  target: TreeId | undefined;
  parents: TreeId[];
}

export interface StageStep {
  findings: Findings;
  last: boolean;
}

const STEP_BYTES = 8 * 2 ** 20;

/** Says whether there may be more. It is a function of its own, so that it is compiled once and not for every step. */
function writeSome(
  entries: SortedCursor,
  end: number,
  writer: TreeWriter | undefined,
  inspector: Inspector | undefined,
  reader: SliceReader,
  findings: Findings,
): boolean {
  for (let bytes = 0; entries.read < end && bytes < STEP_BYTES; bytes += entries.keyLength + entries.valueLength) {
    if (!entries.next()) return false;
    inspector?.see(entries, reader, findings);
    if (!entries.repeated) writer?.write(entries);
  }
  return true;
}

/** One slice's part in a load: it encodes pieces of the input, and sorts and writes its share of the entries. */
export class SliceLoad {
  readonly #disk: SliceDisk;
  readonly #sorter: Sorter;
  readonly #stepEntries: number;
  #encoder: ThreadEncoder | undefined;
  #stage: { order: StageOrder; entries: SortedCursor; inspector: Inspector | undefined } | undefined;

  constructor(disk: SliceDisk, memory: number, stepEntries: number) {
    this.#disk = disk;
    this.#sorter = new Sorter(memory, () => disk.tempFile());
    this.#stepEntries = stepEntries;
  }

  async prepare(plan: EncodingPlan): Promise<void> {
    this.#encoder = await ThreadEncoder.create(plan);
  }

  get #prepared(): ThreadEncoder {
    if (!this.#encoder) throw new Error('The load has no encoding plan');
    return this.#encoder;
  }

  encodePiece(piece: Piece, readPiece: PieceReader): Encoded & { piece: PieceResult } {
    return this.#prepared.encodePiece(piece, readPiece);
  }

  encodeStored(reader: SliceReader, tree: TreeId, from: ByteString): Encoded & { next: ByteString | undefined } {
    const entries = reader.take(tree, { gte: from, lt: ALL_KEYS.lt }, Math.ceil(this.#stepEntries / 16));
    const records = entries.flatMap(({ key, bucket, value }) => (value ? [{ key, bucket, value }] : []));
    const last = entries.at(-1);
    return { ...this.#prepared.encodeStored(records), next: last && justAfter(last.key) };
  }

  add(batch: Uint8Array, lineOffset: number): void {
    this.#sorter.add(batch, lineOffset);
  }

  beginStage(order: StageOrder): void {
    const checked = order.unique !== undefined || order.parents.length > 0;
    const groups = checked ? new GroupInspector(order, order.parents) : undefined;
    const inspector = order.records ? new RecordInspector(order, order.records) : groups;
    this.#stage = { order, entries: new SortedCursor(this.#sorter.take(order.stream), order.skip), inspector };
  }

  /** Writes some more of the stream, durably. */
  stepStage(): StageStep {
    if (!this.#stage) throw new Error('The load has no stage under way');
    const { order, entries, inspector } = this.#stage;
    const { name } = this.#disk;
    const findings: Findings = {
      done: 0,
      superseded: [],
      replacedCount: 0,
      replaced: undefined,
      repeats: [],
      clashes: [],
      orphans: [],
    };
    const start = entries.read;

    const last = this.#disk.table.write((table) => {
      const reader = new SliceReader(table, name);
      const writer = order.target === undefined ? undefined : TreeWriter.open(table, name, order.target, 'append');
      const more = writeSome(entries, start + this.#stepEntries, writer, inspector, reader, findings);
      inspector?.endStep(reader, findings, !more);
      writer?.finish();
      return !more;
    });
    findings.done = entries.read - start;
    if (last) this.#stage = undefined;
    return { findings, last };
  }

  close(): void {
    this.#sorter.close();
  }
}
