import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomNumbers } from '../entries.test-support.ts';
import { DEFAULT_STORAGE_TUNING, type Run, totalOf } from '../runs/run.ts';
import { chooseRuns, deadBytes, hasTooMuchDead, isUrgent } from './policy.ts';

const MAX_RUNS = 8;

const runOfSize = (size: number): Run => ({ id: 0, group: 0, files: [{ size, content: size }] }) as Run;

test('chooses two or more neighbours, and always some among too many runs', () => {
  const sizes = fc.double({ min: 0, max: 40, noNaN: true }).map((power) => Math.round(2 ** power));
  const property = fc.property(fc.array(sizes.map(runOfSize), { maxLength: 30, size: 'max' }), (runs) => {
    const places = chooseRuns(runs)?.map((run) => runs.indexOf(run));
    if (!places) return runs.length <= MAX_RUNS;
    return places.length >= 2 && places.every((place, i) => place >= 0 && place === places[0] + i);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

const LENGTH = 4000;
const random = randomNumbers(2);

test.each<[string, (iteration: number) => number]>([
  ['even', () => 1000],
  ['uneven', () => 1 + random(2000)],
  ['of any magnitude', () => 2 ** random(20)],
  ['small, with a rare large one', (iteration) => (iteration % 500 === 0 ? 1e6 : 100)],
  ['small and large in turn', (iteration) => (iteration % 2 === 0 ? 1e6 : 1)],
  ['growing', (iteration) => 1.005 ** iteration],
  ['shrinking', (iteration) => 1.005 ** (LENGTH - iteration)],
  ['shrinking steeply, again and again', (iteration) => 3 ** (12 - (iteration % 12))],
])('keeps runs few and rewrites logarithmic, when new runs are %s', (_, sizeAt) => {
  const runs: Run[] = [];
  let rewritten = 0;
  let most = 0;
  for (let iteration = 0; iteration < LENGTH; iteration++) {
    runs.unshift(runOfSize(Math.ceil(sizeAt(iteration))));
    for (let chosen = chooseRuns(runs); chosen; chosen = chooseRuns(runs)) {
      rewritten += totalOf(chosen, 'size');
      runs.splice(runs.indexOf(chosen[0]), chosen.length, runOfSize(totalOf(chosen, 'size')));
    }
    most = Math.max(most, runs.length);
  }
  expect(most).toBeLessThanOrEqual(MAX_RUNS);
  expect(rewritten / totalOf(runs, 'size')).toBeLessThan(Math.log2(LENGTH));
});

test('compacts dead bytes before they stall flushes', () => {
  const property = fc.property(fc.nat(2 ** 30), fc.nat(2 ** 30), (bytes, dead) => {
    const tree = { records: 1, bytes, runs: [runOfSize(bytes + dead)] };
    const isWanted = hasTooMuchDead(tree, DEFAULT_STORAGE_TUNING);
    expect(deadBytes(tree)).toBe(dead);
    if (dead <= bytes / 2) expect(isWanted).toBe(false);
    if (dead > bytes + 4096 || isUrgent(tree, DEFAULT_STORAGE_TUNING)) expect(isWanted).toBe(true);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
