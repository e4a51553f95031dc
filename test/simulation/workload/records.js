// Generates random records. Keys come from small pools, so that calls often conflict, violate constraints and cascade.

/** Keys that are longer than a small block, and longer than the key bounds that a slice manifest stores for a run. */
const LONG_KEYS = ['a', 'b', `${'y'.repeat(2000)}a`].map((end) => 'x'.repeat(1950) + end);

/** The keys of `shelves`. Each key falls in a different bucket under each of that database's slice callbacks. */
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

  /** Returns a random value. `parentKey(db)` returns a key that `db` probably contains, or undefined. */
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
        // Half of these values are too long to be stored inside a block.
        return { ...value, text: 'z'.repeat(random.pick([1, 16_300]) + random.below(4000)) };
      }
    }
  }
}
