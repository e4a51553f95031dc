// The `Disk` of one thread of a process. Each change is a step at which a fault may come.
import { damaged } from '@slicedb/storage';
import { Descriptor } from './descriptor.js';
import { Injected } from './faults.js';
import { SimulatedFile } from './file.js';
import { Folder } from './folder.js';
import { NOTE, splitPath } from './machine.js';

function kindOf(name) {
  if (name === NOTE) return 'note';
  if (name.endsWith('.run')) return 'run file';
  if (name.startsWith('log-')) return 'log';
  return name.startsWith('runs') ? 'list' : 'manifest';
}

export class SimulatedDisk {
  #process;
  #machine;

  constructor(process, machine) {
    this.#process = process;
    this.#machine = machine;
  }

  #existing(path) {
    const node = this.#process.find(path);
    if (!node) throw damaged(path, 'it is missing');
    return node;
  }

  /** A new name needs room too. */
  #stepToName(path, what, grows) {
    const { faults } = this.#process;
    this.#process.stepToChange(path);
    const failure = faults.strikes('failed write') ? new Injected('EIO') : faults.lackOfRoom(what, grows);
    if (failure) throw failure;
  }

  open(path, mode) {
    const [parent, name] = splitPath(path);
    const what = kindOf(name);
    if (mode === 'create') {
      const folder = this.#existing(parent);
      const old = folder.names.get(name);
      this.#stepToName(path, what, !old);
      if (old && what === 'run file') throw this.#process.misuse(`The run file ${path} is written a second time.`);
      if (what === 'note') this.#machine.noteWriter = this.#process;
      if (old) old.change({ size: 0 });
      else folder.change({ name, node: new SimulatedFile(this.#machine) });
    }
    return new Descriptor(this.#process, this.#existing(path), { path, what, isWritable: mode !== 'read' });
  }

  openTemporary(directory) {
    const [path, what] = [`${directory}/temp`, 'temporary file'];
    this.#existing(directory);
    this.#stepToName(path, what, true);
    this.#process.tally('path: a sort spills');
    return new Descriptor(this.#process, new SimulatedFile(this.#machine), { path, what, isWritable: true });
  }

  sizeOf(path) {
    const file = this.#process.find(path);
    return file && (this.#process.lagAt(path)?.contentsOf(file) ?? file.cache).size;
  }

  list(directory) {
    const folder = this.#existing(directory);
    return [...(this.#process.lagAt(directory)?.namesOf(folder) ?? folder.names).keys()];
  }

  rename(from, to) {
    const [[parent, gone], [, name]] = [splitPath(from), splitPath(to)];
    const node = this.#existing(from);
    this.#stepToName(to, kindOf(name), false);
    this.#existing(parent).change({ name, node, gone });
  }

  /** It takes an empty folder too. */
  remove(path) {
    if (!this.#machine.find(path)) return;
    const [parent, gone] = splitPath(path);
    this.#process.stepToChange(path);
    this.#process.trace('remove', path);
    this.#existing(parent).change({ gone });
  }

  makeDirectory(path) {
    const [parent, name] = splitPath(path);
    if (!this.#machine.find(path)) {
      this.#stepToName(path, 'folder', true);
      this.#existing(parent).change({ name, node: new Folder(this.#machine) });
    }
    this.syncDirectory(parent);
  }

  syncDirectory(path) {
    const { faults, bug } = this.#process;
    this.#process.stepToChange(path);
    if (faults.strikes('failed sync')) throw new Injected('EIO');
    if (!bug.skipsSync?.(faults.activity, 'folder')) this.#existing(path).sync();
  }
}
