import { Injected } from './faults.js';
import { partOf, writing } from './file.js';

/** A `DiskFile`: a file that a process has open. */
export class Descriptor {
  path;
  #process;
  #file;
  #what;
  #isWritable;

  constructor(process, file, { path, what, isWritable }) {
    this.path = path;
    this.#process = process;
    this.#file = file;
    this.#what = what;
    this.#isWritable = isWritable;
    process.descriptors.add(this);
  }

  #checkOpen() {
    if (!this.#process.descriptors.has(this)) throw this.#process.misuse(`${this.path} is used after it was closed.`);
  }

  #step() {
    this.#checkOpen();
    if (!this.#isWritable) throw this.#process.misuse(`${this.path} is changed though it is open for reading.`);
    this.#process.stepToChange(this.path);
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
    // A real system allows it, but only a follower keeps its descriptors. Others count on opening a file again.
    if (this.#file.isRemoved && !this.#process.readsRemovedFiles)
      throw this.#process.misuse(`${this.path} is read after it was removed.`);
    return this.#lag?.read(this.#file, target, position) ?? this.#file.cache.read(target, position);
  }

  write(parts, position) {
    const [file, { faults }] = [this.#file, this.#process];
    this.#step();
    const change = writing(parts, position);
    const failure = faults.strikes('failed write')
      ? new Injected('EIO')
      : faults.lackOfRoom(this.#what, position + change.length > file.cache.size);
    file.change(failure ? partOf(change, position, file.someEdgeIn(change)) : change);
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
    if (faults.strikes('failed sync')) {
      this.#file.failSync();
      throw new Injected('EIO');
    }
    if (!bug.skipsSync?.(faults.activity, this.#what)) this.#file.sync();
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
