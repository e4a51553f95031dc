// A folder's names as the system's cache has them, and as the disk has them.

export class Folder {
  /** By name, a `Folder` or a `SimulatedFile`. */
  names = new Map();
  #disk = new Map();
  #unsynced = [];
  #machine;

  constructor(machine) {
    this.#machine = machine;
  }

  /** One atomic change: `name` comes to stand for `node`, and `gone` for nothing. */
  change({ name, node, gone }) {
    for (const lag of this.#machine.lags) lag.keep(this, new Map(this.names));
    const unlinked = this.names.get(name ?? gone);
    if (unlinked) unlinked.isRemoved = true;
    const change = { name, node, gone };
    apply(this.names, change);
    this.#unsynced.push(change);
  }

  get isSynced() {
    return this.#unsynced.length === 0;
  }

  sync() {
    for (const change of this.#unsynced.splice(0)) apply(this.#disk, change);
  }

  /** Each change reaches the disk or not, whatever became of those before it. */
  cutPower() {
    const { random, tally } = this.#machine;
    for (const change of this.#unsynced.splice(0)) {
      const isKept = random.chance(0.5);
      tally(`unsynced ${change.name ? (change.gone ? 'rename' : 'create') : 'remove'} ${isKept ? 'kept' : 'lost'}`);
      if (isKept) apply(this.#disk, change);
    }
    this.names = new Map(this.#disk);
    for (const node of this.names.values()) {
      node.isRemoved = false;
      node.cutPower();
    }
  }
}

function apply(names, { name, node, gone }) {
  if (gone) names.delete(gone);
  if (name) names.set(name, node);
}
