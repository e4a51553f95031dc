const STOPPING = 0;
const BUSY = 1;
const PATIENCE_MS = 60_000;

/**
 * A thread that is ended inside an LMDB write transaction hangs the whole process. So the main thread, on its way out,
 * waits for the transaction under way, and no other begins.
 */
export class ExitGuard {
  readonly memory: SharedArrayBuffer;
  readonly #flags: Int32Array;

  constructor(memory = new SharedArrayBuffer(8)) {
    this.memory = memory;
    this.#flags = new Int32Array(memory);
  }

  protect<T>(work: () => T): T {
    Atomics.store(this.#flags, BUSY, 1);
    try {
      if (Atomics.load(this.#flags, STOPPING) === 1) throw new Error('The process is exiting');
      return work();
    } finally {
      this.release();
    }
  }

  /** Also for a thread that exits in the middle of `protect`, which skips its `finally`. */
  release(): void {
    Atomics.store(this.#flags, BUSY, 0);
    Atomics.notify(this.#flags, BUSY);
  }

  stop(): void {
    Atomics.store(this.#flags, STOPPING, 1);
  }

  waitUntilSafe(): void {
    Atomics.wait(this.#flags, BUSY, 1, PATIENCE_MS);
  }
}
