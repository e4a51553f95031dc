// The worker threads that serve the slices of all stores that this thread has open. Each starts when it is first needed.
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { type Cancel, timers } from '@slicedb/core';
import { DbError, messageOf } from '@slicedb/encoding';
import { kernelModule } from '@slicedb/kernels';
import type { SortSetup } from '../load/sort-engine.ts';
import type { SliceSetup } from '../slice/engine.ts';
import { type AnyMethod, type Command, fromFailure, movable, type Reply, type ThreadData } from '../thread/messages.ts';
import { usableCores } from './cores.ts';
import { threadOptions } from './preloads.ts';
import { CannotStart } from './slice-link.ts';

/** One for each core. Two even on one core, where they still sync at the same time. */
export const poolSize = (): number => Math.max(usableCores(), 2);

/** Starting a thread costs more than opening a slice, so one without slices waits a moment for another. */
const IDLE_MS = 1000;

/** A slice, or a load's sorter, that a thread serves. */
export interface HostedSlice {
  /** The same for all slices of a store. */
  readonly store: object;
  readonly setup: SliceSetup | SortSetup;
  /** Whether it gets a thread outside the pool, with the user's preloads. */
  readonly needsPreloads?: boolean;
  onDeath(death: Error): void;
}

interface Waiter {
  resolve(result: never): void;
  reject(error: unknown): void;
}

function startWorker(entry: string, options: WorkerOptions): Worker {
  try {
    return new Worker(entry, options);
  } catch (cause) {
    throw new DbError('EINVAL', `slicedb needs worker threads, and cannot start one: ${messageOf(cause)}.`, { cause });
  }
}

const threads = new Set<PoolThread>();

/** It keeps the process alive only while it owes an answer. */
export class PoolThread {
  /** Once the user's modules have run in it, it is not kept for later stores. */
  hasRunUserCode: boolean;
  readonly #worker: Worker;
  readonly #hostedSlices = new Map<HostedSlice, number>();
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #cancelRetirement: Cancel | undefined;
  #hasAnswered = false;
  #death: Error | undefined;

  /** Spreads a store's slices evenly, and then the stores. */
  static #choose(entry: string, { store }: HostedSlice): PoolThread {
    const ownSlices = (thread: PoolThread): number =>
      [...thread.#hostedSlices.keys()].filter((hosted) => hosted.store === store).length;
    const [best] = [...threads].sort(
      (a, b) => ownSlices(a) - ownSlices(b) || a.#hostedSlices.size - b.#hostedSlices.size,
    );
    return best && (best.#hostedSlices.size === 0 || threads.size >= poolSize()) ? best : new PoolThread(entry, 'any');
  }

  static admit(entry: string, hosted: HostedSlice): PoolThread {
    const thread = hosted.needsPreloads ? new PoolThread(entry, 'user code') : PoolThread.#choose(entry, hosted);
    thread.#cancelRetirement?.();
    const id = thread.#nextId++;
    thread.#hostedSlices.set(hosted, id);
    thread.#worker.postMessage({ hosted: id, setup: hosted.setup } satisfies Command);
    return thread;
  }

  static get areAllIdle(): boolean {
    return [...threads].every((thread) => thread.#waiters.size === 0);
  }

  static startForLoad(entry: string, count: number): void {
    while (threads.size < Math.min(count, poolSize())) new PoolThread(entry, 'load');
  }

  private constructor(entry: string, work: 'any' | 'load' | 'user code') {
    const workerData: ThreadData = { kernels: kernelModule(), expectsLoad: work !== 'any' };
    this.hasRunUserCode = work === 'user code';
    this.#worker = startWorker(entry, { workerData, ...threadOptions(this.hasRunUserCode) });
    if (!this.hasRunUserCode) threads.add(this);
    let cause: Error | undefined;
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error) => {
      cause = error;
    });
    this.#worker.on('exit', () => this.#died(cause));
    this.#worker.unref();
  }

  #receive([id, result, failure]: Reply): void {
    const waiter = this.#waiters.get(id);
    this.#hasAnswered = true;
    this.#waiters.delete(id);
    if (this.#waiters.size === 0) this.#worker.unref();
    if (failure) waiter?.reject(fromFailure(failure));
    else waiter?.resolve(result as never);
  }

  #died(cause: Error | undefined): void {
    threads.delete(this);
    const reason = cause ? `: ${cause.message}` : '';
    this.#death = this.#hasAnswered
      ? new Error(`a thread stopped${reason}`, { cause })
      : new CannotStart(`a thread could not start${reason}`, { cause });
    for (const hosted of this.#hostedSlices.keys()) hosted.onDeath(this.#death);
    for (const waiter of this.#waiters.values()) waiter.reject(this.#death);
    this.#waiters.clear();
  }

  call<T>(hosted: HostedSlice, method: AnyMethod, args: unknown[]): Promise<T> {
    return new Promise((resolve, reject) => {
      const number = this.#hostedSlices.get(hosted);
      if (this.#death) throw this.#death;
      if (number === undefined) throw new Error(`${hosted.setup.directory} is closed`);
      const id = this.#nextId++;
      this.#worker.postMessage([id, number, method, args] satisfies Command, movable(args));
      if (this.#waiters.size === 0) this.#worker.ref();
      this.#waiters.set(id, { resolve, reject });
    });
  }

  /** The tenant's slice has closed. */
  dismiss(hosted: HostedSlice): void {
    this.#hostedSlices.delete(hosted);
    if (this.#hostedSlices.size > 0) return;
    if (this.hasRunUserCode) this.#retire();
    else this.#cancelRetirement = timers.after(IDLE_MS, () => this.#retire(), true);
  }

  #retire(): void {
    threads.delete(this);
    void this.#worker.terminate();
  }
}
