import type { Views } from './read/view.ts';
import { resolveShares } from './resolver.ts';
import { ignore } from './server/failures.ts';
import { sweep } from './sweeper.ts';

const PAUSE_MS = 1000;
const SWEEP_MS = 500;
const SWEEPS_PER_TIDYING = 30;

/** What every opening does once a second, for itself and for processes that have died. It lets the process exit. */
export class Upkeep {
  readonly #views: Views;
  readonly #readOnly: boolean;
  #timer: NodeJS.Timeout | undefined;
  #sweeps = 0;
  #running: Promise<void> | undefined;

  constructor(views: Views, readOnly: boolean) {
    this.#views = views;
    this.#readOnly = readOnly;
  }

  async start(): Promise<void> {
    await this.#recover(0).catch(ignore);
    this.#schedule();
  }

  /** What fails is tried again next time, and calls that need a failed server report it themselves. */
  #schedule(): void {
    this.#timer = setTimeout(() => {
      this.#running = this.#recover(PAUSE_MS)
        .then(() => this.#sweep())
        .catch(ignore)
        .then(() => this.#schedule());
    }, PAUSE_MS).unref();
  }

  async #recover(age: number): Promise<void> {
    const { cluster, moments } = this.#views;
    await moments.advance();
    await Promise.allSettled(cluster.populated.slice(1).map((server) => resolveShares(cluster, server, age)));
  }

  async #sweep(): Promise<void> {
    const { cluster, moments } = this.#views;
    if (!this.#readOnly)
      await sweep(cluster, await moments.horizon(), SWEEP_MS, this.#sweeps++ % SWEEPS_PER_TIDYING === 0);
  }

  /** Sweeps once more, or a store that only short programs use would never be swept. */
  async stop(): Promise<void> {
    clearTimeout(this.#timer);
    await this.#running;
    clearTimeout(this.#timer);
    await this.#views.moments
      .advance()
      .then(() => this.#sweep())
      .catch(ignore);
  }
}
