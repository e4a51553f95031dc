// Damages the files of a closed store, and checks what is saved from it. Child processes may import this file too.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { listedTrees, runFilesIn } from './store-files.js';

export function flipBit(file, at, bit = 1) {
  const bytes = fs.readFileSync(file);
  bytes[at] ^= bit;
  fs.writeFileSync(file, bytes);
}

/** Flips a bit in the only run file that holds `text`. Returns the file, and a function that restores the bit. */
export function damageText(home, text) {
  const files = runFilesIn(home).filter((file) => fs.readFileSync(file).includes(text));
  assert.equal(files.length, 1, `${files.length} files hold ${text}`);
  const [file] = files;
  const at = fs.readFileSync(file).indexOf(text);
  flipBit(file, at);
  return { file, restore: () => flipBit(file, at) };
}

/** Returns the description of each listed run file, with its path and its tree. */
export const listedFiles = (home) =>
  listedTrees(home).flatMap(({ tree, folder, runs }) =>
    runs.flatMap(({ files }) =>
      files.map((file) => ({ ...file, tree, path: path.join(folder, `${file.number}.run`) })),
    ),
  );

/** Trees with odd ids are indexes, unless a database has duplicates. */
export const indexFiles = (home) => listedFiles(home).filter(({ tree }) => tree % 2 === 1);

/**
 * Returns true if one of the ranges that `salvage` reported for the database includes a key, which must be a number.
 */
export const isReportedLost = (lost, database, key) =>
  lost.some((range) => range.database === database && !(key < range.gte) && !(key >= range.lt));
