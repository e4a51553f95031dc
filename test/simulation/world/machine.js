import { toBytes } from '@slicedb/encoding';
import { damaged } from '@slicedb/worker';
import { Faults, Injected } from './faults.js';
import { openFile, SimulatedFile } from './file.js';
import { SimulatedLink } from './link.js';
import { Scheduler } from './scheduler.js';
import { openTable, SimulatedTable } from './table.js';

const ignore = () => {};

/** What outlives a process: the disk, and until the power is cut, the system's cache. */
export class Machine {
  /** By slice, { table, logs }. */
  folders = [];
  manifest;
  /** Differs from `manifest` between a rename and the sync of its folder. */
  manifestOnDisk;

  constructor(random, { tally = ignore, trace = ignore, bug = {} }) {
    Object.assign(this, { random, tally, trace, bug });
    /** What the disk writes atomically. Real sectors are larger than most log records, which would hide tearing. */
    this.sectorSize = random.pick([32, 32, 512]);
  }

  storedTrees() {
    const keys = this.folders.flatMap((folder) => folder?.table.cells.keysArray() ?? []);
    return [...new Set(keys.map((key) => key.slice(0, 4)))].map((prefix) => toBytes(prefix).readUInt32BE());
  }

  cutPower() {
    if (this.random.chance(0.5)) this.manifest = this.manifestOnDisk;
    this.manifestOnDisk = this.manifest;
    for (const folder of this.folders) for (const log of folder?.logs ?? []) log.cutPower();
  }
}

/** One life of a process, and the `Host` of the store that it opens. */
export class Process {
  name = 'the simulated store';
  scratchDirectory = undefined;
  #machine;
  #bugs = [];

  constructor(machine) {
    const { random, tally, trace, bug } = machine;
    Object.assign(this, { random, tally, trace, bug });
    this.#machine = machine;
    this.faults = new Faults(random, tally);
    this.scheduler = new Scheduler(random);
  }

  /** Ends when `main` does, or the process dies. */
  async run(main) {
    await this.scheduler.run(main, () => this.faults.dead || this.#bugs.length > 0);
    if (this.#bugs.length > 0) throw this.#bugs[0];
  }

  reportBug(error) {
    if (!this.faults.dead) this.#bugs.push(error);
  }

  openDisk(slice, mode) {
    const machine = this.#machine;
    const name = `slice-${slice}`;
    const writable = mode !== 'read';
    if (mode === 'create') {
      machine.folders[slice] = undefined;
      this.faults.step('inside');
      machine.folders[slice] = { table: new SimulatedTable(), logs: [0, 1].map(() => new SimulatedFile(machine)) };
    }
    const folder = machine.folders[slice];
    if (!folder) throw damaged(name, 'it is missing');
    return {
      name,
      table: openTable(folder.table, this, writable),
      logs: folder.logs.map((log) => openFile(log, 'log', this, writable)),
      tempFile: () => {
        this.tally('path: a sort spills');
        return openFile(new SimulatedFile(machine), 'temporary file', this, true);
      },
    };
  }

  newStoreId() {
    return `store-${this.random.below(1e9)}`;
  }

  readManifest() {
    return this.#machine.manifest;
  }

  #step() {
    this.faults.activity = 'manifest';
    this.faults.step('inside');
  }

  writeManifest(manifest) {
    this.#step();
    const failure = this.faults.strikes('failed write')
      ? new Injected('EIO')
      : this.faults.lackOfRoom('manifest', true);
    if (failure) throw failure;
    this.trace('manifest', manifest);
    this.#machine.manifest = manifest;
    this.syncManifest();
  }

  syncManifest() {
    this.#step();
    if (this.faults.strikes('failed sync')) throw new Injected('EIO');
    if (this.bug.skipsSyncIn !== 'manifest') this.#machine.manifestOnDisk = this.#machine.manifest;
  }

  startSlice(slice, onDeath) {
    return new SimulatedLink(this, slice, onDeath);
  }

  removeSlicesFrom(first) {
    const { folders } = this.#machine;
    for (let slice = first; slice < folders.length; slice++) {
      this.#step();
      folders[slice] = undefined;
    }
  }

  release() {}
}
