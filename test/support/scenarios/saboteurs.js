// Key creators that inject a fault into a slice's thread. The thread imports this module to build an index, which is
// how a test gets its own code to run there.
import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function fail() {
  throw new Error('planted fault');
}

const exit = () => process.exit(3);

/** Returns a key creator that calls `plant` only in the thread that indexes item 0. The other threads stay healthy. */
const planting = (plant) => (value, key) => {
  if (!isMainThread && key === 0) plant();
  return value.name;
};

/**
 * Calls `harm` while the thread writes a slice manifest, by patching JSON.stringify. `field` picks the line: the first
 * line has `epoch`, and each tree's line has `records`.
 */
function inManifestWrite(field, harm) {
  const { stringify } = JSON;
  JSON.stringify = (value, ...rest) => (value?.[field] === undefined ? stringify(value, ...rest) : harm());
}

export const uncaughtException = planting(() => setImmediate(fail));
export const unhandledRejection = planting(() => Promise.reject(new Error('planted fault')));
export const exitInKeyCreator = planting(exit);
export const throwInManifestTree = planting(() => inManifestWrite('records', fail));
export const exitInManifestTree = planting(() => inManifestWrite('records', exit));
export const throwInManifestHeader = planting(() => inManifestWrite('epoch', fail));
export const exitInManifestHeader = planting(() => inManifestWrite('epoch', exit));
export const throwInLogSync = planting(() => Object.assign(fs, { fdatasyncSync: fail }));
export const exitInLogWrite = planting(() => Object.assign(fs, { writevSync: exit }));
