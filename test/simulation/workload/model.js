// The reference model of the store, built on immutable values. A state maps each database's name to a table. A table is
// { rows, indexes }: `rows` holds sorted [key, value] pairs, and `indexes` maps each index's name to the `onDelete`
// rule of its foreign key, or to null.
import { appendMarkerKey, SCHEMA } from './schema.js';

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const withRows = (state, db, rows) => ({ ...state, [db]: { ...state[db], rows } });
const withIndexes = (state, db, indexes) => ({ ...state, [db]: { ...state[db], indexes } });
const without = (object, name) => Object.fromEntries(Object.entries(object).filter(([other]) => other !== name));
const hasKey = (table, key) => table.rows.some((row) => row[0] === key);

function keysOf(db, index, value) {
  const key = value[SCHEMA[db].indexes[index].field];
  return Array.isArray(key) ? [...new Set(key)] : key === null ? [] : [key];
}

/** Returns an index's [key, primary key] pairs, computed from the rows. */
export function rebuildIndex(db, index, rows) {
  const entries = rows.flatMap(([key, value]) => keysOf(db, index, value).map((indexKey) => [indexKey, key]));
  return entries.sort((a, b) => compare(a[0], b[0]));
}

/** Returns an error code for each unique or foreign key constraint that a database violates. */
export function brokenRules(state, db) {
  const codes = [];
  for (const [index, rule] of Object.entries(state[db].indexes)) {
    const { field, options, parent } = SCHEMA[db].indexes[index];
    if (!rule && !options?.unique) continue;
    const keys = state[db].rows.map((row) => row[1][field]).filter((key) => key !== null);
    if (options?.unique && new Set(keys).size < keys.length) codes.push('DB_KEYEXIST');
    if (rule && !keys.every((key) => hasKey(state[parent], key))) codes.push('DB_FOREIGN_CONFLICT');
  }
  return codes;
}

function insert(state, db, added) {
  const { duplicates } = SCHEMA[db].options;
  const order = (a, b) => compare(a[0], b[0]) || (duplicates === 'sorted' ? compare(a[1], b[1]) : 0);
  const rows = [...state[db].rows, ...added].sort(order);
  const lastOfEquals = (row, i) => i + 1 === rows.length || order(row, rows[i + 1]) !== 0;
  return withRows(state, db, duplicates === 'unsorted' ? rows : rows.filter(lastOfEquals));
}

/** Applies the foreign key rule `wanted` ('cascade' or 'nullify') until no orphan under that rule is left. */
function followRules(state, wanted) {
  for (const [db, { rows, indexes }] of Object.entries(state)) {
    for (const index in indexes) {
      if (indexes[index] !== wanted) continue;
      const { field, parent } = SCHEMA[db].indexes[index];
      const isOrphan = ([, value]) => value[field] !== null && !hasKey(state[parent], value[field]);
      if (!rows.some(isOrphan)) continue;
      const nullified = (row) => (isOrphan(row) ? [row[0], { ...row[1], [field]: null }] : row);
      const left = wanted === 'cascade' ? rows.filter((row) => !isOrphan(row)) : rows.map(nullified);
      return followRules(withRows(state, db, left), wanted);
    }
  }
  return state;
}

function checked(state, databases, result = null) {
  const refusals = databases.flatMap((db) => brokenRules(state, db));
  return refusals.length > 0 ? { refusals } : { state, result };
}

const withRule = (state, db, index, rule) =>
  checked(withIndexes(state, db, { ...state[db].indexes, [index]: rule }), [db]);

function keepOnly(state, db, rows, result) {
  if (rows.length === state[db].rows.length) return { state, result };
  const after = followRules(followRules(withRows(state, db, rows), 'cascade'), 'nullify');
  return checked(after, Object.keys(after), result);
}

function insertChecked(state, db, rows, mustBeNew, result) {
  const after = insert(state, db, rows);
  if (mustBeNew && after[db].rows.length < state[db].rows.length + rows.length) return { refusals: ['DB_KEYEXIST'] };
  return checked(after, [db], result);
}

function incremented(state, { db, key, stamp }, resultOf) {
  const old = state[db].rows.find((row) => row[0] === key)?.[1];
  return { state: insert(state, db, [[key, { stamp, count: (old?.count ?? 0) + 1 }]]), result: resultOf(old) };
}

/**
 * The model of each step. Each returns { state, result }, or { refusals } with the error codes that the store may give.
 */
const STEPS = {
  get: (state, { db, key }) => ({ state, result: state[db].rows.filter((row) => row[0] === key).map((row) => row[1]) }),
  count: (state, { db }) => ({ state, result: state[db].rows.length }),
  scan: (state, { db }) => ({ state, result: state[db].rows }),
  scanIndex: (state, { db, index }) => ({ state, result: rebuildIndex(db, index, state[db].rows) }),
  put: (state, { db, key, value }) => insertChecked(state, db, [[key, value]], SCHEMA[db].options.duplicates),
  load: (state, { db, rows, onDuplicate }) => insertChecked(state, db, rows, onDuplicate === 'error', rows.length),
  delete(state, { db, key }) {
    const rows = state[db].rows.filter((row) => row[0] !== key);
    return keepOnly(state, db, rows, rows.length < state[db].rows.length);
  },
  deleteRange(state, { db, gte, lte }) {
    const rows = state[db].rows.filter(([key]) => key < gte || key > lte);
    return keepOnly(state, db, rows, state[db].rows.length - rows.length);
  },
  deleteListed(state, { db, index, key }) {
    const rows = state[db].rows.filter(([, value]) => !keysOf(db, index, value).includes(key));
    return keepOnly(state, db, rows, rows.length < state[db].rows.length);
  },
  increment: (state, step) => incremented(state, step, (old) => (old ? { stamp: old.stamp } : null)),
  update: (state, step) => incremented(state, step, (old) => (old?.count ?? 0) + 1),
  truncate: (state, { db }) => keepOnly(state, db, [], state[db].rows.length),
  consume: (state, { db }) => keepOnly(state, db, state[db].rows.slice(1), state[db].rows[0] ?? null),
  append(state, { db, value }, number) {
    if (hasKey(state[db], number) || hasKey(state.notes, appendMarkerKey(number))) return { refusals: [] };
    return {
      state: insert(insert(state, db, [[number, value]]), 'notes', [[appendMarkerKey(number), value]]),
      result: number,
    };
  },
  create: (state, { db }) => ({
    state: state[db] ? state : { ...state, [db]: { rows: [], indexes: {} } },
    result: null,
  }),
  remove: (state, { db }) => (state[db] ? { state: without(state, db), result: null } : { refusals: ['ENOENT'] }),
  dropIndex(state, { db, index }) {
    const rule = state[db].indexes[index];
    if (rule !== null) return { refusals: [rule ? 'DB_FOREIGN_CONFLICT' : 'ENOENT'] };
    return checked(withIndexes(state, db, without(state[db].indexes, index)), []);
  },
  associate: (state, { db, index }) =>
    index in state[db].indexes ? { state, result: null } : withRule(state, db, index, null),
  setRule(state, { db, index, rule }) {
    const old = state[db].indexes[index];
    const isPossible = rule ? old === null || old === rule : Boolean(old);
    if (!isPossible) return { refusals: [] };
    return old === rule ? { state, result: null } : withRule(state, db, index, rule);
  },
  reslice: (state) => ({ state, result: null }),
  compact: (state) => ({ state, result: null }),
  loadFile: (state, step) => STEPS.load(state, step),
  // The model has no buckets, so it allows any database that has records to refuse a new slice callback.
  setSlicing: (state, { db }, seen) =>
    seen?.refused && state[db].rows.length > 0 ? { refusals: ['DB_SLICE_CORRUPT'] } : { state, result: null },
  backup: (state, _, seen) => (sameState(state, seen) ? { state, result: seen } : { refusals: [] }),
};

/**
 * Returns the state after the steps, or undefined if the steps cannot produce `results` from the state `before`. If
 * `results` is undefined, any results are accepted. A refused step has the result { refused: code }.
 */
export function applySteps(before, steps, results) {
  let state = before;
  for (const [i, step] of steps.entries()) {
    const seen = results?.[i];
    // The step used a handle to a dropped database or index. The session has already checked that this was possible.
    if (seen?.refused === 'EINVAL') continue;
    if (step.db && step.kind !== 'create' && step.kind !== 'remove' && !state[step.db]) return undefined;
    const expected = STEPS[step.kind](state, step, seen);
    const fits = () =>
      expected.refusals?.includes(seen?.refused) ?? JSON.stringify(expected.result) === JSON.stringify(seen);
    if (results && !fits()) return undefined;
    state = expected.state ?? state;
  }
  return state;
}

const texts = new WeakMap();

function textOf(table) {
  if (!texts.has(table)) texts.set(table, JSON.stringify([Object.entries(table.indexes).sort(), table.rows]));
  return texts.get(table);
}

const NAMES = Object.keys(SCHEMA);

export const fingerprint = (state) => NAMES.map((db) => state[db] && textOf(state[db])).join();

export const sameState = (a, b) =>
  NAMES.every((db) => a[db]?.rows.length === b[db]?.rows.length) &&
  NAMES.every((db) => !a[db] || textOf(a[db]) === textOf(b[db]));

export const differences = (a, b) => NAMES.filter((db) => !sameState({ [db]: a[db] }, { [db]: b[db] }));
