// How a suite gets stores from the backend that it is given.
import { afterAll, beforeAll, expect } from 'vitest';
import { openForTest } from '../support/fixture.js';

/** Servers decide their own number of slices. */
export const sliceCountsOf = (backend) => backend.sliceCounts ?? (backend.embedded ? [1, 2, 5] : [undefined]);

function openOptions(backend, { slices, ...options }) {
  return backend.embedded ? { slices, durability: 'os', ...options } : { readOnly: options.readOnly };
}

/** A store for one test, which may reopen it. */
export async function ownStore(backend, options) {
  const location = await backend.newLocation();
  const open = (more) => openForTest(location, openOptions(backend, { slices: 2, ...options, ...more }), backend.open);
  const store = {
    env: await open(),
    async reopen(more) {
      await store.env.close();
      store.env = await open(more);
      return store.env;
    },
  };
  return store;
}

/** One store for all tests of the calling suite, since opening costs more than most of them. It must verify at the end. */
export function sharedStore(backend, options) {
  const cleanUps = [];
  let made = 0;
  const store = {
    env: undefined,
    /** A new database, with these `[key, value]` pairs. */
    async database(databaseOptions, records = []) {
      const db = await store.env.database(`db${++made}`, databaseOptions);
      await putAll(db, records);
      return db;
    },
  };
  beforeAll(async () => {
    const location = await backend.newLocation((cleanUp) => cleanUps.unshift(cleanUp));
    store.env = await backend.open(location, openOptions(backend, { slices: 2, ...options }));
  });
  afterAll(async () => {
    try {
      expect(await store.env.verify()).toEqual({ ok: true, problems: [] });
    } finally {
      await store.env?.close();
      for (const cleanUp of cleanUps) await cleanUp();
    }
  });
  return store;
}

export const putAll = (db, records, options) => Promise.all(records.map(([key, value]) => db.put(key, value, options)));

/** Parents with these keys, and children whose `parent` field refers to them under `rule`. */
export async function family(store, rule, parentKeys = [], indexOptions = {}) {
  const parents = await store.database(
    {},
    parentKeys.map((key) => [key, {}]),
  );
  const children = await store.database();
  const byParent = await children.associate('parent', { field: 'parent' }, indexOptions);
  await parents.associateForeign(byParent, rule);
  return { parents, children, byParent };
}
