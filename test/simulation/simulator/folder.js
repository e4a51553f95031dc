// A simulated folder. It has two copies of its entries: one in the page cache and one on the disk.

export class Folder {
  /** The cached entries. Each name maps to a `Folder` or a `SimulatedFile`. */
  names = new Map();
  #disk = new Map();
  #unsynced = [];
  #machine;

  constructor(machine) {
    this.#machine = machine;
  }

  /** Atomically links `node` under `name` and unlinks the name `gone`. A rename does both. */
  change({ name, node, gone }) {
    for (const lag of this.#machine.lags) lag.recordChange(this, new Map(this.names));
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

  /** Keeps or loses each unsynced change independently, and then does the same for everything in the folder. */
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
