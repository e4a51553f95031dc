// The judge itself: it must refuse each kind of wrong history, and accept the odd ones that are right.
import { expect, test } from 'vitest';
import { checkHistory } from './workload/history.js';

const holding = (...rows) => ({ state: { notes: { rows, indexes: {} } }, slices: 1 });
const put = (key, value) => ({ kind: 'put', db: 'notes', key, value });
const get = (key) => ({ kind: 'get', db: 'notes', key });
const begin = (id, steps, results = steps.map(() => null)) => [
  { id, mode: 'transaction', steps },
  { id, results },
];
const end = (id, outcome = 'acknowledged') => ({ id, outcome });
const judge = (journal, found, prefixWillDo) => () => checkHistory(holding(), journal.flat(), found, prefixWillDo);

test('an acknowledged commit must be there, and a refused one must not', () => {
  const commit = begin(0, [put('a', 1)]);
  expect(judge([commit, end(0)], holding(['a', 1]))).not.toThrow();
  expect(judge([commit, end(0)], holding())).toThrow('The recovered store');
  expect(judge([commit, end(0, 'refused')], holding(['a', 1]))).toThrow('The recovered store');
});

test('a commit that was cut off is whole or absent', () => {
  const journal = [begin(0, [put('a', 1), put('b', 1)])];
  expect(judge(journal, holding())).not.toThrow();
  expect(judge(journal, holding(['a', 1], ['b', 1]))).not.toThrow();
  expect(judge(journal, holding(['a', 1]))).toThrow('The recovered store');
});

test('where the newest commits may be lost, no older one may', () => {
  const journal = [begin(0, [put('a', 1)]), end(0), begin(1, [put('b', 1)]), end(1)];
  expect(judge(journal, holding(['a', 1]), true)).not.toThrow();
  expect(judge(journal, holding(['b', 1]), true)).toThrow('The recovered store');
});

test('only commits that overlap may swap places', () => {
  const [first, second] = [begin(0, [put('a', 1)]), begin(1, [put('a', 2)])];
  expect(judge([first, second, end(0), end(1)], holding(['a', 1]))).not.toThrow();
  expect(judge([first, end(0), second, end(1)], holding(['a', 1]))).toThrow('The recovered store');
});

test('finds that a call which was cut off committed, where writes that wait long would also explain it', () => {
  const remove = (key) => ({ kind: 'delete', db: 'notes', key });
  const others = Array.from({ length: 30 }, (_, i) => 10 + i);
  const journal = [
    [...begin(0, [put('a', 1)]), end(0)],
    begin(1, [remove('a')], [true]),
    begin(2, [remove('a'), put('b', 1)], [true, null]),
    [...begin(3, [get('a')], [[]]), end(3)],
    ...others.map((id) => begin(id, [put(`k${id}`, 1)])),
    others.map((id) => end(id)),
    [...begin(4, [get('b'), put('a', 2)], [[], null]), end(4), end(2)],
  ];
  expect(judge(journal, holding(['b', 1], ...others.map((id) => [`k${id}`, 1])))).not.toThrow();
});

test('a call that makes a database unless it is there may have made it again', () => {
  const [create, remove] = ['create', 'remove'].map((kind) => [{ kind, db: 'notes' }]);
  const journal = [begin(0, create), begin(1, remove), end(1), begin(2, remove), { ...end(0), near: 0 }, end(2)];
  expect(judge(journal, { state: {}, slices: 1 })).not.toThrow();
});

test('write skew has no serial order', () => {
  const skewed = [begin(0, [get('b'), put('a', 1)], [[], null]), begin(1, [get('a'), put('b', 1)], [[], null])];
  expect(judge([...skewed, end(0), end(1)], holding(['a', 1], ['b', 1]))).toThrow('No serial order');
});

test('writes without a transaction keep their order within a database, and between linked ones', () => {
  const call = (id, db, key, value) => ({ id, mode: 'call', steps: [{ kind: 'put', db, key, value }] });
  const done = (id, result = null) => [{ id, results: [result] }, end(id)];
  const twice = [call(0, 'notes', 'a', 1), call(1, 'notes', 'a', 2), done(1), done(0)];
  expect(judge(twice, holding(['a', 2]))).not.toThrow();
  expect(judge(twice, holding(['a', 1]))).toThrow('The recovered store');

  const item = { vendor: 'v', sku: null, code: null, labels: [] };
  const store = (vendors, items, indexes) => ({
    state: { vendors: { rows: vendors, indexes: {} }, items: { rows: items, indexes } },
    slices: 1,
  });
  const calls = [call(0, 'items', 'i', item), call(1, 'vendors', 'v', {})];
  const check = (indexes, journal, items) => () =>
    checkHistory(store([], [], indexes), journal.flat(), store([['v', {}]], items, indexes));
  expect(check({ vendor: 'abort' }, [calls, done(1), done(0)], [['i', item]])).toThrow('No serial order');
  expect(check({}, [calls, done(1), done(0)], [['i', item]])).not.toThrow();
});

test('a power cut may take back no commit of an opening that syncs, nor any before it', () => {
  const [start, results] = begin(1, [put('b', 1)]);
  const synced = [{ ...start, isSynced: true }, results];
  const journal = [begin(0, [put('a', 1)]), end(0), synced, end(1), begin(2, [put('c', 1)]), end(2)];
  expect(judge(journal, holding(['a', 1], ['b', 1]), true)).not.toThrow();
  expect(judge(journal, holding(['a', 1]), true)).toThrow('The recovered store');
});

test('a read that is ahead may show a cut-off commit early, but may miss no acknowledged one', () => {
  const read = (id, values, isAhead) => [
    { id, mode: 'job', steps: [get('a')], isAhead },
    { id, results: [values] },
    end(id),
  ];
  const [commit, found] = [begin(0, [put('a', 1)]), holding(['a', 1])];
  expect(judge([commit, read(1, [1], true), read(2, [])], found)).not.toThrow();
  expect(judge([commit, read(1, [1], false), read(2, [])], found)).toThrow('No serial order');
  expect(judge([commit, end(0), read(1, [], true)], found)).toThrow('No serial order');
});
