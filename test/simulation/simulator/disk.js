// The simulated `Disk` of one thread of a process. Every operation that changes the disk is a fault point.
import { damaged } from '@slicedb/storage';
import { Descriptor } from './descriptor.js';
import { InjectedError } from './faults.js';
import { SimulatedFile } from './file.js';
import { Folder } from './folder.js';
import { splitPath, WATERMARK } from './machine.js';

function kindOf(name) {
  if (name === WATERMARK) return 'watermark';
  if (name.endsWith('.run')) return 'run file';
  if (name.startsWith('log-')) return 'log';
  if (name.endsWith('.spare')) return 'spare';
  return name.startsWith('runs') ? 'slice manifest' : 'manifest';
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

  #needDescriptor(call) {
    this.#process.faults.checkShortage('no descriptors', call);
  }

  /** The fault point before a directory entry is created or renamed, which can fail on a full disk like a write. */
  #stepBeforeLink(path, fileKind, grows) {
    const { faults } = this.#process;
    this.#process.stepBeforeChange(path);
    const failure = faults.fires('failed write') ? new InjectedError('EIO') : faults.diskFullError(fileKind, grows);
    if (failure) throw failure;
  }

  open(path, mode) {
    const [parent, name] = splitPath(path);
    const fileKind = kindOf(name);
    this.#needDescriptor('open');
    if (mode === 'create') {
      const folder = this.#existing(parent);
      const old = folder.names.get(name);
      this.#stepBeforeLink(path, fileKind, !old);
      if (old && fileKind === 'run file')
        throw this.#process.violation(`The run file ${path} is written a second time.`);
      if (fileKind === 'watermark') this.#machine.watermarkWriter = this.#process;
      if (old) old.change({ size: 0 });
      else folder.change({ name, node: new SimulatedFile(this.#machine) });
    }
    return new Descriptor(this.#process, this.#existing(path), { path, fileKind, isWritable: mode !== 'read' });
  }

  openTemporary(directory) {
    const [path, fileKind] = [`${directory}/temp`, 'temporary file'];
    this.#existing(directory);
    this.#needDescriptor('open');
    this.#stepBeforeLink(path, fileKind, true);
    this.#process.tally('path: a sort spills');
    return new Descriptor(this.#process, new SimulatedFile(this.#machine), { path, fileKind, isWritable: true });
  }

  sizeOf(path) {
    const file = this.#process.find(path);
    return file && (this.#process.lagAt(path)?.contentsOf(file) ?? file.cache).size;
  }

  list(directory) {
    this.#needDescriptor('list');
    const folder = this.#existing(directory);
    return [...(this.#process.lagAt(directory)?.namesOf(folder) ?? folder.names).keys()];
  }

  rename(from, to) {
    const [[parent, gone], [, name]] = [splitPath(from), splitPath(to)];
    const node = this.#existing(from);
    this.#stepBeforeLink(to, kindOf(name), false);
    this.#process.faults.checkShortage('files in use', 'rename');
    this.#existing(parent).change({ name, node, gone });
  }

  renameDurably(from, to) {
    this.#needDescriptor('open');
    this.rename(from, to);
    this.#syncOpenDirectory(splitPath(to)[0]);
  }

  /** Removes a file or an empty folder, if it exists. */
  remove(path) {
    if (!this.#machine.find(path)) return;
    const [parent, gone] = splitPath(path);
    this.#process.stepBeforeChange(path);
    this.#process.trace('remove', path);
    this.#existing(parent).change({ gone });
  }

  makeDirectory(path) {
    const [parent, name] = splitPath(path);
    if (!this.#machine.find(path)) {
      this.#stepBeforeLink(path, 'folder', true);
      this.#existing(parent).change({ name, node: new Folder(this.#machine) });
    }
    this.syncDirectory(parent);
  }

  syncDirectory(path) {
    this.#needDescriptor('open');
    this.#syncOpenDirectory(path);
  }

  #syncOpenDirectory(path) {
    const { faults, bug } = this.#process;
    this.#process.stepBeforeChange(path);
    if (faults.fires('failed sync')) throw new InjectedError('EIO');
    if (!bug.skipsSync?.(faults.activity, 'folder')) this.#existing(path).sync();
  }
}
