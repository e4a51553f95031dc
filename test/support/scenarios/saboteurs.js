// Key creators. A slice's thread imports this module to build an index, which lets each of them harm that thread.
import fs from 'node:fs';
import { isMainThread } from 'node:worker_threads';

function fail() {
  throw new Error('planted fault');
}

const exit = () => process.exit(3);

/** Only the thread that has the item 0 is harmed, so the others go on. */
const planting = (plant) => (value, key) => {
  if (!isMainThread && key === 0) plant();
  return value.name;
};

/** A slice writes its own state as JSON, last in a write transaction: a tree's size, and a checkpoint's epoch. */
function inTransaction(field, harm) {
  const { stringify } = JSON;
  JSON.stringify = (value, ...rest) => (value?.[field] === undefined ? stringify(value, ...rest) : harm());
}

export const uncaughtException = planting(() => setImmediate(fail));
export const unhandledRejection = planting(() => Promise.reject(new Error('planted fault')));
export const exitInKeyCreator = planting(exit);
export const throwInTransaction = planting(() => inTransaction('records', fail));
export const exitInTransaction = planting(() => inTransaction('records', exit));
export const throwInCheckpoint = planting(() => inTransaction('epoch', fail));
export const exitInCheckpoint = planting(() => inTransaction('epoch', exit));
export const throwInLogSync = planting(() => Object.assign(fs, { fdatasyncSync: fail }));
export const exitInLogWrite = planting(() => Object.assign(fs, { writevSync: exit }));
