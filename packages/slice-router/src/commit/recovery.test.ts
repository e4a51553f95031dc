import { expect, it } from 'vitest';
import { decide } from './recovery.ts';

const start = { epoch: 4, round: 10, shares: [6, 7] };
const logged = (round, participants, durableRound = 10) => ({ round, participants, durableRound });
const outcome = (a, b, checkpoints = [start, start]) =>
  decide(
    [a, b].map((rounds, slice) => ({ checkpoint: checkpoints[slice], rounds, trees: [] })),
    ['a', 'b'],
  );
const damage = (where) => expect.objectContaining({ code: 'DB_VERIFY_BAD', message: expect.stringContaining(where) });

it('keeps the rounds that every participant logged, in a new epoch', () => {
  expect(outcome([logged(11, [0, 1])], [logged(11, [0, 1]), logged(12, [1])])).toEqual({
    epoch: 5,
    round: 12,
    shares: [7, 9],
  });
});

it('voids an incomplete round and all after it', () => {
  expect(outcome([logged(11, [0, 1]), logged(12, [0])], [])).toEqual({ ...start, epoch: 5 });
  expect(outcome([logged(12, [0])], [])).toEqual({ ...start, epoch: 5 });
});

it("takes one slice's checkpoint as the vote of that slice", () => {
  const ahead = { epoch: 5, round: 11, shares: [7, 8] };
  expect(outcome([], [logged(11, [0, 1])], [ahead, start])).toEqual({ ...ahead, epoch: 6 });
  expect(() => outcome([], [], [ahead, start])).toThrow(damage('b is damaged'));
});

it('tells damage from a torn tail by what later records say was synced', () => {
  expect(() => outcome([logged(11, [0, 1]), logged(12, [0], 11)], [])).toThrow(damage('The log of b'));
  expect(() => outcome([logged(12, [0], 11)], [])).toThrow(damage('round 11'));
});
