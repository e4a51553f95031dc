import { timers } from '@slicedb/core';

interface Waiting<Q, A> {
  request: Q;
  resolve(answer: A): void;
  reject(error: unknown): void;
}

/** Lets the requests of one tick, and those that come while others are under way, share a round trip. */
export class Batcher<Q, A> {
  readonly #send: (requests: Q[]) => Promise<A[]>;
  readonly #size: number;
  #waiting: Waiting<Q, A>[] = [];
  #taken = 0;
  #freeLanes: number;
  #scheduled = false;

  /** At most `lanes` batches, each of at most `size` requests, are under way at once. */
  constructor({ lanes, size }: { lanes: number; size: number }, send: (requests: Q[]) => Promise<A[]>) {
    this.#freeLanes = lanes;
    this.#size = size;
    this.#send = send;
  }

  ask(request: Q): Promise<A> {
    if (!this.#scheduled) {
      this.#scheduled = true;
      timers.soon(() => {
        this.#scheduled = false;
        while (this.#freeLanes > 0 && this.#waiting.length > 0) void this.#drain();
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
    this.#freeLanes--;
    while (this.#waiting.length > 0) {
      const batch = this.#nextBatch();
      try {
        const answers = await this.#send(batch.map(({ request }) => request));
        for (const [i, { resolve }] of batch.entries()) resolve(answers[i]);
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
    }
    this.#freeLanes++;
  }
}
