import { Worker } from 'node:worker_threads';
import { type Command, ExitGuard, type Reply, type ThreadData } from '@slicedb/worker';

/** Starting a thread costs more than opening a slice, so one that has closed its slice waits a moment for another. */
const IDLE_MS = 1000;
const MOST_IDLE = 16;

const running = new Set<ExitGuard>();
const idle = new Set<SliceThread>();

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

export interface Tenant {
  receive(reply: Reply): void;
  exited(cause: Error | undefined): void;
}

/** A worker thread that serves one slice at a time. */
export class SliceThread {
  readonly worker: Worker;
  #tenant: Tenant | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  static for(entry: URL, directory: string, tenant: Tenant): SliceThread {
    const [thread = new SliceThread(entry)] = idle;
    idle.delete(thread);
    clearTimeout(thread.#idleTimer);
    thread.#tenant = tenant;
    thread.worker.postMessage({ serve: directory } satisfies Command);
    return thread;
  }

  private constructor(entry: URL) {
    const guard = new ExitGuard();
    const workerData: ThreadData = { guard: guard.memory };
    this.worker = new Worker(entry, { workerData, execArgv: inheritedFlags(process.execArgv) });
    if (running.size === 0) process.on('exit', stopAll);
    running.add(guard);

    let cause: Error | undefined;
    this.worker.on('message', (reply: Reply) => this.#tenant?.receive(reply));
    this.worker.on('error', (error) => {
      cause = error;
    });
    this.worker.on('exit', () => {
      idle.delete(this);
      running.delete(guard);
      if (running.size === 0) process.off('exit', stopAll);
      this.#tenant?.exited(cause);
    });
    this.worker.unref();
  }

  /** Its slice has closed. */
  vacate(reusable: boolean): void {
    this.#tenant = undefined;
    this.worker.unref();
    if (!reusable || idle.size >= MOST_IDLE) {
      this.#retire();
      return;
    }
    idle.add(this);
    this.#idleTimer = setTimeout(() => this.#retire(), IDLE_MS).unref();
  }

  /** Terminating a thread that uses LMDB can hang the process, so it ends by itself. */
  #retire(): void {
    idle.delete(this);
    this.worker.postMessage('exit' satisfies Command);
  }
}
