import cluster, { type Address, type Worker } from 'node:cluster';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { openOrders } from './orders.ts';
import { announce } from './serve.ts';
import type { Settings } from './settings.ts';

/** Before another try, if a replacement could not start, as when its database is down. */
const RETRY_MS = 1000;

interface Ending {
  pid: number | undefined;
  /** Its exit code, or the signal that ended it. */
  cause: number | string;
  hasListened: boolean;
}

/** A worker that is still loading has no handler for the signal yet, and nothing to lose. */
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
    // With a pid, it is only a message that a dying worker did not take, and its exit follows.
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

  /** Keeps one worker running until the stop. Tells whether the last one ended cleanly. */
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
        // What kept it from starting, such as a port in use, would do the same to the next.
        this.stop();
        return isClean(ending);
      }
      const cause = typeof ending.cause === 'number' ? `code ${ending.cause}` : ending.cause;
      console.error(`Process ${ending.pid} ended with ${cause}. Starting another.`);
      if (!ending.hasListened) await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
    return true;
  }

  /** With `--port 0`, the port changes if no worker is left to hold it. */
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

/** Runs the workers, which share the port and the store and nothing else, and replaces any that ends. */
export async function supervise({ store, processes }: Settings, stopAsked: Promise<unknown>): Promise<void> {
  // Creates the schema, and reports a wrong folder or URL once instead of in every process.
  await (await openOrders(store, { shared: true })).close();
  const supervisor = new Supervisor(processes);
  const endings = Array.from({ length: processes }, () => supervisor.keepWorker());
  stopAsked.then(() => supervisor.stop());
  if ((await Promise.all(endings)).includes(false)) process.exitCode = 1;
}
