// The pool of worker threads. It serves the slices of every store that this thread has open, and starts each worker
// when it is first needed.
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { type Cancel, timers } from '@slicedb/core';
import { DbError, hasCode, isOutOfDescriptors, messageOf, outOfDescriptors } from '@slicedb/encoding';
import { kernelModule } from '@slicedb/kernels';
import { fromFailure } from '../failure.ts';
import type { SortSetup } from '../load/sort-engine.ts';
import type { SliceSetup } from '../slice/engine.ts';
import { type AnyMethod, type Command, type Reply, type ThreadData, transferList } from '../thread/messages.ts';
import { usableCores } from './cores.ts';
import { threadOptions } from './preloads.ts';
import { CannotStart } from './slice-link.ts';

/** One thread for each core, but at least two, because two threads can wait for syncs at once even on one core. */
export const poolSize = (): number => Math.max(usableCores(), 2);

/** Starting a thread is slow, so a thread without slices stays this long in case another store is opened. */
const IDLE_MS = 1000;

/** A slice that a pool thread serves. A load's sorter is hosted in the same way. */
export interface HostedSlice {
  /** Identifies the store, so that its slices can be spread over the threads. */
  readonly store: object;
  readonly setup: SliceSetup | SortSetup;
  /** Asks for a separate thread outside the pool, started with the process's preloads. */
  readonly needsPreloads?: boolean;
  onDeath(death: Error): void;
}

interface Waiter {
  resolve(result: never): void;
  reject(error: unknown): void;
}

/** If Node cannot create a thread's event loop, only the message of its error has the system's code. */
const lackedDescriptors = (cause: unknown): boolean =>
  isOutOfDescriptors(cause) || /\bE[MN]FILE\b/.test(messageOf(cause));

function startWorker(entry: string, options: WorkerOptions): Worker {
  try {
    return new Worker(entry, options);
  } catch (cause) {
    if (lackedDescriptors(cause)) throw outOfDescriptors('start a thread', cause);
    throw new DbError('EINVAL', `slicedb needs worker threads, and cannot start one: ${messageOf(cause)}.`, { cause });
  }
}

const threads = new Set<PoolThread>();

/** A worker thread. It keeps the process alive only while a request to it is unanswered. */
export class PoolThread {
  /**
   * True once the thread may have imported the user's modules. It then ends as soon as it has no slices, so that a
   * store that is opened afterwards does not get its cached modules.
   */
  hasRunUserCode: boolean;
  readonly #worker: Worker;
  readonly #hostedSlices = new Map<HostedSlice, number>();
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #cancelRetirement: Cancel | undefined;
  #hasAnswered = false;
  #death: Error | undefined;

  /**
   * Picks the thread with the fewest slices of this store, and among those the one with the fewest slices in all. If
   * that thread already has a slice and the pool is not full, it starts a new thread instead.
   */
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

  /** True if the thread could not start for lack of descriptors. It has served no request, so another can take over. */
  get mayBeReplaced(): boolean {
    return hasCode(this.#death, 'EMFILE');
  }

  #died(cause: Error | undefined): void {
    threads.delete(this);
    const reason = cause ? `: ${cause.message}` : '';
    if (this.#hasAnswered) this.#death = new Error(`a thread stopped${reason}`, { cause });
    else if (lackedDescriptors(cause)) this.#death = outOfDescriptors('start a thread', cause);
    else this.#death = new CannotStart(`a thread could not start${reason}`, { cause });
    if (!this.mayBeReplaced) for (const hosted of this.#hostedSlices.keys()) hosted.onDeath(this.#death);
    for (const waiter of this.#waiters.values()) waiter.reject(this.#death);
    this.#waiters.clear();
  }

  call<T>(hosted: HostedSlice, method: AnyMethod, args: unknown[]): Promise<T> {
    return new Promise((resolve, reject) => {
      const number = this.#hostedSlices.get(hosted);
      if (this.#death) throw this.#death;
      if (number === undefined) throw new Error(`${hosted.setup.directory} is closed`);
      const id = this.#nextId++;
      this.#worker.postMessage([id, number, method, args] satisfies Command, transferList(args));
      if (this.#waiters.size === 0) this.#worker.ref();
      this.#waiters.set(id, { resolve, reject });
    });
  }

  /** Called after a hosted slice has closed. A thread that is left without slices ends, normally after IDLE_MS. */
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
