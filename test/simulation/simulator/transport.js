// The simulated `Directory` and `Transport`: how the instances of a shared store find each other and choose an owner.
import { SimulatedChannel } from './channel.js';
import { SimulatedHost } from './host.js';
import { HOME, MANIFEST } from './machine.js';

/** The state that the lock sockets hold in a real store's folder. */
export class LockRegistry {
  /** Maps the id of each live instance to its process. */
  liveInstances = new Map();
  /** The id of the instance that holds the write lock. */
  writer;
  /** The owner's { process, onChannel }, while it accepts connections. */
  listener;

  unregister(id) {
    this.liveInstances.delete(id);
    if (this.writer === id) this.writer = undefined;
  }

  idsOf(process) {
    return [...this.liveInstances.keys()].filter((id) => this.liveInstances.get(id) === process);
  }

  releaseAll(process) {
    for (const id of this.idsOf(process)) this.unregister(id);
    if (this.listener?.process === process) this.listener = undefined;
  }
}

export class SimulatedDirectory {
  name = HOME;

  constructor(process, locks) {
    Object.assign(this, { process, locks, disk: process.disk });
  }

  readManifest() {
    const path = `${HOME}/${MANIFEST}`;
    const file = this.process.find(path);
    // The manifest is replaced by a rename and never modified, so a lagging process can read the current bytes.
    return file && JSON.parse(file.bytes);
  }

  /** Runs `operation` after a delay, and resolves with its result after another. The result may be stale by then. */
  later(operation) {
    const { process } = this;
    const { scheduler, random, faults } = process;
    const soon = () => scheduler.now + random.fraction() / 2;
    return new Promise((resolve) => {
      const answer = () => {
        if (faults.dead) return;
        const found = operation();
        scheduler.at(soon(), () => resolve(found), process);
      };
      scheduler.at(soon(), answer, null);
    });
  }

  isAlive(id) {
    const { process, locks } = this;
    return this.later(() => {
      if (!locks.liveInstances.has(id)) process.deadWriter = process.machine.watermarkWriter;
      return locks.liveInstances.has(id);
    });
  }

  /** Takes the write lock and returns a host, or returns undefined if another instance holds the lock. */
  lock(isShared) {
    const { process, locks } = this;
    return this.later(() => {
      if (locks.writer) return undefined;
      const host = new SimulatedHost(process, HOME);
      locks.liveInstances.set(host.id, process);
      locks.writer = host.id;
      process.hasWritten = true;
      process.trace('takes the lock');
      return Object.assign(host, { isShared, release: () => locks.unregister(host.id) });
    });
  }
}

export class SimulatedTransport extends SimulatedDirectory {
  scratchDirectory = undefined;
  #hasJoined = false;

  constructor(process, locks) {
    super(process, locks);
    this.id = process.machine.newInstanceId();
    locks.liveInstances.set(this.id, process);
  }

  call() {
    const { process, locks } = this;
    return this.later(() => {
      const { listener } = locks;
      if (!listener) return undefined;
      const [near, far] = SimulatedChannel.pair(process, listener.process);
      const accept = () => (locks.listener === listener ? listener.onChannel(far) : far.end());
      process.scheduler.at(process.scheduler.now, accept, listener.process);
      this.#hasJoined = true;
      return near;
    });
  }

  async claim() {
    const host = await this.lock(true);
    if (host && this.#hasJoined) this.process.tally('path: a client takes over as owner');
    return host;
  }

  listen(onChannel) {
    const { process, locks } = this;
    return this.later(() => {
      const listener = { process, onChannel };
      locks.listener = listener;
      return () => {
        if (locks.listener === listener) locks.listener = undefined;
      };
    });
  }

  async clearLeftovers() {}

  leave() {
    this.locks.unregister(this.id);
  }
}
