import type { EncodingPlan, Piece, PieceReader, TreeId } from '@slicedb/core';
import { asBuffer, type ByteString, sliceTable } from '@slicedb/encoding';
import { damaged } from '@slicedb/storage';
import { audit } from './audit.ts';
import { checkpoint } from './checkpoint.ts';
import type { OpenMode, SliceDisk } from './disk/disk.ts';
import { SliceLoad, type StageOrder, type StageStep } from './load/slice-load.ts';
import { Log } from './log/log.ts';
import type { RoundHeader } from './log/log-record.ts';
import { dropCells, importBatch, leaving, type Progressed, purge, type Stretch } from './moving.ts';
import {
  type Checkpoint,
  listTrees,
  readState,
  type SliceIdentity,
  type SliceState,
  writeState,
} from './tree/own-entries.ts';
import { SliceReader } from './tree/slice-reader.ts';
import type { WriteMode } from './tree/tree-writer.ts';

/** What recovery needs to know of a slice. */
export interface SliceReport {
  checkpoint: Checkpoint;
  /** The rounds after the checkpoint that its log has. */
  rounds: RoundHeader[];
}

export interface EngineSetup {
  openDisk(mode: OpenMode): SliceDisk;
  readPiece: PieceReader;
}

/**
 * One slice: a log and a table. Each public method is a request from the coordinator, which alone decides what happens
 * when. Long work comes in steps, so that no commit waits long behind it.
 */
export class SliceEngine {
  readonly #setup: EngineSetup;
  #opened: { disk: SliceDisk; log: Log; state: SliceState } | undefined;
  #checkpointing: Generator<void, void> | undefined;
  #auditing: Generator<void, string[]> | undefined;
  #ranUserCode = false;
  readonly #loads = new Map<number, SliceLoad>();

  constructor(setup: EngineSetup) {
    this.#setup = setup;
  }

  get #slice(): { disk: SliceDisk; log: Log; state: SliceState } {
    if (!this.#opened) throw new Error('The slice is not open');
    return this.#opened;
  }

  #read<T>(work: (reader: SliceReader) => T): T {
    const { disk } = this.#slice;
    const snapshot = disk.table.snapshot();
    try {
      return work(new SliceReader(snapshot, disk.name));
    } finally {
      snapshot.close();
    }
  }

  #withDisk<T>(mode: OpenMode, work: (disk: SliceDisk) => T): T {
    const disk = this.#setup.openDisk(mode);
    try {
      return work(disk);
    } catch (error) {
      closeDisk(disk);
      throw error;
    }
  }

  create(state: SliceState): void {
    this.#withDisk('create', (disk) => {
      disk.table.write((table) => writeState(table, state));
      this.#opened = { disk, log: new Log(disk, state, true), state };
    });
  }

  open(identity: SliceIdentity, readOnly: boolean): SliceReport {
    return this.#withDisk(readOnly ? 'read' : 'write', (disk) => {
      const snapshot = disk.table.snapshot();
      try {
        const state = readState(snapshot, disk.name);
        if (state.store !== identity.store) throw damaged(disk.name, 'it belongs to another store');
        if (state.slice !== identity.slice) throw damaged(disk.name, `it is slice ${state.slice}, in the wrong place`);
        const log = new Log(disk, state, false);
        const rounds = log.records.map(({ round, participants, durableRound }) => ({
          round,
          participants,
          durableRound,
        }));
        this.#opened = { disk, log, state };
        return { checkpoint: state, rounds };
      } finally {
        snapshot.close();
      }
    });
  }

  /** Every tree that the table has entries of. */
  storedTrees(): TreeId[] {
    const { disk } = this.#slice;
    const snapshot = disk.table.snapshot();
    try {
      return listTrees(snapshot, disk.name);
    } finally {
      snapshot.close();
    }
  }

  /** The logged writes up to a round, for an opening that may not checkpoint them. */
  loggedWrites(throughRound: number): { round: number; writes: Uint8Array }[] {
    return this.#slice.log.records.filter(({ round }) => round <= throughRound);
  }

  /** Phase one. Returning is the vote to commit. */
  prepare(header: RoundHeader, writes: Uint8Array, sync: boolean): void {
    const { log, state } = this.#slice;
    const { round, participants, durableRound } = header;
    log.append({ round, participants, durableRound, epoch: state.epoch, writes: asBuffer(writes) }, sync);
  }

  abort(round: number): void {
    this.#slice.log.abort(round);
  }

  /** Makes all that the log has durable, whichever process wrote it. */
  syncLog(): void {
    this.#slice.log.sync();
  }

  /** Sets the rounds so far aside for a checkpoint. The one before must have finished. */
  rotateLog(): void {
    const { log, state } = this.#slice;
    log.rotate(state.round);
  }

  /** Says whether the table has reached `target`. All its rounds must be committed, and synced on every slice. */
  stepCheckpoint(target: Checkpoint, stepEntries: number): boolean {
    const slice = this.#slice;
    const { disk, log, state } = slice;
    if (state.epoch === target.epoch && state.round === target.round) return true;
    const next = {
      store: state.store,
      slice: state.slice,
      epoch: target.epoch,
      round: target.round,
      shares: target.shares,
    };
    const batches = (): Buffer[] =>
      log.records.filter(({ round }) => round <= target.round).map(({ writes }) => writes);
    const steps = this.#checkpointing ?? checkpoint(disk, batches(), next, stepEntries);
    // After a failed step, the next request starts again.
    this.#checkpointing = undefined;
    if (!steps.next().done) {
      this.#checkpointing = steps;
      return false;
    }
    // A new epoch voids the rounds that recovery did not keep.
    log.records = target.epoch === state.epoch ? log.records.filter(({ round }) => round > target.round) : [];
    slice.state = next;
    return true;
  }

  stepDrop(tree: TreeId, limit: number): boolean {
    return this.#slice.disk.table.write((table) => dropCells(table, tree, limit));
  }

  /** Gives the problems once it has finished. `sliceCount` is undefined while entries of other slices may lie here. */
  stepAudit(trees: TreeId[], sliceCount: number | undefined): string[] | undefined {
    const { disk, state } = this.#slice;
    const owners = sliceCount === undefined ? undefined : sliceTable(sliceCount);
    const steps = this.#auditing ?? audit(disk, trees, (bucket) => !owners || owners[bucket] === state.slice);
    this.#auditing = undefined;
    const step = steps.next();
    if (step.done) return step.value;
    this.#auditing = steps;
    return undefined;
  }

  leaving(stretch: Stretch, counts: { from: number; to: number }): Progressed & { parts: Uint8Array[] } {
    return this.#read((reader) => leaving(reader, stretch, this.#slice.state.slice, counts));
  }

  importBatch(tree: TreeId, batch: Uint8Array, mode: WriteMode): void {
    const { disk } = this.#slice;
    disk.table.write((table) => importBatch(table, disk.name, tree, asBuffer(batch), mode));
  }

  purge(stretch: Stretch, sliceCount: number): Progressed {
    const { disk, state } = this.#slice;
    return disk.table.write((table) => purge(table, disk.name, stretch, state.slice, sliceCount));
  }

  beginLoad(id: number, memory: number, stepEntries: number): void {
    this.#loads.set(id, new SliceLoad(this.#slice.disk, memory, stepEntries));
  }

  #load(id: number): SliceLoad {
    const load = this.#loads.get(id);
    if (!load) throw new Error(`There is no load ${id}`);
    return load;
  }

  prepareEncoding(id: number, plan: EncodingPlan): Promise<void> {
    this.#ranUserCode ||= plan.modules.length > 0;
    return this.#load(id).prepare(plan);
  }

  encodePiece(id: number, piece: Piece): ReturnType<SliceLoad['encodePiece']> {
    return this.#load(id).encodePiece(piece, this.#setup.readPiece);
  }

  encodeStored(id: number, tree: TreeId, from: ByteString): ReturnType<SliceLoad['encodeStored']> {
    return this.#read((reader) => this.#load(id).encodeStored(reader, tree, from));
  }

  addToLoad(id: number, batch: Uint8Array, lineOffset: number): void {
    this.#load(id).add(batch, lineOffset);
  }

  beginStage(id: number, order: StageOrder): void {
    this.#load(id).beginStage(order);
  }

  stepStage(id: number): StageStep {
    return this.#load(id).stepStage();
  }

  endLoad(id: number): void {
    this.#loads.get(id)?.close();
    this.#loads.delete(id);
  }

  /**
   * `checkpointed` says that every slice's table has every round, so the logs can give back their space. The answer says
   * whether the thread is fit for another slice, which it is not once the user's modules have run in it.
   */
  close(checkpointed: boolean): boolean {
    if (!this.#opened) return !this.#ranUserCode;
    const { disk, log, state } = this.#opened;
    this.#opened = undefined;
    try {
      for (const load of this.#loads.values()) load.close();
      this.#auditing?.return([]);
      this.#checkpointing?.return();
      if (checkpointed) log.shrink(state.round);
    } finally {
      closeDisk(disk);
    }
    return !this.#ranUserCode;
  }
}

function closeDisk(disk: SliceDisk): void {
  disk.table.close();
  for (const file of disk.logs) file.close();
}
