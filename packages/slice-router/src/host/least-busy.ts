/** Gives each piece of work to the thread that has the fewest under way. */
export class LeastBusy {
  readonly #busy: number[];

  constructor(threads: number) {
    this.#busy = new Array<number>(threads).fill(0);
  }

  /** Of equals it takes the last, since the first may have a share to sort as well. */
  run<T>(work: (thread: number) => Promise<T>): Promise<T> {
    const busy = this.#busy;
    const thread = busy.lastIndexOf(Math.min(...busy));
    busy[thread]++;
    return work(thread).finally(() => busy[thread]--);
  }
}
