import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FairLocks } from './fair-locks.ts';

const needs = fc.uniqueArray(fc.tuple(fc.nat(3), fc.constantFrom('shared', 'exclusive')), {
  selector: ([resource]) => resource,
  maxLength: 3,
});
const conflict = (a, b) =>
  a.some(([resource, mode]) =>
    b.some(([other, otherMode]) => resource === other && [mode, otherMode].includes('exclusive')),
  );

test('a request is granted exactly when no earlier conflicting one is left', () => {
  const property = fc.property(fc.array(fc.oneof(needs, fc.nat()), { maxLength: 40, size: 'max' }), (steps) => {
    const locks = new FairLocks();
    const open = [];
    for (const step of steps) {
      const holders = open.filter(({ release }) => release);
      if (Array.isArray(step)) {
        const request = { needs: step };
        open.push(request);
        locks.request(step, (release) => Object.assign(request, { release }));
      } else if (holders.length > 0) {
        open.splice(open.indexOf(holders[step % holders.length]), 1)[0].release();
      }
      const mayHold = open.map(
        (request, i) => !open.slice(0, i).some((earlier) => conflict(earlier.needs, request.needs)),
      );
      expect(open.map(({ release }) => release !== undefined)).toEqual(mayHold);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a long queue whose holders release at once does not overflow the stack', () => {
  const locks = new FairLocks();
  const order = [];
  let releaseFirst = () => {};
  locks.request([['key', 'exclusive']], (release) => {
    releaseFirst = release;
  });
  for (let n = 0; n < 100_000; n++) locks.request([['key', 'exclusive']], (release) => release(order.push(n)));
  releaseFirst();
  expect(order).toEqual([...Array(100_000).keys()]);
  expect(locks.isIdle).toBe(true);
});
