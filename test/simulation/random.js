/** A seeded pseudorandom number generator (Mulberry32). */
export class Random {
  #state;

  constructor(seed) {
    this.#state = Math.imul(seed ^ (seed >>> 15), 0x9e3779b1);
  }

  fraction() {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  }

  below(limit) {
    return Math.floor(this.fraction() * limit);
  }

  /** Returns an integer from `least` to `most`, inclusive. */
  between(least, most) {
    return least + this.below(most - least + 1);
  }

  chance(probability) {
    return this.fraction() < probability;
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  /** Returns a key of `weights`, with a probability proportional to its value. */
  weighted(weights) {
    let rest = this.fraction() * Object.values(weights).reduce((sum, weight) => sum + weight, 0);
    return Object.keys(weights).find((name) => {
      rest -= weights[name];
      return rest < 0;
    });
  }

  times(least, most, make) {
    return Array.from({ length: this.between(least, most) }, make);
  }

  fork() {
    return new Random(this.below(2 ** 32));
  }
}
