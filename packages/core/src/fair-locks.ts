/** One lock that a request needs. The resource can be any value. */
export type Need = readonly [resource: unknown, mode: 'shared' | 'exclusive'];
export type Release = () => void;

interface Request {
  needs: readonly Need[];
  /** The number of its locks that the request is still waiting for. */
  missing: number;
  onGrant(release: Release): void;
}

interface Waiter {
  request: Request;
  isExclusive: boolean;
  next?: Waiter;
}

interface Queue {
  holders: number;
  isExclusive: boolean;
  first?: Waiter;
  last?: Waiter;
}

/**
 * First-come, first-served shared and exclusive locks. A request is granted once all earlier conflicting requests have
 * ended, so none starves. A request joins the queues of all its resources at once, so requests cannot deadlock. Each
 * request is woken exactly once, so its cost does not grow with the number of waiters.
 */
export class FairLocks {
  readonly #queues = new Map<unknown, Queue>();
  /**
   * Granted requests whose callbacks have not run yet. A callback may release its locks, which grants further requests.
   * Their callbacks are queued here, so that the calls do not nest.
   */
  readonly #granted: Request[] = [];

  get isIdle(): boolean {
    return this.#queues.size === 0;
  }

  /** Calls `onGrant` when all locks are held, synchronously if they are free. Each resource may appear only once. */
  request(needs: readonly Need[], onGrant: (release: Release) => void): void {
    const request: Request = { needs, missing: needs.length, onGrant };
    const isOutermost = this.#granted.length === 0;
    if (needs.length === 0) this.#granted.push(request);
    for (const [resource, mode] of needs) {
      const queue = this.#queues.get(resource) ?? { holders: 0, isExclusive: false };
      const waiter: Waiter = { request, isExclusive: mode === 'exclusive' };
      this.#queues.set(resource, queue);
      if (queue.first && queue.last) queue.last.next = waiter;
      else queue.first = waiter;
      queue.last = waiter;
      this.#admit(queue);
    }
    if (isOutermost) this.#runGrantCallbacks();
  }

  acquire(needs: readonly Need[]): Promise<Release> {
    return new Promise((resolve) => this.request(needs, resolve));
  }

  #admit(queue: Queue): void {
    for (let waiter = queue.first; waiter; waiter = queue.first) {
      if (queue.holders > 0 && (queue.isExclusive || waiter.isExclusive)) return;
      queue.first = waiter.next;
      queue.holders++;
      queue.isExclusive = waiter.isExclusive;
      if (--waiter.request.missing === 0) this.#granted.push(waiter.request);
    }
  }

  #runGrantCallbacks(): void {
    for (const request of this.#granted) request.onGrant(() => this.#release(request));
    this.#granted.length = 0;
  }

  #release(request: Request): void {
    const isOutermost = this.#granted.length === 0;
    for (const [resource] of request.needs) {
      const queue = this.#queues.get(resource);
      if (!queue) continue;
      queue.holders--;
      this.#admit(queue);
      if (queue.holders === 0) this.#queues.delete(resource);
    }
    request.needs = [];
    if (isOutermost) this.#runGrantCallbacks();
  }
}
