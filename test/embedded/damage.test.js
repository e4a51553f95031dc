import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runScenario } from '../support/child.js';
import { tempHome } from '../support/fixture.js';
import { runProgram } from '../support/programs.js';
import { largestRunFile } from '../support/store-files.js';

async function storeThatWas(end) {
  const home = tempHome();
  await runScenario('damage.make', [home, end], { end: end === 'killed' ? 'SIGKILL' : 0 });
  return home;
}

// Each finding says which steps report the damage, with which code, and which file or slice their messages name.
const refusedNaming = (name) => ({ open: [`DB_VERIFY_BAD in ${name}`] });
const REFUSED = refusedNaming('the file');
const SLICE_REFUSED = refusedNaming('slice-1');
const FOUND = { verify: ['the file'], reads: ['DB_VERIFY_BAD in the file'] };
const UNHARMED = {};

const WRONG_SIZE = ['missing', 'empty', 'cut in half', 'cut to a stub'];
const OVERWRITTEN = ['overwritten with noise', 'overwritten with zeros'];
const WHOLE_FILE = [...WRONG_SIZE, ...OVERWRITTEN];
const MIX_UPS = ['from another store', 'from another slice'];

const cases = (names, harms, finding) => names.flatMap((name) => harms.map((harm) => [name, harm, finding]));

const casesFor = (end) => [
  ...cases(['slicedb.json'], [...WHOLE_FILE, 'changed in its slice count'], REFUSED),
  // This manifest is valid in itself, so the error names the first slice that disagrees with it.
  ...cases(['slicedb.json'], ['from another store'], refusedNaming('slice-0')),
  ...cases(['slice-1'], ['missing'], refusedNaming('slice-1/runs')),
  ...cases(['slice-1'], [...MIX_UPS, 'from an earlier copy'], REFUSED),
  ...cases(['slice-1/runs'], WHOLE_FILE, REFUSED),
  ...cases(['slice-1/runs'], [...MIX_UPS, 'from an earlier copy'], SLICE_REFUSED),
  ...cases(['slice-1/log-0', 'slice-1/log-1'], [...WHOLE_FILE, ...MIX_UPS], REFUSED),
  ...cases(['slice-1/*.run'], [...WRONG_SIZE, 'from another slice'], REFUSED),
  ...cases(['slice-1/*.run'], OVERWRITTEN, FOUND),
  ...cases(['slice-1/*.run'], ['changed in a value', 'changed in a long value', 'changed in an index entry'], FOUND),
  ...cases(['slicedb.lock'], ['missing', 'empty', 'overwritten with noise'], UNHARMED),
  ...cases(
    end === 'killed' ? ['slice-1/log-0'] : [],
    ['changed in an early commit', 'from an earlier copy'],
    SLICE_REFUSED,
  ),
];

describe.each(['closed', 'killed'])('in a store that was %s', (end) => {
  test('damage to any file is reported with the name of the file or its slice, and no read is wrong', async () => {
    const [home, other] = await Promise.all([storeThatWas(end), storeThatWas(end)]);
    const all = casesFor(end);
    const expected = Object.fromEntries(all.map(([name, harm, finding]) => [`${name} ${harm}`, finding]));
    for (const readOnly of [true, false]) {
      expect(await runScenario('damage.harmFiles', [home, other, all, { readOnly }])).toEqual(expected);
    }
  });
});

test('a damaged block stops a backup and a reslice, and `slicedb verify` exits with 1', async () => {
  const home = await storeThatWas('closed');
  expect(await runScenario('damage.blankRecords', [home])).toEqual(['DB_VERIFY_BAD', 'DB_VERIFY_BAD']);
  expect([`${home}-copy`, `${home}/slice-1`].map(fs.existsSync)).toEqual([false, true]);

  const verify = () => runProgram('dist/cli.js', ['verify', home]);
  expect(await verify()).toMatchObject({ code: 1, stdout: expect.stringMatching(/slice-1.\d+\.run is damaged/) });
  fs.truncateSync(largestRunFile(`${home}/slice-0`), 10_000);
  expect(await verify()).toMatchObject({ code: 1, stderr: expect.stringMatching(/slice-0.*is damaged/) });
});
