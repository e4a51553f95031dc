import { allFinished, type EncodingPlan, type EncodingThreads, type Piece } from '@slicedb/core';

type EncodedPiece = ReturnType<EncodingThreads['encodePiece']>;

/** Spreads the pieces of a load's file over some threads. A subclass says how to reach those threads. */
export abstract class PieceEncoders implements EncodingThreads {
  readonly count: number;
  /** The number of unfinished pieces on each thread. */
  readonly #pending: number[];

  constructor(count: number) {
    this.count = count;
    this.#pending = new Array<number>(count).fill(0);
  }

  protected abstract prepareOn(thread: number, plan: EncodingPlan): Promise<void>;
  protected abstract encodeOn(thread: number, piece: Piece): EncodedPiece;
  /** Prepares the threads to import the user's modules, and returns whether they can. */
  protected abstract allowModules(): Promise<boolean>;

  /**
   * Called when preparing has failed. It throws if the store itself has failed, so that the error is not blamed on the
   * user's modules.
   */
  protected checkHealthy(): void {}

  async prepare(plan: EncodingPlan): Promise<boolean> {
    const hasModules = plan.modules.length > 0;
    try {
      if (hasModules && !(await this.allowModules())) return false;
      await allFinished(Array.from({ length: this.count }, (_, thread) => this.prepareOn(thread, plan)));
      return true;
    } catch (error) {
      this.checkHealthy();
      // Sometimes only the calling thread can import the modules, as under a test runner. Core then encodes on that
      // thread.
      if (hasModules) return false;
      throw error;
    }
  }

  /** Picks the least busy thread. On a tie it picks the last thread, since the first threads may also be sorting. */
  encodePiece(piece: Piece): EncodedPiece {
    const pending = this.#pending;
    const thread = pending.lastIndexOf(Math.min(...pending));
    pending[thread]++;
    return this.encodeOn(thread, piece).finally(() => pending[thread]--);
  }
}
