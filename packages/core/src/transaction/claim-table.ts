import { firstNotBelow, type KeyRange } from '@slicedb/encoding';

/** What a write depends on. Two writes keep their order if they have a resource in common that is exclusive to one. */
export class Claims {
  /** Maps each resource to whether the claim on it is exclusive. */
  readonly resources = new Map<string, boolean>();
  /** An exclusive claim on all the resources whose names are in this range. */
  range: KeyRange | undefined;
  /** The write follows every earlier holder of these resources, but does not hold them itself. */
  awaited: string[] | undefined;

  add(resource: string, isExclusive: boolean): void {
    if (isExclusive || !this.resources.has(resource)) this.resources.set(resource, isExclusive);
  }
}

interface Holder {
  /** The holder's position in the order of the calls. */
  readonly order: number;
}

const isIn = ({ gte, lt }: KeyRange, resource: string): boolean => gte <= resource && resource < lt;

const placeIn = (holders: Holder[], { order }: Holder): number =>
  firstNotBelow(holders.length, (at) => holders[at].order < order);

/**
 * The claims of the writes that are waiting. Unlike a request in `FairLocks`, a write may change its claims and keep
 * its place, because it learns more about them each time that it is planned.
 */
export class ClaimTable<H extends Holder> {
  readonly #claims = new Map<H, Claims>();
  /** The holders of each resource, and of all ranges, in the order of their calls. */
  readonly #exclusive = new Map<string, H[]>();
  readonly #shared = new Map<string, H[]>();
  readonly #ranges: H[] = [];

  get isEmpty(): boolean {
    return this.#claims.size === 0;
  }

  #listsFor(isExclusive: boolean): Map<string, H[]> {
    return isExclusive ? this.#exclusive : this.#shared;
  }

  set(holder: H, claims: Claims): void {
    this.delete(holder);
    this.#claims.set(holder, claims);
    if (claims.range) this.#ranges.splice(placeIn(this.#ranges, holder), 0, holder);
    for (const [resource, isExclusive] of claims.resources) {
      const lists = this.#listsFor(isExclusive);
      const holders = lists.get(resource) ?? [];
      lists.set(resource, holders);
      holders.splice(placeIn(holders, holder), 0, holder);
    }
  }

  delete(holder: H): void {
    const claims = this.#claims.get(holder);
    if (!claims) return;
    this.#claims.delete(holder);
    if (claims.range) remove(this.#ranges, holder);
    for (const [resource, isExclusive] of claims.resources) {
      const lists = this.#listsFor(isExclusive);
      const holders = lists.get(resource) ?? [];
      remove(holders, holder);
      if (holders.length === 0) lists.delete(resource);
    }
  }

  /** Returns the latest holder before `asker` whose claims conflict with these, apart from the `excepted` ones. */
  blockerOf(asker: Holder, { resources, range, awaited }: Claims, excepted?: ReadonlySet<H>): H | undefined {
    let latest: H | undefined;
    const search = (holders: H[] | undefined, conflicts?: (holder: H) => boolean): void => {
      if (!holders) return;
      for (let at = placeIn(holders, asker) - 1; at >= 0 && holders[at].order > (latest?.order ?? -1); at--)
        if (!excepted?.has(holders[at]) && conflicts?.(holders[at]) !== false) latest = holders[at];
    };
    for (const [resource, isExclusive] of resources) {
      search(this.#exclusive.get(resource));
      if (isExclusive) search(this.#shared.get(resource));
    }
    for (const resource of awaited ?? []) {
      search(this.#exclusive.get(resource));
      search(this.#shared.get(resource));
    }
    if (range) {
      for (const lists of [this.#exclusive, this.#shared])
        for (const [resource, holders] of lists) if (isIn(range, resource)) search(holders);
    }
    search(this.#ranges, (holder) => {
      const other = this.#claims.get(holder)?.range;
      if (!other) return false;
      if (range && range.gte < other.lt && other.gte < range.lt) return true;
      for (const resource of resources.keys()) if (isIn(other, resource)) return true;
      return false;
    });
    return latest;
  }
}

function remove(holders: Holder[], holder: Holder): void {
  // Holders mostly leave in order, and `shift` need not move the others.
  if (holders[0] === holder) holders.shift();
  else holders.splice(placeIn(holders, holder), 1);
}
