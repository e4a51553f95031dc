// The worker threads that serve the slices of all stores that this thread has open. Each starts when it is first needed.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { kernelModule } from '@slicedb/kernels';
import {
  type Command,
  fromFailure,
  type Method,
  movable,
  type Reply,
  type SliceSetup,
  type ThreadData,
} from '@slicedb/worker';

/** One for each core. Two even on one core, where they still sync at the same time. */
export const poolSize = (): number => Math.max(availableParallelism(), 2);

/** Starting a thread costs more than opening a slice, so one without slices waits a moment for another. */
const IDLE_MS = 1000;

/** Flags that say how to find and run code. Workers die on some of the others, such as --input-type. */
const INHERITED_FLAG = /^(--import|--require|-r|--loader|--experimental-loader|--conditions|-C)(=|$)/;
const INHERITED_SWITCH =
  /^--(experimental-(strip|transform)-types|enable-source-maps|no-warnings|preserve-symlinks|cpu-prof)$/;

function inheritedFlags(flags: string[]): string[] {
  return flags.flatMap((flag, i) => {
    if (INHERITED_FLAG.test(flag)) return flag.includes('=') ? [flag] : [flag, flags[i + 1]];
    return INHERITED_SWITCH.test(flag) ? [flag] : [];
  });
}

/** A slice that a thread serves. */
export interface Tenant {
  /** The same for all slices of a store. */
  readonly store: object;
  readonly setup: SliceSetup;
  onDeath(death: Error): void;
}

interface Waiter {
  resolve(result: never): void;
  reject(error: unknown): void;
}

const threads = new Set<PoolThread>();

/** It keeps the process alive only while it owes an answer. */
export class PoolThread {
  /** Once the user's modules have run in it, it is not kept for later stores. */
  hasRunUserCode = false;
  readonly #worker: Worker;
  readonly #tenants = new Map<Tenant, number>();
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #idleTimer: NodeJS.Timeout | undefined;
  #death: Error | undefined;

  /** Spreads a store's slices evenly, and then the stores. */
  static admit(entry: URL, tenant: Tenant): PoolThread {
    const ownSlices = (thread: PoolThread): number =>
      [...thread.#tenants.keys()].filter(({ store }) => store === tenant.store).length;
    const [best] = [...threads].sort((a, b) => ownSlices(a) - ownSlices(b) || a.#tenants.size - b.#tenants.size);
    const thread = best && (best.#tenants.size === 0 || threads.size >= poolSize()) ? best : new PoolThread(entry);
    clearTimeout(thread.#idleTimer);
    const id = thread.#nextId++;
    thread.#tenants.set(tenant, id);
    thread.#worker.postMessage({ tenant: id, setup: tenant.setup } satisfies Command);
    return thread;
  }

  static startForLoad(entry: URL, count: number): void {
    while (threads.size < Math.min(count, poolSize())) new PoolThread(entry, true);
  }

  private constructor(entry: URL, expectsLoad = false) {
    const workerData: ThreadData = { kernels: kernelModule(), expectsLoad };
    this.#worker = new Worker(entry, { workerData, execArgv: inheritedFlags(process.execArgv) });
    threads.add(this);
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
    this.#waiters.delete(id);
    if (this.#waiters.size === 0) this.#worker.unref();
    if (failure) waiter?.reject(fromFailure(failure));
    else waiter?.resolve(result as never);
  }

  #died(cause: Error | undefined): void {
    threads.delete(this);
    this.#death = new Error(`a thread stopped${cause ? `: ${cause.message}` : ''}`, { cause });
    for (const tenant of this.#tenants.keys()) tenant.onDeath(this.#death);
    for (const waiter of this.#waiters.values()) waiter.reject(this.#death);
    this.#waiters.clear();
  }

  call<T>(tenant: Tenant, method: Method, args: unknown[]): Promise<T> {
    return new Promise((resolve, reject) => {
      const number = this.#tenants.get(tenant);
      if (this.#death) throw this.#death;
      if (number === undefined) throw new Error(`${tenant.setup.directory} is closed`);
      const id = this.#nextId++;
      this.#worker.postMessage([id, number, method, args] satisfies Command, movable(args));
      if (this.#waiters.size === 0) this.#worker.ref();
      this.#waiters.set(id, { resolve, reject });
    });
  }

  /** The tenant's slice has closed. */
  dismiss(tenant: Tenant): void {
    this.#tenants.delete(tenant);
    if (this.#tenants.size > 0) return;
    if (this.hasRunUserCode) this.#retire();
    else this.#idleTimer = setTimeout(() => this.#retire(), IDLE_MS).unref();
  }

  #retire(): void {
    threads.delete(this);
    void this.#worker.terminate();
  }
}
