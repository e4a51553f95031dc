import type { Views } from './read/view.ts';
import { FINISHING, resolvePrepared } from './resolver.ts';
import { sweep } from './sweeper.ts';

const PAUSE_MS = 1000;
const SWEEP_MS = 500;
const SWEEPS_PER_PRUNING = 30;

/**
 * The background work that every instance does once a second. It advances its pin (see read/snapshots.ts), finishes the
 * prepared transactions that dead processes left, and sweeps garbage unless it is read-only. Its timer does not keep
 * the process alive.
 */
export class Upkeep {
  readonly #views: Views;
  readonly #readOnly: boolean;
  readonly #warn: (cause: unknown) => void;
  #timer: NodeJS.Timeout | undefined;
  #sweeps = 0;
  #running: Promise<void> | undefined;

  constructor(views: Views, readOnly: boolean) {
    this.#views = views;
    this.#readOnly = readOnly;
    this.#warn = views.cluster.warning('The garbage collection');
  }

  async start(): Promise<void> {
    await this.#recover(0).catch(this.#warn);
    this.#schedule();
  }

  /** Work that fails is tried again next time. */
  #schedule(): void {
    this.#timer = setTimeout(() => {
      this.#running = this.#recover(PAUSE_MS)
        .then(() => this.#sweep())
        .catch(this.#warn)
        .then(() => this.#schedule());
    }, PAUSE_MS).unref();
  }

  async #recover(age: number): Promise<void> {
    const { cluster, snapshots } = this.#views;
    await snapshots.advance();
    const warn = cluster.warning(FINISHING);
    await Promise.all(cluster.populated.slice(1).map((server) => resolvePrepared(cluster, server, age).catch(warn)));
  }

  async #sweep(): Promise<void> {
    const { cluster, snapshots } = this.#views;
    if (!this.#readOnly)
      await sweep(cluster, await snapshots.horizon(), SWEEP_MS, this.#sweeps++ % SWEEPS_PER_PRUNING === 0);
  }

  /** Stops the timer and sweeps once more. Otherwise a store used only by short-lived programs would never be swept. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#running;
    clearTimeout(this.#timer);
    await this.#views.snapshots
      .advance()
      .then(() => this.#sweep())
      .catch(this.#warn);
  }
}
