import { createEnvironment } from '@slicedb/core';
import { createCopyTarget, openStore } from '@slicedb/slice-router';
import { ThreadCache } from '@slicedb/storage';
import { SimulatedDisk } from './disk.js';
import { injectExceptions } from './exceptions.js';
import { Faults } from './faults.js';
import { SimulatedHost } from './host.js';
import { Inputs } from './inputs.js';
import { BACKUPS, HOME } from './machine.js';
import { Scheduler } from './scheduler.js';

/** A simulated process, from its start until it exits or crashes. */
export class Process {
  descriptors = new Set();
  readsRemovedFiles = false;
  /** The `Lag` through which this process sees past states of the store's files, if there is one. */
  lag;
  /** The folder that this process must not change, if any. */
  #readOnly;
  #bugs = [];

  /** `plans` maps each fault to inject to its fault point. */
  constructor(machine, plans = {}, name = 'process') {
    const { random, tally, trace, bug } = machine;
    Object.assign(this, { name, machine, random, tally, trace, bug });
    this.faults = new Faults(random, tally);
    for (const [fault, point] of Object.entries(plans)) this.faults.plan(fault, point);
    this.scheduler = new Scheduler(random);
    // The store keeps a thread's kernel and open files per `Disk` object, so they are garbage collected with it. `disk`
    // belongs to the main thread, and `poolDisk` to one thread that represents the whole pool.
    this.disk = new SimulatedDisk(this, machine);
    this.poolDisk = new SimulatedDisk(this, machine);
    // Kernels are slow to create, so both threads share one. They thus also share the small block cache of the tuning.
    Object.defineProperty(ThreadCache.of(this.poolDisk), 'kernel', { get: () => ThreadCache.of(this.disk).kernel });
    this.inputs = new Inputs(this);
    this.paths = { inputFile: (text) => this.inputs.write(text), backupFolder: (id) => `${BACKUPS}/${id}` };
  }

  /** Runs `main` in simulated time, until it has ended and no event is left, or until the process dies. */
  async run(main) {
    const removeBug = this.bug.plant?.(this);
    const endExceptions = injectExceptions(() => (this.scheduler.current ?? this).faults);
    const { emitWarning } = process;
    process.emitWarning = (warning) => this.#warned(warning);
    try {
      await this.scheduler.run(main, () => this.faults.dead || this.#bugs.length > 0);
    } finally {
      process.emitWarning = emitWarning;
      endExceptions();
      removeBug?.();
      this.inputs.remove();
    }
    if (this.#bugs.length > 0) throw this.#bugs[0];
  }

  /** A failure in the background is only a warning, so one that is a mistake in the code must fail the seed here. */
  #warned({ cause }) {
    if (cause instanceof TypeError || cause instanceof RangeError) (this.scheduler.current ?? this).reportBug(cause);
  }

  /** Checks that no file is still open. Call this after the process has closed all its stores. */
  checkClosed() {
    const paths = [...this.descriptors].map(({ path }) => path);
    if (paths.length > 0) throw new Error(`Files are still open after the store was closed: ${paths}`);
  }

  reportBug(error) {
    if (!this.faults.dead) this.#bugs.push(error);
  }

  /** Reports a broken rule of the disk and returns the error to throw. The seed fails even if the store catches it. */
  violation(message) {
    const error = new Error(message);
    this.reportBug(error);
    return error;
  }

  stepBeforeChange(path) {
    if (this.#readOnly && path.startsWith(this.#readOnly)) throw this.violation(`A read-only process changes ${path}.`);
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

  /** Opens the store, and returns { env, backend }. */
  async open(options) {
    this.trace('open', options);
    const backend = await openStore(options.readOnly ? this.hostToRead(HOME) : this.hostToWrite(HOME), options);
    return this.wrapBackend(backend, options);
  }

  async wrapBackend(backend, { tuning, writeOrder }) {
    this.bug.opened?.(backend);
    const createBackup = async (home, slices) => {
      const host = this.hostToWrite(home);
      return createCopyTarget(host, slices, tuning, () => host.erase());
    };
    return { backend, env: await createEnvironment(backend, { files: this.inputs, createBackup }, writeOrder) };
  }
}
