import { SimulatedFile, writeChange } from './file.js';
import { Folder } from './folder.js';

export const HOME = '/store';
/** The folder for backups. It acts as a separate disk, whose power can be cut without affecting the store. */
export const BACKUPS = '/backups';
export const MANIFEST = 'slicedb.json';
export const WATERMARK = 'slicedb.note';

const ignore = () => {};

/** The state that outlives a process: the disk and, until the power is cut, the page cache. */
export class Machine {
  /** The `Lag` objects that are recording changes to files, one for each lagging process. */
  lags = new Set();
  /** The process that last created the watermark file. */
  watermarkWriter;
  /** The `DamagedBlock` that the disk has at present, if any. */
  damage;
  #root = new Folder(this);
  #instances = 0;

  constructor(random, { tally = ignore, trace = ignore, bug = {} }) {
    Object.assign(this, { random, tally, trace, bug });
    /**
     * The unit of atomic writes. It is often tiny, because most log records fit in a real sector and would not tear.
     */
    this.sectorSize = random.pick([32, 32, 512]);
  }

  /** Returns a new instance id. Ids are stored and sent, so changing their text changes what the seeds do. */
  newInstanceId() {
    return `opening-${++this.#instances}`;
  }

  /** Returns the file or folder at a path, or undefined. `namesOf(folder)` can supply other entries for each folder. */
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

  /** Durably creates a file, or an empty folder if `bytes` is undefined. It replaces anything at that path. */
  install(path, bytes) {
    const [parent, name] = splitPath(path);
    if (!this.find(parent)) this.install(parent);
    const node = bytes ? new SimulatedFile(this) : new Folder(this);
    if (bytes) node.change(writeChange([bytes], 0));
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
