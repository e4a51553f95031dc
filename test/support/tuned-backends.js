// Backends that are opened from the packages' source. Their size limits are so low that a few records take the paths
// of large jobs, and a test can reach the `Backend` to pause a job or to block writes.
import { createEnvironment } from '@slicedb/core';
import { encodeTuple } from '@slicedb/encoding';
import { FolderHost, FolderTransport } from '@slicedb/folder';
import { joinStore } from '@slicedb/sharing';
import { DEFAULT_TUNING, openStore } from '@slicedb/slice-router';
import { storeOf } from '../../packages/core/src/handles/environment.ts';
import { embedded } from './embedded-backend.js';
import { inRepository } from './programs.js';

const FOLDER = { workerEntry: inRepository('dist/slicedb-worker.js'), readOnly: false, create: true };

async function openTuned(home, { slices, shared, writeOrder, tuning }) {
  const limits = { ...DEFAULT_TUNING, smallBuild: 0, largeCommit: 8, ...tuning };
  const options = { slices, defaultSlices: 2, create: true, readOnly: false, sync: false, tuning: limits };
  const backend = shared
    ? await joinStore(await FolderTransport.join(home, FOLDER), options)
    : await openStore(await FolderHost.take(home, FOLDER), options);
  return createEnvironment(backend, {}, writeOrder);
}

/** Opens an owner and a client, and returns the one in `role`. The other is its `peer`, and is closed with it. */
async function openPair(role, home, options) {
  const owner = await openTuned(home, { ...options, shared: true });
  const client = await openTuned(home, { ...options, shared: true });
  const [env, peer] = role === 'owner' ? [owner, client] : [client, owner];
  const close = env.close.bind(env);
  return Object.assign(env, { peer, close: () => close().then(() => peer.close()) });
}

const tuned = (name, open) => ({ ...embedded, name, sliceCounts: [2], open });

export const tunedPlain = tuned('plain, with low limits', openTuned);
export const tunedOwner = tuned('owner, with low limits', (home, options) => openPair('owner', home, options));
export const tunedClient = tuned('client, with low limits', (home, options) => openPair('client', home, options));

export const backendOf = (env) => storeOf(env).backend;

/**
 * Makes the next job stop before its first call of one of its loader's methods. Resolves, once it has stopped, with
 * the function that lets it go on.
 */
export function pauseJob(env, method) {
  const backend = backendOf(env);
  const { startLoad } = backend;
  return new Promise((paused) => {
    backend.startLoad = async (...options) => {
      backend.startLoad = startLoad;
      const loader = await startLoad.apply(backend, options);
      const owner = method in loader ? loader : loader.online;
      const original = owner[method];
      owner[method] = (...args) => {
        owner[method] = original;
        return new Promise(paused).then(() => original.apply(owner, args));
      };
      return loader;
    };
  });
}

/** Blocks the writes to some keys of a database with a priority lease, until the result is released. */
export async function blockKeys(env, db, keys) {
  const { tree } = await storeOf(env).read(undefined, (access) => access.table(db.name));
  const points = keys.map((key) => ({ tree, key: encodeTuple(key), bucket: 0 }));
  return backendOf(env).acquireLease(600_000, { reads: [{ points, ranges: [] }], written: [], width: 'keys' });
}

/** Returns an object whose `isDone` tells whether the promise has settled, and whose `outcome` is its result or code. */
export function watch(promise) {
  const watched = { isDone: false };
  watched.outcome = promise
    .catch((error) => error.code ?? error)
    .finally(() => {
      watched.isDone = true;
    });
  return watched;
}
