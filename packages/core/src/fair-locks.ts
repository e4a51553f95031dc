/** One lock that a request needs. The resource can be any value. */
export type Need = readonly [resource: unknown, mode: 'shared' | 'exclusive'];
export type Release = () => void;

interface Request {
  needs: readonly Need[];
  /** The number of its locks that the request is still waiting for. */
  missing: number;
  onGrant(release: Release): void;
}

interface Place {
  request: Request;
  isExclusive: boolean;
  next?: Place;
}

interface Queue {
  holders: number;
  isExclusive: boolean;
  first?: Place;
  last?: Place;
}

/**
 * First-come, first-served shared and exclusive locks. A request is granted once all earlier conflicting ones have
 * ended, so none starves. It joins all its queues at once, so requests cannot deadlock. Each is woken exactly once, so
 * the cost does not grow with the number of waiters.
 */
export class FairLocks {
  readonly #queues = new Map<unknown, Queue>();
  /**
   * Granted requests whose callbacks have not run yet. A callback may release and so grant more, and this avoids
   * recursion.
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
      const place: Place = { request, isExclusive: mode === 'exclusive' };
      this.#queues.set(resource, queue);
      if (queue.first && queue.last) queue.last.next = place;
      else queue.first = place;
      queue.last = place;
      this.#admit(queue);
    }
    if (isOutermost) this.#announce();
  }

  acquire(needs: readonly Need[]): Promise<Release> {
    return new Promise((resolve) => this.request(needs, resolve));
  }

  #admit(queue: Queue): void {
    for (let place = queue.first; place; place = queue.first) {
      if (queue.holders > 0 && (queue.isExclusive || place.isExclusive)) return;
      queue.first = place.next;
      queue.holders++;
      queue.isExclusive = place.isExclusive;
      if (--place.request.missing === 0) this.#granted.push(place.request);
    }
  }

  #announce(): void {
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
    if (isOutermost) this.#announce();
  }
}
