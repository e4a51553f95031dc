import { Worker } from 'node:worker_threads';
import {
  type Answer,
  ExitGuard,
  fromFailure,
  type Method,
  movable,
  openTableForReading,
  type Reply,
  type Request,
  type SliceEngine,
  type TableSource,
  type ThreadData,
} from '@slicedb/worker';
import type { SliceLink } from './host.ts';

const running = new Set<ExitGuard>();

function stopAll(): void {
  for (const guard of running) guard.stop();
  for (const guard of running) guard.waitUntilSafe();
}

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

interface Waiter {
  resolve(result: never): void;
  reject(error: unknown): void;
}

/** A slice in a worker thread. It keeps the process alive only while it owes an answer. */
export class ThreadLink implements SliceLink {
  readonly name: string;
  readonly #worker: Worker;
  readonly #waiters = new Map<number, Waiter>();
  readonly #exited: Promise<void>;
  #nextId = 0;
  #closing = false;
  #death: Error | undefined;

  constructor(entry: URL, directory: string, onDeath: (cause: unknown) => void) {
    const guard = new ExitGuard();
    const workerData: ThreadData = { directory, guard: guard.memory };
    this.name = directory;
    this.#worker = new Worker(entry, { workerData, execArgv: inheritedFlags(process.execArgv) });
    if (running.size === 0) process.on('exit', stopAll);
    running.add(guard);

    let cause: Error | undefined;
    this.#worker.on('message', (reply: Reply) => this.#receive(reply));
    this.#worker.on('error', (error) => {
      cause = error;
    });
    this.#exited = new Promise((resolve) => {
      this.#worker.on('exit', () => {
        running.delete(guard);
        if (running.size === 0) process.off('exit', stopAll);
        this.#death = new Error(`The thread of ${directory} stopped${cause ? `: ${cause.message}` : ''}`, { cause });
        if (!this.#closing) onDeath(this.#death);
        for (const waiter of this.#waiters.values()) waiter.reject(this.#death);
        this.#waiters.clear();
        resolve();
      });
    });
    this.#worker.unref();
  }

  #receive([id, result, failure]: Reply): void {
    const waiter = this.#waiters.get(id);
    this.#waiters.delete(id);
    if (this.#waiters.size === 0 && !this.#closing) this.#worker.unref();
    if (failure) waiter?.reject(fromFailure(failure));
    else waiter?.resolve(result as never);
  }

  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    return new Promise((resolve, reject) => {
      if (this.#death) throw this.#death;
      const id = this.#nextId++;
      this.#worker.postMessage([id, method, args] satisfies Request, movable(args));
      if (this.#waiters.size === 0) this.#worker.ref();
      this.#waiters.set(id, { resolve, reject });
    });
  }

  openTable(): TableSource {
    return openTableForReading(this.name);
  }

  async close(checkpointed: boolean): Promise<void> {
    this.#closing = true;
    this.#worker.ref();
    try {
      if (!this.#death) await this.call('close', checkpointed);
    } finally {
      await this.#exited;
    }
  }
}
