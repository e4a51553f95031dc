// Damages each file of a store in turn, and then goes on writing. No read may be wrong, and every database whose own
// records were not hit must stay readable and writable, or be saved whole by `salvage`.
import fs from 'node:fs';
import path from 'node:path';
import { open, salvage } from 'slicedb';
import { expect, test } from 'vitest';
import { flipBit, isReportedLost, listedFiles } from '../support/damaged-stores.js';
import { tempHome } from '../support/fixture.js';
import { noise } from '../support/scenarios/damage.js';
import { errorOf } from '../support/scenarios/report.js';
import { numbers, rowsOf } from '../support/stock.js';
import { copyFiles, digestsOf, filesIn } from '../support/store-files.js';
import { warningsAbout } from '../support/warnings.js';

const NAMES = ['plain', 'indexed', 'numbered'];
const COUNT = 400;
const KEYS = numbers(COUNT + 40, 1);
const recordOf = (name, key, edition) => ({ group: (key + edition) % 7, text: `${name}/${key}/${edition}`.padEnd(60) });

const HARMS = {
  'a bit flipped near the start': (file) => flipBit(file, 9),
  'a bit flipped in the middle': (file, size) => flipBit(file, size >>> 1, 16),
  'a bit flipped near the end': (file, size) => flipBit(file, size - 3),
  'overwritten with noise': (file, size) => fs.writeFileSync(file, noise(size, 1)),
  'cut in half': (file, size) => fs.truncateSync(file, size >>> 1),
  deleted: (file) => fs.rmSync(file),
};

async function openAll(env) {
  const handles = {};
  for (const name of NAMES) handles[name] = await env.database(name, name === 'numbered' ? { type: 'recno' } : {});
  return handles;
}

/** Puts and deletes some keys. Each acknowledged write goes into the model. Returns true if none was refused. */
async function write(db, name, model, edition) {
  const errors = await Promise.all(
    KEYS.filter((key) => key % (edition + 6) < 2).map((key) =>
      errorOf(async () => {
        const value = key % (edition + 6) === 0 ? recordOf(name, key, edition) : undefined;
        await (value ? db.put(key, value) : db.delete(key));
        model.set(key, value);
      }),
    ),
  );
  for (const error of errors.filter(Boolean)) expect(error.code, error.message).toBe('DB_VERIFY_BAD');
  return !errors.some(Boolean);
}

/** Checks each key, a scan and the count against the model. Returns true if no read was refused. */
async function read(db, model) {
  const rows = KEYS.filter((key) => model.get(key)).map((key) => [key, model.get(key)]);
  const reads = [
    ...KEYS.map((key) => () => expect(db.getSync(key)?.text).toBe(model.get(key)?.text)),
    async () => expect(await rowsOf(db)).toEqual(rows),
    async () => expect(await db.count()).toBe(rows.length),
  ];
  const errors = (await Promise.all(reads.map(errorOf))).filter(Boolean);
  for (const error of errors) expect(error.code, error.message).toBe('DB_VERIFY_BAD');
  return errors.length === 0;
}

/** Creates a store whose trees have two runs. A killed one has further commits in its logs. */
async function make(end) {
  const home = tempHome();
  const models = Object.fromEntries(NAMES.map((name) => [name, new Map()]));
  let env = await open(home, { slices: 2 });
  for (const [name, db] of Object.entries(await openAll(env))) {
    if (name === 'indexed') await db.associate('group', { field: 'group' });
    for (const key of numbers(COUNT, 1)) models[name].set(key, recordOf(name, key, 0));
    await db.load(models[name]);
    await write(db, name, models[name], 1);
  }
  await env.close();
  if (end === 'closed') return { home, models };
  env = await open(home);
  for (const [name, db] of Object.entries(await openAll(env))) await write(db, name, models[name], 2);
  // Damage to the last commit of a log looks like a torn write, so the last ones must not matter.
  const marks = await env.database('marks');
  for (const key of numbers(8)) await marks.put(key, key);
  const killed = tempHome();
  copyFiles(home, killed);
  await env.close();
  return { home: killed, models };
}

/** Writes to every database in two processes, and returns the names of those in which a call was refused. */
async function goOnWriting(home, models) {
  const refused = new Set();
  for (const edition of [3, 4]) {
    let env;
    const error = await errorOf(async () => {
      env = await open(home);
    });
    // A store that has opened with the damage must open again.
    if (error) expect([error.code, edition], error.message).toEqual(['DB_VERIFY_BAD', 3]);
    if (error) return NAMES;
    for (const [name, db] of Object.entries(await openAll(env))) {
      const results = [await write(db, name, models[name], edition), await read(db, models[name])];
      if (results.includes(false)) refused.add(name);
    }
    await env.close();
  }
  return [...refused];
}

/** Salvages the store, checks the copy against the models, and returns the names of the databases that lack records. */
async function checkSalvage(home, models, lostLog) {
  const [into, before] = [`${home}-saved`, digestsOf(home)];
  const { lost, incomplete } = await salvage(home, into);
  expect(digestsOf(home)).toEqual(before);
  const env = await open(into);
  const lacking = [];
  for (const [name, db] of Object.entries(await openAll(env))) {
    const wrong = KEYS.filter((key) => db.getSync(key)?.text !== models[name].get(key)?.text);
    if (wrong.length > 0) lacking.push(name);
    if (!lostLog) expect(wrong.filter((key) => db.getSync(key) || !isReportedLost(lost, name, key))).toEqual([]);
  }
  expect([await env.verify(), (await env.stat()).databases[0].indexes.length]).toEqual([{ ok: true, problems: [] }, 1]);
  if (lacking.length > 0) expect(incomplete).toBe(true);
  await env.close();
  fs.rmSync(into, { recursive: true });
  return lacking;
}

test.each(['closed', 'killed'])(
  'in a store that was %s, damage stays with the data that it hit',
  async (end) => {
    const template = await make(end);
    const home = tempHome();
    warningsAbout(home);
    const trees = new Map(listedFiles(template.home).map(({ path: file, tree }) => [file, tree]));
    const files = filesIn(template.home).filter((file) => fs.statSync(file).size > 0);
    const seen = new Set();
    for (const original of files) {
      const bytes = fs.readFileSync(original);
      // A run of a database that has only tombstones names nobody, so the first run of its tree is asked.
      const [sibling] = [...trees].findLast(([, tree]) => tree === trees.get(original)) ?? [];
      const hit = NAMES.find((name) => sibling && fs.readFileSync(sibling).includes(`${name}/`));
      const lostLog = path.basename(original).startsWith('log-') && bytes.includes('RND');
      for (const [harm, apply] of Object.entries(HARMS)) {
        const label = `${path.relative(template.home, original)} ${harm}`;
        copyFiles(template.home, home);
        apply(original.replace(template.home, home), bytes.length);
        const models = structuredClone(template.models);
        try {
          const refused = await goOnWriting(home, models);
          const lacking = await checkSalvage(home, models, lostLog);
          if (!lostLog) expect(lacking.filter((name) => name !== hit)).toEqual([]);
          if (hit && refused.length < NAMES.length) expect(refused.filter((name) => name !== hit)).toEqual([]);
          seen.add(
            `${['none', 'one', 'two', 'all'][refused.length]} refused, ${lacking.length ? 'part' : 'all'} saved`,
          );
        } catch (error) {
          throw Object.assign(error, { message: `${label}: ${error.message}` });
        }
        fs.rmSync(home, { recursive: true });
      }
    }
    expect(files.length).toBeGreaterThan(25);
    for (const kind of ['none refused, all', 'one refused, part', 'all refused, all', 'all refused, part'])
      expect(seen).toContain(`${kind} saved`);
  },
  600_000,
);
