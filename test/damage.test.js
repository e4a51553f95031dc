import { describe, expect, test } from 'vitest';
import { runScenario } from './support/child.js';
import { tempHome } from './support/fixture.js';

async function storeThatWas(end) {
  const home = tempHome();
  await runScenario('damage.make', [home, end], { end: end === 'killed' ? 'SIGKILL' : 0 });
  return home;
}

const REFUSED = 'open: DB_VERIFY_BAD';
const FOUND = 'verify, and a read: DB_VERIFY_BAD';
const WHOLE_FILE = [
  'missing',
  'empty',
  'cut in half',
  'cut to a stub',
  'overwritten with noise',
  'overwritten with zeros',
];
const MIX_UPS = ['from another store', 'from another slice'];

const cases = (names, harms, finding) => names.flatMap((name) => harms.map((harm) => [name, harm, finding]));

const casesFor = (end) => [
  ...cases(['slicedb.json'], [...WHOLE_FILE, 'from another store', 'changed in its slice count'], REFUSED),
  ...cases(['slice-1'], ['missing', ...MIX_UPS, 'from an earlier day'], REFUSED),
  ...cases(['slice-1/data.mdb', 'slice-1/log-0', 'slice-1/log-1'], [...WHOLE_FILE, ...MIX_UPS], REFUSED),
  ...cases(['slice-1/data.mdb'], ['from an earlier day'], REFUSED),
  ...cases(['slice-1/data.mdb'], ['changed in a value', 'changed in a long value', 'changed in an index entry'], FOUND),
  ...cases(['slicedb.lock', 'slice-1/data.mdb-lock'], ['missing', 'empty', 'overwritten with noise'], 'unharmed'),
  ...(end === 'killed' ? cases(['slice-1/log-0'], ['changed in an early round', 'from an earlier day'], REFUSED) : []),
];

describe.each(['closed', 'killed'])('in a store that was %s', (end) => {
  test('damage to any file is refused or reported, and no read is wrong', async () => {
    const [home, other] = await Promise.all([storeThatWas(end), storeThatWas(end)]);
    const all = casesFor(end);
    // An opening for writing runs the same checks in threads, which take long to start.
    const some = all.filter(
      ([name, harm]) => harm.startsWith('changed in a') || (name.includes('data') && harm === 'empty'),
    );
    for (const [chosen, readOnly] of [
      [all, true],
      [some, false],
    ]) {
      const expected = Object.fromEntries(chosen.map(([name, harm, finding]) => [`${name} ${harm}`, finding]));
      expect.soft(await runScenario('damage.harmFiles', [home, other, chosen, { readOnly }])).toEqual(expected);
    }
  });
});

test('verify finds damage to any page that is in use, and never crashes', async () => {
  const counts = await runScenario('damage.harmPages', [await storeThatWas('closed'), { seed: 1, write: false }]);
  expect(Object.keys(counts).sort()).toEqual([REFUSED, 'unharmed', 'verify']);
});
