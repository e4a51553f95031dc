import fc from 'fast-check';
import { expect, it } from 'vitest';
import { loadedPosition, positionBetween } from './position.ts';

it('finds a position between any two, and sorts a load after all earlier positions', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(), fc.constant('load')), { maxLength: 200, size: 'max' }), (steps) => {
      const positions = [];
      let generation = 0;
      for (const step of steps) {
        if (step === 'load') {
          generation++;
          positions.push(loadedPosition(generation, 1), loadedPosition(generation, 2));
          continue;
        }
        const at = step % (positions.length + 1);
        positions.splice(at, 0, positionBetween(positions[at - 1], positions[at], generation));
      }
      expect(positions).toEqual([...new Set(positions)].sort());
      expect(positions.every((position) => position < loadedPosition(generation + 1, 1))).toBe(true);
    }),
    { seed: 21, numRuns: 300 },
  );
});

it.each(['after', 'before'])('keeps positions short when each insert goes %s the previous one', (where) => {
  const pair = [loadedPosition(1, 1), loadedPosition(1, 2)];
  const moving = where === 'after' ? 0 : 1;
  for (let i = 0; i < 5000; i++) pair[moving] = positionBetween(pair[0], pair[1], 1);
  expect(pair[0] < pair[1]).toBe(true);
  expect(pair[moving].length).toBeLessThanOrEqual(18);
});
