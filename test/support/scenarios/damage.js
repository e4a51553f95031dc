// Damages copies of a store and reports how each is taken. It has a process of its own, as a miss may be a crash.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { assertRows, createStock, item, itemRows, numbers, openStock, rowsOf } from '../stock.js';
import { copyFiles, largestRunFile, runFilesIn } from '../store-files.js';
import { dieNow, outcomeOf, report } from './report.js';

/** Some values are longer than a block. */
const LOADED = numbers(400).map((n) => [n, item(n, n % 100 === 7 ? 9000 : 40)]);
const LOGGED = itemRows(30, 400);
const ROWS = [...LOADED, ...LOGGED];

export const noise = (length, seed) => createHash('shake128', { outputLength: length }).update(String(seed)).digest();

/** Leaves a copy from before the last rounds beside the store. If it is killed, those rounds are in the logs alone. */
export async function make(home, end) {
  await (await createStock(await open(home, { slices: 2 }), LOADED)).env.close();
  fs.cpSync(home, `${home}-earlier`, { recursive: true });
  const { env, items } = await openStock(await open(home));
  for (const row of LOGGED) await items.put(...row);
  if (end === 'killed') dieNow();
  await env.close();
}

function change(file, edit) {
  const bytes = fs.readFileSync(file);
  edit(bytes);
  fs.writeFileSync(file, bytes);
}

function flipIn(file, text) {
  change(file, (bytes) => {
    assert.ok(bytes.includes(text), `${file} does not hold ${text}`);
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) bytes[at + 1] ^= 1;
  });
}

/** `*.run` stands for the run file of the items, which is the largest. */
function fileOf(home, name) {
  const file = path.join(home, name);
  return name.endsWith('*.run') ? largestRunFile(path.dirname(file)) : file;
}

/** The run file of the index on the names. */
const indexBeside = (file) =>
  runFilesIn(path.dirname(file)).find((other) => {
    const bytes = fs.readFileSync(other);
    return bytes.includes('name ') && !bytes.includes('note ');
  });

function replace(file, source) {
  fs.rmSync(file, { recursive: true });
  fs.cpSync(source, file, { recursive: true });
}

const HARMS = {
  missing: (file) => fs.rmSync(file, { recursive: true }),
  empty: (file) => fs.truncateSync(file),
  'cut in half': (file) => fs.truncateSync(file, fs.statSync(file).size >>> 1),
  'cut to a stub': (file) => fs.truncateSync(file, 20),
  'overwritten with noise': (file) => change(file, (bytes) => bytes.set(noise(bytes.length, 0))),
  'overwritten with zeros': (file) => change(file, (bytes) => bytes.fill(0)),
  'from another store': (file, { name, other }) => replace(file, path.join(other, name)),
  'from another slice': (file, { name, home }) => replace(file, fileOf(home, name.replace('slice-1', 'slice-0'))),
  'from an earlier day': (file, { name, home }) => replace(file, path.join(`${home}-earlier`, name)),
  'changed in a value': (file) => flipIn(file, 'note 1'),
  'changed in a long value': (file) => flipIn(file, '.'.repeat(5000)),
  'changed in an index entry': (file) => flipIn(indexBeside(file), 'name '),
  'changed in its slice count': (file) => change(file, (bytes) => bytes.write('1', bytes.indexOf('"slices"') + 10)),
  'changed in an early round': (file) => flipIn(file, 'note 40'),
};

/** Whatever it can read must be right. */
async function readEverything(env) {
  const { items, byName } = await openStock(env);
  const outcomes = [];
  for (const [key, value] of ROWS)
    outcomes.push(await outcomeOf(async () => assert.deepEqual(await items.get(key), value)));
  outcomes.push(await outcomeOf(async () => assertRows(await rowsOf(items), ROWS)));
  outcomes.push(await outcomeOf(async () => assert.equal((await byName.entries().toArray()).length, ROWS.length)));
  return outcomes.find((outcome) => outcome !== 'ok') ?? 'ok';
}

/** Gives the step that notices the damage, and with what code. */
async function examine(home, options, readDamaged) {
  let env;
  const opening = await outcomeOf(async () => {
    env = await open(home, options);
  });
  if (opening !== 'ok') return `open: ${opening}`;
  try {
    const { ok } = await env.verify();
    if (!ok && !readDamaged) return 'verify';
    const reading = await readEverything(env);
    if (ok) return reading === 'ok' ? 'unharmed' : `only a read: ${reading}`;
    return `verify, and a read: ${reading}`;
  } finally {
    await env.close();
  }
}

async function inCopy(home, work) {
  const copy = `${home}-damaged`;
  copyFiles(home, copy);
  try {
    return await work(copy);
  } finally {
    fs.rmSync(copy, { recursive: true });
  }
}

export async function harmFiles(home, other, cases, options) {
  const findings = {};
  for (const [name, harm] of cases) {
    report(`${name} ${harm}`);
    findings[`${name} ${harm}`] = await inCopy(home, (copy) => {
      HARMS[harm](fileOf(copy, name), { name, home, other });
      return examine(copy, options, true);
    });
  }
  return findings;
}

/** Zeroes a few of the items, and tries a backup and a reslice. */
export async function blankRecords(home) {
  change(largestRunFile(path.join(home, 'slice-1')), (bytes) => {
    for (const { index } of bytes.toString('latin1').matchAll(/note 30\d;/g)) bytes.fill(0, index, index + 40);
  });
  const env = await open(home);
  const outcomes = [await outcomeOf(() => env.backup(`${home}-copy`)), await outcomeOf(() => env.reslice(1))];
  await env.close();
  return outcomes;
}
