// Keys come from small pools, so that calls meet, break rules and cascade.

/** Longer than a small block, and than the bounds that a list keeps of a run. */
const LONG_KEYS = ['a', 'b', `${'y'.repeat(2000)}a`].map((end) => 'x'.repeat(1950) + end);

/** Each has another bucket under each of its database's slice callbacks. */
export const SHELF_KEYS = ['a;1-x', 'a;2-x', 'b-1;x', 'c-2;x'];

export class Records {
  #random;
  #profile;

  constructor(random, profile) {
    this.#random = random;
    this.#profile = profile;
  }

  #text(prefix, pool) {
    const random = this.#random;
    return random.chance(this.#profile.longKeys) ? random.pick(LONG_KEYS) : prefix + random.below(pool);
  }

  key(db) {
    const { keys } = this.#profile;
    if (db === 'shelves') return this.#random.pick(SHELF_KEYS);
    if (db === 'items') return `${this.#text('c', keys / 2)};${this.#random.below(2)}`;
    return this.#text(db[0], db === 'vendors' || db === 'tags' || db === 'events' ? 5 : keys);
  }

  /** `parentKey` gives a key that a database probably has, if there is one. */
  value(db, parentKey) {
    const random = this.#random;
    const stamp = random.between(100_000, 999_999);
    const sometimes = (make) => (random.chance(0.7) ? (make() ?? null) : null);
    switch (db) {
      case 'jobs':
        return String(stamp);
      case 'tags':
        return random.below(8);
      case 'parts':
        return { stamp, item: sometimes(() => parentKey('items')), twin: sometimes(() => parentKey('parts')) };
      case 'items':
        return {
          stamp,
          vendor: sometimes(() => parentKey('vendors')),
          sku: sometimes(() => random.below(this.#profile.uniqueKeys)),
          code: sometimes(() => random.below(this.#profile.uniqueKeys)),
          labels: random.times(0, 2, () => random.below(4)),
          name: this.#text('n', 4),
        };
      default: {
        const value = { stamp, name: this.#text('n', 4) };
        if (!random.chance(this.#profile.longValues)) return value;
        // Half of them are too long to lie in a block.
        return { ...value, text: 'z'.repeat(random.pick([1, 16_300]) + random.below(4000)) };
      }
    }
  }
}
