/** Long work on a slice. It yields between steps, so that no commit waits long behind it. */
export type Steps<T = void> = AsyncGenerator<void, T>;

/** Work of which the coordinator asks for one step after another. */
export class Job<T> {
  #steps: Steps<T> | undefined;

  /** Gives the result once there is one. After that or a failure, the next step begins anew. */
  async step(begin: () => Steps<T>): Promise<{ result: T } | undefined> {
    const steps = this.#steps ?? begin();
    this.#steps = undefined;
    const step = await steps.next();
    if (step.done) return { result: step.value };
    this.#steps = steps;
    return undefined;
  }

  /** Lets unfinished work clean up. */
  async stop(): Promise<void> {
    const steps: AsyncGenerator<void, unknown> | undefined = this.#steps;
    this.#steps = undefined;
    await steps?.return(undefined);
  }
}
