// How the openings of one store find each other, and which of them may write.
import { SimulatedChannel } from './channel.js';
import { SimulatedHost } from './host.js';
import { HOME, MANIFEST } from './machine.js';

/** What the sockets in a real folder tell. */
export class Presences {
  /** By the id of an opening, its process. */
  living = new Map();
  /** The id of the opening that has the lock. */
  writer;
  /** { process, onChannel }, while an owner listens. */
  door;

  withdraw(id) {
    this.living.delete(id);
    if (this.writer === id) this.writer = undefined;
  }

  idsOf(process) {
    return [...this.living.keys()].filter((id) => this.living.get(id) === process);
  }

  bury(process) {
    for (const id of this.idsOf(process)) this.withdraw(id);
    if (this.door?.process === process) this.door = undefined;
  }
}

export class SimulatedDirectory {
  name = HOME;

  constructor(process, presences) {
    Object.assign(this, { process, presences, disk: process.disk });
  }

  readManifest() {
    const path = `${HOME}/${MANIFEST}`;
    const file = this.process.find(path);
    // It is replaced, and never changed.
    return file && JSON.parse(file.bytes);
  }

  /** The answer may be out of date by the time that it comes. */
  ask(question) {
    const { process } = this;
    const { scheduler, random, faults } = process;
    const soon = () => scheduler.now + random.fraction() / 2;
    return new Promise((resolve) => {
      const answer = () => {
        if (faults.dead) return;
        const found = question();
        scheduler.at(soon(), () => resolve(found), process);
      };
      scheduler.at(soon(), answer, null);
    });
  }

  isAlive(id) {
    const { process, presences } = this;
    return this.ask(() => {
      if (!presences.living.has(id)) process.deadWriter = process.machine.noteWriter;
      return presences.living.has(id);
    });
  }

  /** Gives the host of a writing opening, unless there is one already. */
  lock(isShared) {
    const { process, presences } = this;
    return this.ask(() => {
      if (presences.writer) return undefined;
      const host = new SimulatedHost(process, HOME);
      presences.living.set(host.id, process);
      presences.writer = host.id;
      process.hasWritten = true;
      process.trace('takes the lock');
      return Object.assign(host, { isShared, release: () => presences.withdraw(host.id) });
    });
  }
}

export class SimulatedTransport extends SimulatedDirectory {
  scratchDirectory = undefined;
  #hasJoined = false;

  constructor(process, presences) {
    super(process, presences);
    this.id = process.machine.newInstanceId();
    presences.living.set(this.id, process);
  }

  call() {
    const { process, presences } = this;
    return this.ask(() => {
      const { door } = presences;
      if (!door) return undefined;
      const [near, far] = SimulatedChannel.pair(process, door.process);
      const accept = () => (presences.door === door ? door.onChannel(far) : far.end());
      process.scheduler.at(process.scheduler.now, accept, door.process);
      this.#hasJoined = true;
      return near;
    });
  }

  async claim() {
    const host = await this.lock(true);
    if (host && this.#hasJoined) this.process.tally('path: a joined opening takes over');
    return host;
  }

  listen(onChannel) {
    const { process, presences } = this;
    return this.ask(() => {
      const door = { process, onChannel };
      presences.door = door;
      return () => {
        if (presences.door === door) presences.door = undefined;
      };
    });
  }

  async clearLeftovers() {}

  leave() {
    this.presences.withdraw(this.id);
  }
}
