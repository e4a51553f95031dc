import { timers } from '@slicedb/core';

interface Waiting<Q, A> {
  request: Q;
  resolve(answer: A): void;
  reject(error: unknown): void;
}

/**
 * Combines requests into batches that each take one round trip. A batch has the requests that were made in the same
 * tick, or while earlier batches were running.
 */
export class Batcher<Q, A> {
  readonly #send: (requests: Q[]) => Promise<A[]>;
  readonly #size: number;
  #waiting: Waiting<Q, A>[] = [];
  #taken = 0;
  #freeSlots: number;
  #scheduled = false;

  /** At most `concurrency` batches run at once, and each has at most `size` requests. */
  constructor({ concurrency, size }: { concurrency: number; size: number }, send: (requests: Q[]) => Promise<A[]>) {
    this.#freeSlots = concurrency;
    this.#size = size;
    this.#send = send;
  }

  ask(request: Q): Promise<A> {
    if (!this.#scheduled) {
      this.#scheduled = true;
      timers.soon(() => {
        this.#scheduled = false;
        while (this.#freeSlots > 0 && this.#waiting.length > 0) void this.#drain();
      });
    }
    return new Promise((resolve, reject) => this.#waiting.push({ request, resolve, reject }));
  }

  #nextBatch(): Waiting<Q, A>[] {
    const batch = this.#waiting.slice(this.#taken, this.#taken + this.#size);
    this.#taken += batch.length;
    if (this.#taken * 2 >= this.#waiting.length) {
      this.#waiting = this.#waiting.slice(this.#taken);
      this.#taken = 0;
    }
    return batch;
  }

  async #drain(): Promise<void> {
    this.#freeSlots--;
    while (this.#waiting.length > 0) {
      const batch = this.#nextBatch();
      try {
        const answers = await this.#send(batch.map(({ request }) => request));
        for (const [i, { resolve }] of batch.entries()) resolve(answers[i]);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    this.#freeSlots++;
  }
}
