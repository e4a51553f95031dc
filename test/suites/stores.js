// Opens stores for the suites, on whichever backend they are given.
import { afterAll, beforeAll, expect } from 'vitest';
import { openForTest } from '../support/fixture.js';

/** Returns the slice counts to test with. On PostgreSQL, the number of servers sets the count. */
export const sliceCountsOf = (backend) => backend.sliceCounts ?? (backend.embedded ? [1, 2, 5] : [undefined]);

function openOptions(backend, { slices, ...options }) {
  return backend.embedded
    ? { slices, durability: 'os', ...options }
    : { readOnly: options.readOnly, loadMemory: options.loadMemory, writeOrder: options.writeOrder };
}

/** Opens a store for one test, with a `reopen` function. */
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

/**
 * Opens one store for all tests of the calling suite, because opening takes longer than most tests. The store must pass
 * `verify()` after the last test.
 */
export function sharedStore(backend, options) {
  const cleanUps = [];
  let made = 0;
  const store = {
    env: undefined,
    /** Creates a database with these `[key, value]` pairs. */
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

/** Creates a parent database with these keys, and an empty child database whose `parent` field refers to it. */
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
