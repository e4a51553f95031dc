// Inspects the files in a store's folder. The store may be open, so a file can disappear at any time.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export const sizeOf = (file) => fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;

/** Matches a lock socket, and the plain file that replaces it on Windows or accompanies it on macOS. */
export const isLock = (file) => /^slicedb-\w+\.\w+$/.test(path.basename(file));

/** Returns the path of a slice's file as messages show it. Within a store they use slashes, on Windows too. */
export const asShown = (file) => file.replace(/\\(slice-\d+)\\/, '/$1/');

/** Returns the paths of all files below a folder, except locks. A missing folder has none. */
export function filesIn(folder) {
  let entries;
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (error.code === 'ENOENT') return [];
    throw error;
  }
  const pathsOf = (entry) => (entry.isDirectory() ? filesIn : Array.of)(path.join(folder, entry.name));
  return entries
    .filter((entry) => !isLock(entry.name))
    .flatMap(pathsOf)
    .sort();
}

/** Returns a text that changes whenever a file below the folder does. */
function versionOf(folder) {
  const statOf = (file) => fs.statSync(file, { throwIfNoEntry: false });
  return JSON.stringify(filesIn(folder).map((file) => [file, statOf(file)?.size, statOf(file)?.mtimeMs]));
}

/**
 * Copies a store to a new folder, without the locks of a running or killed process, which cannot be copied. The slices
 * of an open store may still be finishing a request, so the copy is repeated until no file changes during it.
 */
export function copyFiles(from, to) {
  for (; ; fs.rmSync(to, { recursive: true, force: true })) {
    const before = versionOf(from);
    try {
      fs.cpSync(from, to, { recursive: true, filter: (file) => !isLock(file) });
      if (versionOf(from) === before) return;
    } catch (error) {
      if (error.code !== 'ENOENT' || versionOf(from) === before) throw error;
    }
  }
}

export const runFilesIn = (folder) => filesIn(folder).filter((file) => file.endsWith('.run'));

const totalSize = (files) => files.reduce((sum, file) => sum + sizeOf(file), 0);

export const folderBytes = (folder) => totalSize(filesIn(folder));

export const runBytes = (folder) => totalSize(runFilesIn(folder));

export const largestRunFile = (folder) => runFilesIn(folder).sort((a, b) => sizeOf(b) - sizeOf(a))[0];

/** Returns the entry of every tree in every slice manifest, with the slice's folder added. */
export function listedTrees(home) {
  const lists = filesIn(home).filter((file) => path.basename(file) === 'runs');
  return lists.flatMap((list) => {
    const lines = fs.readFileSync(list, 'utf8').trimEnd().split('\n').slice(1, -1);
    return lines.map((line) => ({ ...JSON.parse(line), folder: path.dirname(list) }));
  });
}

export const mostRuns = (home) => Math.max(...listedTrees(home).map(({ runs }) => runs.length));

export function unlistedRunFiles(home) {
  const pathsOf = ({ folder, runs }) =>
    runs.flatMap(({ files }) => files.map(({ number }) => path.join(folder, `${number}.run`)));
  const listed = new Set(listedTrees(home).flatMap(pathsOf));
  return runFilesIn(home).filter((file) => !listed.has(file));
}

/** Returns a digest of each file, by name. The lock file is left out: it is empty, and any `open` may create it. */
export function digestsOf(home) {
  const files = filesIn(home).filter((file) => path.basename(file) !== 'slicedb.lock');
  const digest = (file) => createHash('sha256').update(fs.readFileSync(file)).digest('hex');
  return Object.fromEntries(files.map((file) => [path.relative(home, file), digest(file)]));
}

export const formatOf = (home) => JSON.parse(fs.readFileSync(path.join(home, 'slicedb.json'))).format;
