// Tests serializability. It runs random transactions concurrently, and then searches for a serial order in which a
// model produces the same results.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pairsOf } from './records.js';
import { family, putAll, sharedStore } from './stores.js';

const parent = fc.constantFrom('p', 'q');
const child = fc.integer({ min: 0, max: 3 });
const call = fc.oneof(
  fc.tuple(fc.constantFrom('get', 'delete', 'range'), child),
  fc.tuple(fc.constantFrom('childrenOf', 'hasParent', 'putParent', 'deleteParent'), parent),
  fc.tuple(fc.constant('put'), child, parent, fc.nat(999)),
);
const work = fc.record({
  calls: fc.array(fc.record({ call, pause: fc.nat(2) }), { minLength: 1, maxLength: 4 }),
  retried: fc.boolean(),
});

const START = {
  parents: ['p', 'q'],
  children: [
    [0, { parent: 'p' }],
    [2, { parent: 'q' }],
  ],
};

const inOrder = (children) => [...children].sort(([a], [b]) => a - b);

const onModel = ({ parents, children }) => ({
  get: (key) => children.get(key),
  delete: (key) => children.delete(key),
  range: (gte) => inOrder(children).filter(([key]) => key >= gte && key < gte + 2),
  childrenOf: (key) => inOrder(children).flatMap(([, value]) => (value.parent === key ? [value] : [])),
  hasParent: (key) => parents.has(key),
  putParent: (key) => void parents.add(key),
  deleteParent(key) {
    for (const [childKey, value] of children) if (value.parent === key) children.delete(childKey);
    return parents.delete(key);
  },
  put: (key, parent, n) => (parents.has(parent) ? void children.set(key, { parent, n }) : 'DB_FOREIGN_CONFLICT'),
});

const onStore = ({ parents, children, byParent }, txn) => ({
  get: (key) => children.get(key, { txn }),
  delete: (key) => children.delete(key, { txn }),
  range: (gte) => pairsOf(children, { gte, lt: gte + 2, txn }),
  childrenOf: (key) => byParent.getAll(key, { txn }),
  hasParent: (key) => parents.has(key, { txn }),
  putParent: (key) => parents.put(key, {}, { txn }),
  deleteParent: (key) => parents.delete(key, { txn }),
  put: (key, parent, n) => children.put(key, { parent, n }, { txn }).catch(codeIf('DB_FOREIGN_CONFLICT')),
});

const codeIf = (code) => (error) => (error.code === code ? code : Promise.reject(error));

/** Runs the transactions concurrently. Returns the results and the start and end times of those that committed. */
async function runTogether(env, databases, works) {
  let clock = 0;
  const executions = works.map(async ({ calls, retried }, i) => {
    for (let ticks = i * calls[0].pause; ticks > 0; ticks--) await new Promise(setImmediate);
    const began = clock++;
    const perform = async (txn) => {
      const results = [];
      for (const { call, pause } of calls) {
        results.push(await onStore(databases, txn)[call[0]](...call.slice(1)));
        for (let ticks = pause; ticks > 0; ticks--) await new Promise(setImmediate);
      }
      return results;
    };
    // A single call runs as an autocommit call, because those reach their commit by a different code path.
    const running = calls.length === 1 ? perform() : env.transaction(perform, retried ? {} : { retries: 0 });
    const results = await running.catch(codeIf('DB_LOCK_DEADLOCK'));
    if (retried || calls.length === 1) expect(results).not.toBe('DB_LOCK_DEADLOCK');
    return { calls, results, began, ended: clock++ };
  });
  return (await Promise.all(executions)).filter(({ results }) => Array.isArray(results));
}

const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/**
 * Returns whether some serial order of the transactions produces their results and the `final` state. A transaction
 * must come after every transaction that ended before it began.
 */
function hasSerialOrder(executions, state, final) {
  if (executions.length === 0) return same([[...state.parents].sort(), inOrder(state.children)], final);
  return executions.some((execution) => {
    if (executions.some((other) => other.ended < execution.began)) return false;
    const next = structuredClone(state);
    const results = execution.calls.map(({ call: [name, ...args] }) => onModel(next)[name](...args));
    return (
      same(results, execution.results) &&
      hasSerialOrder(executions.toSpliced(executions.indexOf(execution), 1), next, final)
    );
  });
}

const startState = () => ({ parents: new Set(START.parents), children: new Map(START.children) });

export function serialReplay(backend) {
  describe(`${backend.name}: concurrent histories`, () => {
    const store = sharedStore(backend, { slices: 3 });

    test('the check refuses a history with write skew', () => {
      const skewed = (reads, deletes) => ({
        calls: [{ call: ['get', reads] }, { call: ['delete', deletes] }],
        results: [new Map(START.children).get(reads), true],
        began: 0,
        ended: 1,
      });
      expect(hasSerialOrder([skewed(0, 2)], startState(), [START.parents, [START.children[0]]])).toBe(true);
      expect(hasSerialOrder([skewed(0, 2), skewed(2, 0)], startState(), [START.parents, []])).toBe(false);
    });

    test.each([false, true])('each equals a serial replay (local index: %s)', async (local) => {
      const databases = await family(store, { onDelete: 'cascade' }, [], { local });
      const { parents, children } = databases;
      let conflicts = 0;
      const check = async (works) => {
        await store.env.transaction(async (txn) => {
          for (const key of START.parents) await parents.delete(key, { txn });
          await putAll(
            parents,
            START.parents.map((key) => [key, {}]),
            { txn },
          );
          await putAll(children, START.children, { txn });
        });
        const executions = await runTogether(store.env, databases, works);
        const final = [await parents.keys().toArray(), await pairsOf(children)];
        conflicts += works.length - executions.length;
        expect(hasSerialOrder(executions, startState(), final), JSON.stringify({ executions, final })).toBe(true);
      };
      const histories = fc.array(work, { minLength: 3, maxLength: 6 });
      await fc.assert(fc.asyncProperty(histories, check), { seed: 4, numRuns: backend.embedded ? 300 : 50 });
      expect(conflicts, 'transactions that met a conflict').toBeGreaterThan(0);
    });
  });
}
