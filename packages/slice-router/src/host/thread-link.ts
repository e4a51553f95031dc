import {
  type Answer,
  type Command,
  fromFailure,
  type Method,
  movable,
  openTableForReading,
  type Reply,
  type SliceEngine,
  type TableSource,
} from '@slicedb/worker';
import type { SliceLink } from './host.ts';
import { SliceThread } from './threads.ts';

interface Waiter {
  resolve(result: never): void;
  reject(error: unknown): void;
}

/** A slice in a worker thread. It keeps the process alive only while it owes an answer. */
export class ThreadLink implements SliceLink {
  readonly name: string;
  readonly #thread: SliceThread;
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 0;
  #closing = false;
  /** Why no request can be answered any more. */
  #ended: Error | undefined;

  constructor(entry: URL, directory: string, onDeath: (cause: unknown) => void) {
    this.name = directory;
    this.#thread = SliceThread.for(entry, directory, {
      receive: (reply) => this.#receive(reply),
      exited: (cause) => {
        const death = new Error(`The thread of ${directory} stopped${cause ? `: ${cause.message}` : ''}`, { cause });
        this.#ended = death;
        if (!this.#closing) onDeath(death);
        for (const waiter of this.#waiters.values()) waiter.reject(death);
        this.#waiters.clear();
      },
    });
  }

  #receive([id, result, failure]: Reply): void {
    const waiter = this.#waiters.get(id);
    this.#waiters.delete(id);
    if (this.#waiters.size === 0) this.#thread.worker.unref();
    if (failure) waiter?.reject(fromFailure(failure));
    else waiter?.resolve(result as never);
  }

  call<M extends Method>(method: M, ...args: Parameters<SliceEngine[M]>): Promise<Answer<M>> {
    return new Promise((resolve, reject) => {
      if (this.#ended) throw this.#ended;
      const { worker } = this.#thread;
      const id = this.#nextId++;
      worker.postMessage([id, method, args] satisfies Command, movable(args));
      if (this.#waiters.size === 0) worker.ref();
      this.#waiters.set(id, { resolve, reject });
    });
  }

  openTable(): TableSource {
    return openTableForReading(this.name);
  }

  async close(checkpointed: boolean): Promise<void> {
    this.#closing = true;
    let reusable = false;
    try {
      reusable = await this.call('close', checkpointed);
    } finally {
      if (!this.#ended) this.#thread.vacate(reusable);
      this.#ended ??= new Error(`${this.name} is closed`);
    }
  }
}
