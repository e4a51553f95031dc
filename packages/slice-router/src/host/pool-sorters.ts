import { tmpdir } from 'node:os';
import {
  allFinished,
  type EncodingPlan,
  ignore,
  type Piece,
  type SortedStep,
  type Sorters,
  type Stage,
} from '@slicedb/core';
import type { SortEngine } from '@slicedb/worker';
import { LeastBusy } from './least-busy.ts';
import { PoolThread, poolSize, type Tenant } from './pool.ts';
import { hasPreloads } from './preloads.ts';

/** The pool's threads, for one load of a store that has no slices on them. Each joins when it is first needed. */
export class PoolSorters implements Sorters {
  readonly count = poolSize();
  readonly #entry: string;
  readonly #sortMemory: number;
  readonly #tenants = new Map<number, { thread: PoolThread; tenant: Tenant }>();
  readonly #encoders = new LeastBusy(this.count);

  constructor(entry: string, shares: number, memory: number) {
    this.#entry = entry;
    this.#sortMemory = Math.ceil(memory / shares);
  }

  #tenantAt(place: number): { thread: PoolThread; tenant: Tenant } {
    let known = this.#tenants.get(place);
    if (!known) {
      // A thread's death fails the calls to it, and with them the load.
      const tenant = { store: this, setup: { directory: tmpdir(), sortMemory: this.#sortMemory }, onDeath: ignore };
      known = { thread: PoolThread.admit(this.#entry, tenant), tenant };
      this.#tenants.set(place, known);
    }
    return known;
  }

  async #call<M extends keyof SortEngine>(
    place: number,
    method: M,
    ...args: Parameters<SortEngine[M]>
  ): Promise<Awaited<ReturnType<SortEngine[M]>>> {
    const { thread, tenant } = this.#tenantAt(place);
    return thread.call<Awaited<ReturnType<SortEngine[M]>>>(tenant, method, args);
  }

  async prepare(plan: EncodingPlan): Promise<boolean> {
    const hasModules = plan.modules.length > 0;
    // The calling thread has the modules, through a loader or a test runner, where the pool's cannot import them.
    if (hasModules && hasPreloads()) return false;
    try {
      await allFinished(
        Array.from({ length: this.count }, (_, place) => {
          if (hasModules) this.#tenantAt(place).thread.hasRunUserCode = true;
          return this.#call(place, 'prepareToEncode', plan);
        }),
      );
      return true;
    } catch (error) {
      if (hasModules) return false;
      throw error;
    }
  }

  encodePiece(piece: Piece): ReturnType<Sorters['encodePiece']> {
    return this.#encoders.run((place) => this.#call(place, 'encode', piece));
  }

  add(share: number, part: Uint8Array, lineOffset: number): Promise<void> {
    return this.#call(share, 'addToSort', part, lineOffset);
  }

  beginStage(share: number, stage: Stage): Promise<void> {
    return this.#call(share, 'beginSorted', stage);
  }

  stepStage(share: number): Promise<SortedStep> {
    return this.#call(share, 'stepSorted');
  }

  async close(): Promise<void> {
    await Promise.allSettled(Array.from(this.#tenants.keys(), (place) => this.#call(place, 'close')));
    for (const { thread, tenant } of this.#tenants.values()) thread.dismiss(tenant);
    this.#tenants.clear();
  }
}
