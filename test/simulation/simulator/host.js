// The `Host` of a store on the simulated disk. It writes the manifest with the real `writeManifest`. Its other methods
// imitate `FolderHost`, which calls the real file system directly.
import { writeManifest } from '@slicedb/folder';
import { damaged } from '@slicedb/storage';
import { SimulatedLink } from './link.js';
import { MANIFEST } from './machine.js';

export class SimulatedHost {
  name;
  disk;
  threads;
  scratchDirectory = undefined;
  id;
  isShared = false;
  #process;

  constructor(process, home) {
    this.name = home;
    this.id = process.machine.newInstanceId();
    this.disk = process.disk;
    this.threads = process.random.between(1, 3);
    this.#process = process;
  }

  newStoreId() {
    return `store-${this.#process.random.below(1e9)}`;
  }

  #sliceFolders() {
    const names = this.#process.machine.find(this.name) ? this.disk.list(this.name) : [];
    return names.filter((name) => name.startsWith('slice-'));
  }

  readManifest() {
    const { checksum: _, ...manifest } = this.#process.machine.manifestAt(this.name) ?? {};
    if (manifest.id) return manifest;
    if (this.#sliceFolders().length > 0) throw damaged(`${this.name}/${MANIFEST}`, 'it is missing');
    return undefined;
  }

  writeManifest(manifest) {
    this.#process.faults.activity = 'manifest';
    writeManifest(this.disk, this.name, manifest);
    this.#process.trace('manifest', this.name, manifest);
  }

  syncManifest() {
    this.#process.faults.activity = 'manifest';
    this.disk.syncDirectory(this.name);
  }

  startSlice(_slice, setup, onDeath) {
    return new SimulatedLink(this.#process, setup, onDeath);
  }

  removeSlicesFrom(first) {
    for (const name of this.#sliceFolders().filter((name) => Number(name.slice('slice-'.length)) >= first)) {
      const folder = `${this.name}/${name}`;
      this.#process.faults.activity = 'removal';
      for (const file of this.disk.list(folder)) this.disk.remove(`${folder}/${file}`);
      this.disk.remove(folder);
    }
  }

  erase() {
    this.removeSlicesFrom(0);
    this.disk.remove(`${this.name}/${MANIFEST}`);
  }

  release() {}
}
