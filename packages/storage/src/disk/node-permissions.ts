// Gives a store's new files and folders the owner and mode of those that it has. Otherwise a command that root runs on
// a service's store would leave files that the service cannot use.
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { systemCode } from '@slicedb/encoding';

const MANIFEST = 'slicedb.json';
/** The models for new files and new folders, best first. A log holds records, so its mode says who may read them. */
const MODELS = { file: ['slice-0/log-0', MANIFEST], folder: ['slice-0'] };
/** Matches the end of the path of a folder within a store. */
const INNER_FOLDER = /\/(slice-\d+|slicedb-scratch(\/[^/]+){0,2})$/;
/** These mean that this user may not make the change, or that the file system has no owners or modes. */
const REFUSALS = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];

/** Returns what a new file or folder should be like. Returns undefined outside a store, and on Windows. */
function modelFor(path: string, kind: keyof typeof MODELS): fs.Stats | undefined {
  if (process.platform === 'win32') return undefined;
  const parent = dirname(path);
  const home = [parent, parent.replace(INNER_FOLDER, '')].find((folder) => fs.existsSync(join(folder, MANIFEST)));
  for (const name of home === undefined ? [] : MODELS[kind]) {
    const model = fs.statSync(`${home}/${name}`, { throwIfNoEntry: false });
    if (model) return model;
  }
  return undefined;
}

function isAllowed(change: () => void): boolean {
  try {
    change();
    return true;
  } catch (error) {
    if (REFUSALS.includes(String(systemCode(error)))) return false;
    throw error;
  }
}

/** Only root can give a file away. Other users can choose the mode, and a group that they belong to. */
function imitate(fd: number, path: string, model: fs.Stats): void {
  const own = fs.fstatSync(fd);
  const wanted = own.isDirectory() ? (model.mode & 0o3777) | 0o700 : (model.mode & 0o666) | 0o600;
  if (own.uid === model.uid && own.gid === model.gid && (own.mode & 0o7777) === wanted) return;
  // The store's user could have put a link here, to have root give away a file that lies elsewhere.
  const named = fs.lstatSync(path, { throwIfNoEntry: false });
  if (named?.ino !== own.ino || named.dev !== own.dev || (own.isFile() && own.nlink > 1)) return;
  const hasGroup = own.gid === model.gid || isAllowed(() => fs.fchownSync(fd, -1, model.gid));
  // Another group than the model's gets only the rights that everyone has.
  isAllowed(() => fs.fchmodSync(fd, hasGroup ? wanted : (wanted & 0o1707) | ((wanted & 0o7) << 3)));
  if (own.uid !== model.uid) isAllowed(() => fs.fchownSync(fd, model.uid, -1));
}

/** Creates a file with `open`, which gets the mode to create it with and returns a descriptor. */
export function createLikeStore(path: string, open: (mode: number | undefined) => number): number {
  const model = modelFor(path, 'file');
  const fd = open(model && (model.mode & 0o666) | 0o600);
  try {
    if (model) imitate(fd, path, model);
    return fd;
  } catch (error) {
    fs.closeSync(fd);
    throw error;
  }
}

/** Gives a folder that this process has just made the owner and mode of the store's folders. */
export function inheritFolderPermissions(path: string): void {
  const model = modelFor(path, 'folder');
  if (!model) return;
  const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_DIRECTORY);
  try {
    imitate(fd, path, model);
  } finally {
    fs.closeSync(fd);
  }
}

/** Creates a folder in a store, unless it exists. */
export function makeFolderLikeStore(path: string): void {
  if (fs.mkdirSync(path, { recursive: true }) !== undefined) inheritFolderPermissions(path);
}

/**
 * Gives the files and folders of a new store the owner and mode of another store's, and its later files then inherit
 * them. With `includesHome`, that goes for the store's own folder too.
 */
export function imitateStore(home: string, original: string, includesHome: boolean): void {
  if (process.platform === 'win32') return;
  const folderModel = fs.statSync(original);
  // A damaged store may lack the usual model. The folder's mode without its execute bits then stands in.
  const fileModel = modelFor(join(original, MANIFEST), 'file') ?? folderModel;
  const imitateAt = (path: string, model: fs.Stats): void => {
    const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW);
    try {
      imitate(fd, path, model);
    } finally {
      fs.closeSync(fd);
    }
  };
  const imitateIn = (folder: string): void => {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      const path = join(folder, entry.name);
      if (entry.isFile()) imitateAt(path, fileModel);
      if (!entry.isDirectory() || !INNER_FOLDER.test(path)) continue;
      imitateIn(path);
      imitateAt(path, folderModel);
    }
  };
  imitateIn(home);
  if (includesHome) imitateAt(home, folderModel);
}
