// A follower reads without a pause, so nothing else can run between two of its disk calls. Instead it is held back while
// the others go on, and then each of its calls sees the files as they were at some later moment of that wait.

export class Lag {
  /** The scheduler's count when the wait began. */
  since;
  #machine;
  /** By file or folder, what it was before each of its changes. */
  #pasts = new Map();
  #changes = 0;
  /** How many of the changes the follower has come to see. */
  #seen = 0;
  #haste;

  constructor(machine, since) {
    this.since = since;
    this.#machine = machine;
    this.#haste = machine.random.pick([0.05, 0.2, 0.6]);
    machine.lags.add(this);
  }

  keep(node, before) {
    if (!this.#pasts.has(node)) this.#pasts.set(node, []);
    this.#pasts.get(node).push({ change: this.#changes++, before });
  }

  endWait() {
    this.#machine.lags.delete(this);
    this.#seen = this.#machine.random.below(this.#changes + 1);
  }

  #pass() {
    const { random, tally } = this.#machine;
    const left = this.#changes - this.#seen;
    if (left === 0 || !random.chance(this.#haste)) return;
    this.#seen += 1 + Math.floor(left * random.fraction() ** 3);
    tally('path: files change between two disk calls of a follower');
  }

  #pastOf(node) {
    return this.#pasts.get(node)?.find(({ change }) => change >= this.#seen)?.before;
  }

  namesOf = (folder) => this.#pastOf(folder) ?? folder.names;

  find(path) {
    this.#pass();
    return this.#machine.find(path, this.namesOf);
  }

  contentsOf(file) {
    this.#pass();
    return this.#pastOf(file) ?? file.cache;
  }

  /** A write may overtake a read. */
  read(file, target, position) {
    const first = this.contentsOf(file);
    const length = first.read(target, position);
    const second = this.#machine.random.chance(0.2) ? this.contentsOf(file) : first;
    if (second === first) return length;
    const edge = this.#machine.random.below(Math.min(length, 200));
    return edge + second.read(target.subarray(edge), position + edge);
  }
}
