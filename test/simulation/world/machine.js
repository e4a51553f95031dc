import { SimulatedFile, writing } from './file.js';
import { Folder } from './folder.js';

export const HOME = '/store';
/** On a disk of its own, whose power can be cut alone. */
export const BACKUPS = '/backups';
export const MANIFEST = 'slicedb.json';
export const NOTE = 'slicedb.note';

const ignore = () => {};

/** What outlives a process: the disk, and until the power is cut, the system's cache. */
export class Machine {
  /** The followers that are waiting, and will read what the files were meanwhile. */
  lags = new Set();
  /** The process that last began a note. */
  noteWriter;
  #root = new Folder(this);
  #openings = 0;

  constructor(random, { tally = ignore, trace = ignore, bug = {} }) {
    Object.assign(this, { random, tally, trace, bug });
    /** What the disk writes atomically. Real sectors are larger than most log records, which would hide tearing. */
    this.sectorSize = random.pick([32, 32, 512]);
  }

  newInstanceId() {
    return `opening-${++this.#openings}`;
  }

  /** The file or folder at a path, if there is one. */
  find(path, namesOf = undefined) {
    let node = this.#root;
    for (let start = 1; node && start < path.length; ) {
      const slash = path.indexOf('/', start);
      const end = slash < 0 ? path.length : slash;
      node = (namesOf?.(node) ?? node.names).get(path.slice(start, end));
      start = end + 1;
    }
    return node;
  }

  manifestAt(home = HOME) {
    const file = this.find(`${home}/${MANIFEST}`);
    return file && JSON.parse(file.bytes);
  }

  /** Puts a file there durably, or without `bytes` an empty folder, in place of what there is. */
  install(path, bytes) {
    const [parent, name] = splitPath(path);
    if (!this.find(parent)) this.install(parent);
    const node = bytes ? new SimulatedFile(this) : new Folder(this);
    if (bytes) node.change(writing([bytes], 0));
    node.sync();
    this.find(parent).change({ name, node });
    this.find(parent).sync();
  }

  cutPower() {
    this.#root.cutPower();
  }
}

export function splitPath(path) {
  const slash = path.lastIndexOf('/');
  return [path.slice(0, slash), path.slice(slash + 1)];
}
