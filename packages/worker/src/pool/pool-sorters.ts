import { tmpdir } from 'node:os';
import { type EncodingPlan, ignore, type Piece, type SortedStep, type Sorters, type Stage } from '@slicedb/core';
import type { SortEngine } from '../load/sort-engine.ts';
import { PieceEncoders } from './piece-encoders.ts';
import { type HostedSlice, PoolThread, poolSize } from './pool.ts';
import { hasPreloads } from './preloads.ts';

/**
 * Lends the pool's threads to one load into PostgreSQL, for encoding and sorting. Each thread is acquired on first use.
 */
export class PoolSorters extends PieceEncoders implements Sorters {
  readonly #entry: string;
  readonly #sortMemory: number;
  readonly #hostedSlices = new Map<number, { thread: PoolThread; hosted: HostedSlice }>();

  constructor(entry: string, sorterCount: number, memory: number) {
    super(poolSize());
    this.#entry = entry;
    this.#sortMemory = Math.ceil(memory / sorterCount);
  }

  #hostedAt(index: number): { thread: PoolThread; hosted: HostedSlice } {
    let known = this.#hostedSlices.get(index);
    if (!known) {
      // If a thread dies, its pending calls fail and so does the load, so `onDeath` has nothing to do.
      const hosted = { store: this, setup: { directory: tmpdir(), sortMemory: this.#sortMemory }, onDeath: ignore };
      known = { thread: PoolThread.admit(this.#entry, hosted), hosted };
      this.#hostedSlices.set(index, known);
    }
    return known;
  }

  async #call<M extends keyof SortEngine>(
    index: number,
    method: M,
    ...args: Parameters<SortEngine[M]>
  ): Promise<Awaited<ReturnType<SortEngine[M]>>> {
    const { thread, hosted } = this.#hostedAt(index);
    return thread.call<Awaited<ReturnType<SortEngine[M]>>>(hosted, method, args);
  }

  /**
   * Refuses the user's modules if the process has preloads, such as a loader. A module may need those, and the pool's
   * threads run without them.
   */
  protected async allowModules(): Promise<boolean> {
    if (hasPreloads()) return false;
    for (let index = 0; index < this.count; index++) this.#hostedAt(index).thread.hasRunUserCode = true;
    return true;
  }

  protected prepareOn(index: number, plan: EncodingPlan): Promise<void> {
    return this.#call(index, 'prepareToEncode', plan);
  }

  protected encodeOn(index: number, piece: Piece): ReturnType<Sorters['encodePiece']> {
    return this.#call(index, 'encode', piece);
  }

  add(sorter: number, part: Uint8Array, lineOffset: number): Promise<void> {
    return this.#call(sorter, 'addToSort', part, lineOffset);
  }

  beginStage(sorter: number, stage: Stage): Promise<void> {
    return this.#call(sorter, 'beginSorted', stage);
  }

  stepStage(sorter: number): Promise<SortedStep> {
    return this.#call(sorter, 'stepSorted');
  }

  async close(): Promise<void> {
    await Promise.allSettled(Array.from(this.#hostedSlices.keys(), (index) => this.#call(index, 'close')));
    for (const { thread, hosted } of this.#hostedSlices.values()) thread.dismiss(hosted);
    this.#hostedSlices.clear();
  }
}
