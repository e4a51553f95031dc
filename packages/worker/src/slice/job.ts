/** Long work on a slice. It yields between steps, so that a commit never waits long behind it. */
export type Steps<T = void> = AsyncGenerator<void, T>;

/** Runs long work one step at a time, as the coordinator requests the steps. */
export class Job<T> {
  #steps: Steps<T> | undefined;

  /**
   * Runs one step, and returns the result if that step was the last. After the last step or a failure, the next call
   * starts new work with `begin`.
   */
  async step(begin: () => Steps<T>): Promise<{ result: T } | undefined> {
    const steps = this.#steps ?? begin();
    this.#steps = undefined;
    const step = await steps.next();
    if (step.done) return { result: step.value };
    this.#steps = steps;
    return undefined;
  }

  /** Stops unfinished work, and lets its `finally` blocks run. */
  async stop(): Promise<void> {
    const steps: AsyncGenerator<void, unknown> | undefined = this.#steps;
    this.#steps = undefined;
    await steps?.return(undefined);
  }
}
