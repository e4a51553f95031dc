// Simulates files that change while a replica reads them. A replica reads synchronously, so no other simulated process
// can run between two of its disk calls. Instead, the replica is frozen while the other processes run, and their
// changes are recorded. When it resumes, its disk calls see the files at successively later points of that recording.

export class Lag {
  /** The scheduler's event count when the recording began. */
  since;
  #machine;
  /** For each file or folder, its state before each recorded change. */
  #oldStates = new Map();
  #changes = 0;
  /** The number of recorded changes that are visible to the replica so far. */
  #seen = 0;
  #advanceChance;

  constructor(machine, since) {
    this.since = since;
    this.#machine = machine;
    this.#advanceChance = machine.random.pick([0.05, 0.2, 0.6]);
    machine.lags.add(this);
  }

  recordChange(node, before) {
    if (!this.#oldStates.has(node)) this.#oldStates.set(node, []);
    this.#oldStates.get(node).push({ change: this.#changes++, before });
  }

  finishRecording() {
    this.#machine.lags.delete(this);
    this.#seen = this.#machine.random.below(this.#changes + 1);
  }

  #maybeAdvance() {
    const { random, tally } = this.#machine;
    const left = this.#changes - this.#seen;
    if (left === 0 || !random.chance(this.#advanceChance)) return;
    this.#seen += 1 + Math.floor(left * random.fraction() ** 3);
    tally('path: files change between two disk calls of a replica');
  }

  #oldStateOf(node) {
    return this.#oldStates.get(node)?.find(({ change }) => change >= this.#seen)?.before;
  }

  namesOf = (folder) => this.#oldStateOf(folder) ?? folder.names;

  find(path) {
    this.#maybeAdvance();
    return this.#machine.find(path, this.namesOf);
  }

  contentsOf(file) {
    this.#maybeAdvance();
    return this.#oldStateOf(file) ?? file.cache;
  }

  /** Reads from a file. A concurrent write may tear the read, so that it returns old bytes followed by new ones. */
  read(file, target, position) {
    const first = this.contentsOf(file);
    const length = first.read(target, position);
    const second = this.#machine.random.chance(0.2) ? this.contentsOf(file) : first;
    if (second === first) return length;
    const edge = this.#machine.random.below(Math.min(length, 200));
    return edge + second.read(target.subarray(edge), position + edge);
  }
}
