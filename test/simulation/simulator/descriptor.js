import { InjectedError } from './faults.js';
import { partOf, writeChange } from './file.js';

/** A simulated `DiskFile`: a file that one process has open. Writes and syncs are fault points. */
export class Descriptor {
  path;
  #process;
  #file;
  #fileKind;
  #isWritable;

  constructor(process, file, { path, fileKind, isWritable }) {
    this.path = path;
    this.#process = process;
    this.#file = file;
    this.#fileKind = fileKind;
    this.#isWritable = isWritable;
    process.descriptors.add(this);
  }

  #checkOpen() {
    if (!this.#process.descriptors.has(this))
      throw this.#process.violation(`${this.path} is used after it was closed.`);
  }

  #step() {
    this.#checkOpen();
    if (!this.#isWritable) throw this.#process.violation(`${this.path} is changed though it is open for reading.`);
    this.#process.stepBeforeChange(this.path);
  }

  get #lag() {
    return this.#isWritable ? undefined : this.#process.lagAt(this.path);
  }

  size() {
    this.#checkOpen();
    return (this.#lag?.contentsOf(this.#file) ?? this.#file.cache).size;
  }

  read(target, position) {
    this.#checkOpen();
    // A real system allows reading a removed file. But only instances that read another process's files pin their
    // descriptors. Any other instance must be able to reopen a file, so this read would be a bug.
    if (this.#file.isRemoved && !this.#process.readsRemovedFiles)
      throw this.#process.violation(`${this.path} is read after it was removed.`);
    return this.#lag?.read(this.#file, target, position) ?? this.#file.cache.read(target, position);
  }

  write(parts, position) {
    const [file, { faults }] = [this.#file, this.#process];
    this.#step();
    const change = writeChange(parts, position);
    const failure = faults.fires('failed write')
      ? new InjectedError('EIO')
      : faults.diskFullError(this.#fileKind, position + change.length > file.cache.size);
    file.change(failure ? partOf(change, position, file.randomSectorBoundary(change)) : change);
    if (failure) throw failure;
  }

  writeZeros(position, length) {
    this.write([Buffer.alloc(length)], position);
  }

  truncate(size) {
    this.#step();
    this.#file.change({ size });
  }

  sync() {
    const { faults, bug } = this.#process;
    this.#step();
    if (faults.fires('failed sync')) {
      this.#file.failSync();
      throw new InjectedError('EIO');
    }
    if (!bug.skipsSync?.(faults.activity, this.#fileKind)) this.#file.sync();
  }

  syncInBackground() {
    const { faults, random, scheduler } = this.#process;
    const { activity } = faults;
    const delay = random.fraction() * (random.chance(0.05) ? 20 : 0.5);
    return new Promise((resolve, reject) => {
      scheduler.at(scheduler.now + delay, () => {
        faults.activity = activity;
        try {
          resolve(this.sync());
        } catch (error) {
          reject(error);
        }
      });
    });
  }

  close() {
    this.#checkOpen();
    this.#process.descriptors.delete(this);
  }
}
