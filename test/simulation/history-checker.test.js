// Tests the history checker itself. It must reject each kind of invalid history, and accept unusual valid ones.
import { expect, test } from 'vitest';
import { checkHistory } from './workload/history-checker.js';

const holding = (...rows) => ({ state: { notes: { rows, indexes: {} } }, slices: 1 });
const put = (key, value) => ({ kind: 'put', db: 'notes', key, value });
const get = (key) => ({ kind: 'get', db: 'notes', key });
const begin = (id, steps, results = steps.map(() => null)) => [
  { id, mode: 'transaction', steps },
  { id, results },
];
const end = (id, outcome = 'acknowledged') => ({ id, outcome });
const checking = (history, found, allowPrefix) => () => checkHistory(holding(), history.flat(), found, allowPrefix);

test('an acknowledged commit must be present, and a refused commit must be absent', () => {
  const commit = begin(0, [put('a', 1)]);
  expect(checking([commit, end(0)], holding(['a', 1]))).not.toThrow();
  expect(checking([commit, end(0)], holding())).toThrow('The recovered store');
  expect(checking([commit, end(0, 'refused')], holding(['a', 1]))).toThrow('The recovered store');
});

test('an interrupted commit is applied completely or not at all', () => {
  const history = [begin(0, [put('a', 1), put('b', 1)])];
  expect(checking(history, holding())).not.toThrow();
  expect(checking(history, holding(['a', 1], ['b', 1]))).not.toThrow();
  expect(checking(history, holding(['a', 1]))).toThrow('The recovered store');
});

test('when unsynced commits may be lost, the surviving commits must be a prefix', () => {
  const history = [begin(0, [put('a', 1)]), end(0), begin(1, [put('b', 1)]), end(1)];
  expect(checking(history, holding(['a', 1]), true)).not.toThrow();
  expect(checking(history, holding(['b', 1]), true)).toThrow('The recovered store');
});

test('only concurrent commits may be reordered', () => {
  const [first, second] = [begin(0, [put('a', 1)]), begin(1, [put('a', 2)])];
  expect(checking([first, second, end(0), end(1)], holding(['a', 1]))).not.toThrow();
  expect(checking([first, end(0), second, end(1)], holding(['a', 1]))).toThrow('The recovered store');
});

test('finds that an interrupted call committed, even among many slow concurrent writes', () => {
  const remove = (key) => ({ kind: 'delete', db: 'notes', key });
  const others = Array.from({ length: 30 }, (_, i) => 10 + i);
  const history = [
    [...begin(0, [put('a', 1)]), end(0)],
    begin(1, [remove('a')], [true]),
    begin(2, [remove('a'), put('b', 1)], [true, null]),
    [...begin(3, [get('a')], [[]]), end(3)],
    ...others.map((id) => begin(id, [put(`k${id}`, 1)])),
    others.map((id) => end(id)),
    [...begin(4, [get('b'), put('a', 2)], [[], null]), end(4), end(2)],
  ];
  expect(checking(history, holding(['b', 1], ...others.map((id) => [`k${id}`, 1])))).not.toThrow();
});

test('an idempotent create may take effect after a concurrent removal', () => {
  const [create, remove] = ['create', 'remove'].map((kind) => [{ kind, db: 'notes' }]);
  const history = [begin(0, create), begin(1, remove), end(1), begin(2, remove), { ...end(0), near: 0 }, end(2)];
  expect(checking(history, { state: {}, slices: 1 })).not.toThrow();
});

test('write skew has no serial order', () => {
  const skewed = [begin(0, [get('b'), put('a', 1)], [[], null]), begin(1, [get('a'), put('b', 1)], [[], null])];
  expect(checking([...skewed, end(0), end(1)], holding(['a', 1], ['b', 1]))).toThrow('No serial order');
});

test('autocommit writes keep their order within a database, and across a foreign key', () => {
  const call = (id, db, key, value) => ({ id, mode: 'autocommit', steps: [{ kind: 'put', db, key, value }] });
  const done = (id, result = null) => [{ id, results: [result] }, end(id)];
  const twice = [call(0, 'notes', 'a', 1), call(1, 'notes', 'a', 2), done(1), done(0)];
  expect(checking(twice, holding(['a', 2]))).not.toThrow();
  expect(checking(twice, holding(['a', 1]))).toThrow('The recovered store');

  const item = { vendor: 'v', sku: null, code: null, labels: [] };
  const store = (vendors, items, indexes) => ({
    state: { vendors: { rows: vendors, indexes: {} }, items: { rows: items, indexes } },
    slices: 1,
  });
  const calls = [call(0, 'items', 'i', item), call(1, 'vendors', 'v', {})];
  const check = (indexes, history, items) => () =>
    checkHistory(store([], [], indexes), history.flat(), store([['v', {}]], items, indexes));
  expect(check({ vendor: 'abort' }, [calls, done(1), done(0)], [['i', item]])).toThrow('No serial order');
  expect(check({}, [calls, done(1), done(0)], [['i', item]])).not.toThrow();
});

test('a power cut may lose neither a synced commit nor any commit before it', () => {
  const [start, results] = begin(1, [put('b', 1)]);
  const synced = [{ ...start, isSynced: true }, results];
  const history = [begin(0, [put('a', 1)]), end(0), synced, end(1), begin(2, [put('c', 1)]), end(2)];
  expect(checking(history, holding(['a', 1], ['b', 1]), true)).not.toThrow();
  expect(checking(history, holding(['a', 1]), true)).toThrow('The recovered store');
});

test('a read marked isAhead may see an interrupted commit early, but must see every acknowledged commit', () => {
  const read = (id, values, isAhead) => [
    { id, mode: 'standalone', steps: [get('a')], isAhead },
    { id, results: [values] },
    end(id),
  ];
  const [commit, found] = [begin(0, [put('a', 1)]), holding(['a', 1])];
  expect(checking([commit, read(1, [1], true), read(2, [])], found)).not.toThrow();
  expect(checking([commit, read(1, [1], false), read(2, [])], found)).toThrow('No serial order');
  expect(checking([commit, end(0), read(1, [], true)], found)).toThrow('No serial order');
});
