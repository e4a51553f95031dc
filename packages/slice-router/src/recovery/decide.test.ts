import { expect, it } from 'vitest';
import { decide } from './decide.ts';

const start = { epoch: 4, group: 10, groupCounts: [6, 7] };
const logged = (group, participants, durableGroup = 10) => ({ group, participants, durableGroup });
const outcome = (a, b, flushes = [start, start]) =>
  decide(
    [a, b].map((groups, slice) => ({ flushed: flushes[slice], groups, trees: [] })),
    ['a', 'b'],
  );
const damage = (where) => expect.objectContaining({ code: 'DB_VERIFY_BAD', message: expect.stringContaining(where) });

it('keeps the commit groups that every participant logged, in a new epoch', () => {
  expect(outcome([logged(11, [0, 1])], [logged(11, [0, 1]), logged(12, [1])])).toEqual({
    epoch: 5,
    group: 12,
    groupCounts: [7, 9],
  });
});

it('discards an incomplete commit group and all after it', () => {
  expect(outcome([logged(11, [0, 1]), logged(12, [0])], [])).toEqual({ ...start, epoch: 5 });
  expect(outcome([logged(12, [0])], [])).toEqual({ ...start, epoch: 5 });
});

it("counts a slice's flush of a group as its vote for it", () => {
  const ahead = { epoch: 5, group: 11, groupCounts: [7, 8] };
  expect(outcome([], [logged(11, [0, 1])], [ahead, start])).toEqual({ ...ahead, epoch: 6 });
  expect(() => outcome([], [], [ahead, start])).toThrow(damage('b is damaged'));
});

it('tells damage from a torn tail by what later records say was synced', () => {
  expect(() => outcome([logged(11, [0, 1]), logged(12, [0], 11)], [])).toThrow(damage('The log of b'));
  expect(() => outcome([logged(12, [0], 11)], [])).toThrow(damage('commit group 11'));
});
