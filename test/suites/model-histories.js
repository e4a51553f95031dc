import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Model } from './model.js';
import { pairOf, pairsOf } from './records.js';
import { ownStore, sliceCountsOf } from './stores.js';

const DATABASES = ['vendors', 'items', 'notes', 'sets'];
const INDEXES = ['vendor', 'twin', 'code', 'tags'];

// Long keys with a common prefix are mixed in with the short ones. The longest nearly fill a block.
const LONG = 'b'.repeat(1970);
const key = fc.constantFrom(
  'a',
  'a;1',
  'a;2',
  'a\0',
  'b',
  'b;1',
  'c',
  'd',
  'é',
  LONG,
  `${LONG}${LONG}1`,
  `${LONG}${LONG}2`,
);
const sometimes = (arbitrary) => fc.oneof({ arbitrary: fc.constant(null), weight: 3 }, arbitrary);
const VALUES = {
  vendors: fc.nat(99),
  items: fc.record({
    vendor: fc.option(key),
    twin: sometimes(key),
    code: sometimes(key),
    tags: fc.array(key, { maxLength: 4 }),
  }),
  notes: fc.nat(99),
  sets: fc.nat(9),
};
const bounds = { gt: key, gte: key, lt: key, lte: key, prefix: key, reverse: fc.boolean(), limit: fc.nat(9) };
const range = fc
  .subarray(Object.keys(bounds), { maxLength: 3 })
  .chain((names) => fc.record(Object.fromEntries(names.map((name) => [name, bounds[name]]))));
const database = fc.constantFrom(...DATABASES);
const reader = fc.constantFrom(...DATABASES, ...INDEXES);
const step = (weight, name, ...args) => ({ weight, arbitrary: fc.tuple(fc.constant(name), ...args) });

const CALLS = [
  ...DATABASES.map((name) => step(name === 'items' ? 40 : 20, 'put', fc.constant(name), key, VALUES[name])),
  step(20, 'delete', reader, key),
  step(1, 'truncate', database),
  step(3, 'deleteRange', database, fc.oneof(fc.record({ prefix: key }), fc.record({ gt: key, lte: key }))),
  step(20, 'scan', reader, range),
  step(6, 'count', reader, range),
  step(10, 'getAll', reader, key),
  step(6, 'join', key, key),
];
const editNote = step(
  20,
  'editNote',
  key,
  fc.nat(3),
  fc.constantFrom('before', 'after', 'current', 'delete'),
  fc.nat(99),
);
const transaction = (weight, ...more) =>
  step(weight, 'transaction', fc.array(fc.oneof(...CALLS, editNote, ...more), { maxLength: 8 }), fc.boolean());
const load = (name) => step(3, 'load', fc.constant(name), fc.array(fc.tuple(key, VALUES[name]), { maxLength: 4 }));
const anyStep = fc.oneof(...CALLS, transaction(20, transaction(20)), ...DATABASES.map(load), step(4, 'snapshot'));

async function openHandles(env, seed) {
  const open = (name, options) => env.database(`${name} ${seed}`, options);
  const local = seed % 2 === 0;
  const vendors = await open('vendors', { sliceBy: local ? (name) => name.length : undefined });
  const items = await open('items', { sliceBy: { before: ';' } });
  const handles = {
    vendors,
    items,
    notes: await open('notes', { duplicates: 'unsorted' }),
    sets: await open('sets', { duplicates: 'sorted', key: 'utf8' }),
    vendor: await items.associate('vendor', (item) => item.vendor, { local }),
    twin: await items.associate('twin', { field: 'twin' }),
    code: await items.associate('code', { field: 'code' }, { unique: true, local }),
    tags: await items.associate('tags', { field: 'tags' }, { multiple: true, local: !local }),
  };
  await vendors.associateForeign(handles.vendor, { onDelete: 'cascade' });
  await items.associateForeign(handles.twin, { onDelete: 'nullify' });
  return handles;
}

const callsOn = (handles, options) => ({
  put: (name, key, value) => handles[name].put(key, value, options),
  delete: (name, key) => handles[name].delete(key, options),
  deleteRange: (name, range) => handles[name].deleteRange({ ...range, ...options }),
  truncate: (name) => handles[name].truncate(options),
  load: async (name, records) => (await handles[name].load(records)).loaded,
  scan: (name, range) => pairsOf(handles[name], { ...range, ...options }),
  count: (name, range) => handles[name].count({ ...range, ...options }),
  getAll: (name, key) => handles[name].getAll(key, options),
  join: async (vendor, tag) =>
    (
      await handles.items
        .join(
          [
            [handles.vendor, vendor],
            [handles.tags, tag],
          ],
          options,
        )
        .toArray()
    ).map(pairOf),
  async editNote(key, steps, edit, value) {
    const cursor = handles.notes.cursor(options);
    if (!(await cursor.seekRange(key))) return undefined;
    for (let i = 0; i < steps; i++) await cursor.next();
    const found = pairOf(await cursor.current());
    await (edit === 'delete' ? cursor.delete() : cursor.put(value, { where: edit }));
    await cursor.close();
    return found;
  },
});

/** The random history of one seed. All seeds share a store, and each has its own databases in it. */
class History {
  #model = new Model();
  #snapshot;
  #handles;

  constructor(seed) {
    this.seed = seed;
  }

  async play(env, leg, length) {
    this.#handles = await openHandles(env, this.seed);
    await this.#compareAll(this.#model, {});
    const steps = fc.sample(anyStep, { seed: this.seed * 100 + leg, numRuns: length, unbiased: true });
    for (const next of [...steps, ['snapshot']]) await this.#take(next, env);
    await this.#snapshot.snapshot.close();
    this.#snapshot = undefined;
    await this.#compareAll(this.#model, {});
  }

  async #take([name, ...args], env, txn) {
    if (name === 'transaction') return this.#transaction(env, (txn ?? env).begin(), ...args);
    if (name === 'snapshot') return this.#renewSnapshot(env);
    const { result, errors } = this.#model.call(name, ...args);
    const answer = await callsOn(this.#handles, { txn })
      [name](...args)
      .catch((error) => error.code ?? error);
    const where = `seed ${this.seed}: ${name} ${JSON.stringify(args).replaceAll(LONG, '…')}`;
    if (errors) expect(errors, where).toContain(answer);
    else expect(answer, where).toEqual(result);
  }

  async #transaction(env, txn, steps, commits) {
    const before = this.#model.copy();
    for (const next of steps) await this.#take(next, env, txn);
    await (commits ? txn.commit() : txn.abort());
    if (!commits) this.#model = before;
  }

  async #renewSnapshot(env) {
    if (this.#snapshot) {
      const { model, snapshot } = this.#snapshot;
      await this.#compareAll(model, { snapshot });
      await snapshot.close();
    }
    this.#snapshot = { model: this.#model.copy(), snapshot: env.snapshot() };
    // On PostgreSQL, a snapshot is taken at its first read, so read once now.
    await this.#handles.items.has('a', { snapshot: this.#snapshot.snapshot });
  }

  async #compareAll(model, options) {
    for (const name of [...DATABASES, ...INDEXES]) {
      expect(await pairsOf(this.#handles[name], options), `seed ${this.seed}: ${name}`).toEqual(model.scan(name, {}));
    }
  }
}

/**
 * Compares random histories with the model. The store is reopened between the legs of a history. That flushes the
 * memtables, so later steps find records both in run files and in memory.
 */
export function modelHistories(backend, { seeds = [1, 2, 3, 4], legs = 3, length = 150 } = {}) {
  describe(`${backend.name}: random histories`, () => {
    test.each(sliceCountsOf(backend))('give the same as a model (slices: %s)', { timeout: 600_000 }, async (slices) => {
      const store = await ownStore(backend, { slices });
      const histories = seeds.map((seed) => new History(seed));
      for (let leg = 0; leg < legs; leg++) {
        if (leg > 0) await store.reopen();
        for (const history of histories) await history.play(store.env, leg, length);
      }
    });
  });
}
