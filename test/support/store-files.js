// What a store's folder holds. The store may be open, and delete a file at any moment.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export const sizeOf = (file) => fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;

/** The paths of all files below a folder, if it is there. */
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
    .filter((entry) => !entry.isSocket())
    .flatMap(pathsOf)
    .sort();
}

/** A socket, which a running or killed store has, cannot be copied. */
export function copyFiles(from, to) {
  fs.cpSync(from, to, { recursive: true, filter: (file) => !fs.statSync(file).isSocket() });
}

export const runFilesIn = (folder) => filesIn(folder).filter((file) => file.endsWith('.run'));

const totalSize = (files) => files.reduce((sum, file) => sum + sizeOf(file), 0);

export const folderBytes = (folder) => totalSize(filesIn(folder));

export const runBytes = (folder) => totalSize(runFilesIn(folder));

export const largestRunFile = (folder) => runFilesIn(folder).sort((a, b) => sizeOf(b) - sizeOf(a))[0];

/** Every tree of every slice, as the slice's list has it, with the slice's folder. */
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

/** A digest of each file by its name. The lock file holds nothing, and any opening may make it. */
export function digestsOf(home) {
  const files = filesIn(home).filter((file) => path.basename(file) !== 'slicedb.lock');
  const digest = (file) => createHash('sha256').update(fs.readFileSync(file)).digest('hex');
  return Object.fromEntries(files.map((file) => [path.relative(home, file), digest(file)]));
}

export const formatOf = (home) => JSON.parse(fs.readFileSync(path.join(home, 'slicedb.json'))).format;
