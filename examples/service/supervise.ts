import cluster, { type Address, type Worker } from 'node:cluster';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { openOrders } from './orders.ts';
import { announce } from './serve.ts';
import type { Settings } from './settings.ts';

/**
 * The delay before starting another worker after a replacement failed to start, for example because PostgreSQL is down.
 */
const RETRY_MS = 1000;

interface Ending {
  pid: number | undefined;
  /** The worker's exit code, the signal that ended it, or the error that kept it from being spawned. */
  cause: number | string;
  hasListened: boolean;
}

/**
 * Returns whether a worker ended normally. Death by a stop signal counts as normal, because a worker that is still
 * starting has no signal handler yet, and no work to lose.
 */
const isClean = ({ cause }: Ending): boolean => cause === 0 || cause === 'SIGTERM' || cause === 'SIGINT';

function endOf(worker: Worker, onListening: (address: Address) => void): Promise<Ending> {
  const { pid } = worker.process;
  let hasListened = false;
  worker.once('listening', (address) => {
    hasListened = true;
    onListening(address);
  });
  return new Promise((resolve) => {
    worker.once('exit', (code, signal) => resolve({ pid, cause: signal ?? code, hasListened }));
    // A worker without a pid was never spawned, so no 'exit' event follows. If it has a pid, the error only means that
    // a message to a dying worker was lost, and 'exit' does follow.
    worker.on('error', ({ message }) => pid ?? resolve({ pid, cause: message, hasListened }));
  });
}

class Supervisor {
  readonly #processes: number;
  readonly #stopping = new AbortController();
  #starts = 0;
  #port: number | undefined;

  constructor(processes: number) {
    this.#processes = processes;
    setMaxListeners(processes, this.#stopping.signal);
  }

  /** Keeps one worker running until `stop` is called. Returns whether the last worker ended cleanly. */
  async keepWorker(): Promise<boolean> {
    const { signal } = this.#stopping;
    for (let isReplacement = false; !signal.aborted; isReplacement = true) {
      const worker = cluster.fork();
      const ending = await endOf(worker, (address) => {
        if (isReplacement) console.error(`Process ${worker.process.pid} is ready.`);
        this.#onListening(address);
      });
      if (signal.aborted) return isClean(ending);
      if (!ending.hasListened && !isReplacement) {
        // One of the first workers failed to start. The cause, such as a port in use, would stop a replacement too.
        this.stop();
        return isClean(ending);
      }
      const cause = typeof ending.cause === 'number' ? `code ${ending.cause}` : ending.cause;
      console.error(`Process ${ending.pid} ended with ${cause}. Starting another.`);
      if (!ending.hasListened) await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
    return true;
  }

  /**
   * Prints the address once all workers listen, and again if the port changes. With `--port 0`, the port changes when
   * no worker is left to hold it.
   */
  #onListening(address: Address): void {
    if (++this.#starts < this.#processes || address.port === this.#port) return;
    this.#port = address.port;
    announce(address, this.#processes);
  }

  stop(): void {
    this.#stopping.abort();
    for (const worker of Object.values(cluster.workers ?? {})) worker?.process.kill();
  }
}

/** Runs the workers, and replaces any that ends. The workers share only the port and the store. */
export async function supervise({ store, processes }: Settings, stopAsked: Promise<unknown>): Promise<void> {
  // Opening the store here creates the schema, and reports a wrong folder or URL once instead of in every worker.
  await (await openOrders(store, { shared: true })).close();
  const supervisor = new Supervisor(processes);
  const endings = Array.from({ length: processes }, () => supervisor.keepWorker());
  stopAsked.then(() => supervisor.stop());
  if ((await Promise.all(endings)).includes(false)) process.exitCode = 1;
}
