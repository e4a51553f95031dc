import { createEnvironment } from '@slicedb/core';
import { createCopyTarget, openStore } from '@slicedb/slice-router';
import { ThreadCache } from '@slicedb/storage';
import { SimulatedDisk } from './disk.js';
import { Faults } from './faults.js';
import { SimulatedHost } from './host.js';
import { Inputs } from './inputs.js';
import { BACKUPS, HOME } from './machine.js';
import { Scheduler } from './scheduler.js';

/** One life of a process. */
export class Process {
  descriptors = new Set();
  readsRemovedFiles = false;
  /** While it reads the store's files as they were a while ago. */
  lag;
  /** The folder in which nothing may change, if any. */
  #readOnly;
  #bugs = [];

  /** `plans` has the moment of each fault that it is to meet. */
  constructor(machine, plans = {}, name = 'process') {
    const { random, tally, trace, bug } = machine;
    Object.assign(this, { name, machine, random, tally, trace, bug });
    this.faults = new Faults(random, tally);
    for (const [fault, moment] of Object.entries(plans)) this.faults.plan(fault, moment);
    this.scheduler = new Scheduler(random);
    // A thread's kernel and open files go with its disk, and are collected with it. One thread stands for the whole pool.
    this.disk = new SimulatedDisk(this, machine);
    this.poolDisk = new SimulatedDisk(this, machine);
    // Kernels are slow to make, so the two share one, and with it the small cache that the opening asks for.
    Object.defineProperty(ThreadCache.of(this.poolDisk), 'kernel', { get: () => ThreadCache.of(this.disk).kernel });
    this.inputs = new Inputs(this);
    this.places = { inputFile: (text) => this.inputs.write(text), backupFolder: (id) => `${BACKUPS}/${id}` };
  }

  /** Ends when `main` does, or the process dies. */
  async run(main) {
    const uproot = this.bug.plant?.(this);
    try {
      await this.scheduler.run(main, () => this.faults.dead || this.#bugs.length > 0);
    } finally {
      uproot?.();
      this.inputs.remove();
    }
    if (this.#bugs.length > 0) throw this.#bugs[0];
  }

  /** For a process that has closed all its stores. */
  checkClosed() {
    const paths = [...this.descriptors].map(({ path }) => path);
    if (paths.length > 0) throw new Error(`Files are still open after the store was closed: ${paths}`);
  }

  reportBug(error) {
    if (!this.faults.dead) this.#bugs.push(error);
  }

  /** Gives an error that fails the seed even if the store swallows it. */
  misuse(message) {
    const error = new Error(message);
    this.reportBug(error);
    return error;
  }

  stepToChange(path) {
    if (this.#readOnly && path.startsWith(this.#readOnly)) throw this.misuse(`A read-only opening changes ${path}.`);
    this.faults.step('inside');
  }

  lagAt(path) {
    return this.lag && path.startsWith(HOME) ? this.lag : undefined;
  }

  find(path) {
    return (this.lagAt(path) ?? this.machine).find(path);
  }

  forbidChanges(home = HOME) {
    this.#readOnly = home;
  }

  hostToRead(home) {
    this.forbidChanges(home);
    return new SimulatedHost(this, home);
  }

  hostToWrite(home) {
    if (!this.machine.find(home)) this.machine.install(home);
    return new SimulatedHost(this, home);
  }

  /** Gives { env, backend }. */
  async open(options) {
    this.trace('open', options);
    const backend = await openStore(options.readOnly ? this.hostToRead(HOME) : this.hostToWrite(HOME), options);
    return this.equip(backend, options);
  }

  async equip(backend, { tuning }) {
    this.bug.opened?.(backend);
    const createBackup = async (home, slices) => {
      const host = this.hostToWrite(home);
      return createCopyTarget(host, slices, tuning, () => host.erase());
    };
    return { backend, env: await createEnvironment(backend, { files: this.inputs, createBackup }) };
  }
}
