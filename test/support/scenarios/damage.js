// Damages whole files in copies of a store, and reports which step detects each kind of damage. These scenarios run in
// their own process, because undetected damage could crash it.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { assertRows, createStock, item, itemRows, numbers, openStock, rowsOf } from '../stock.js';
import { copyFiles, largestRunFile, runFilesIn } from '../store-files.js';
import { dieNow, errorOf, outcomeOf, report } from './report.js';

/** The rows that are bulk-loaded. Some of their values are longer than a block. */
const LOADED = numbers(400).map((n) => [n, item(n, n % 100 === 7 ? 9000 : 40)]);
const LOGGED = itemRows(30, 400);
const ROWS = [...LOADED, ...LOGGED];

/** Returns pseudo-random bytes that depend only on the seed. */
export const noise = (length, seed) => createHash('shake128', { outputLength: length }).update(String(seed)).digest();

/**
 * Creates a store, copies it to `${home}-earlier`, and then commits more rows. If `end` is 'killed', the process dies
 * without a flush, so those commits are only in the logs.
 */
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

/** Flips one bit in every occurrence of `text`. */
function flipIn(file, text) {
  change(file, (bytes) => {
    assert.ok(bytes.includes(text), `${file} does not hold ${text}`);
    for (let at = bytes.indexOf(text); at >= 0; at = bytes.indexOf(text, at + 1)) bytes[at + 1] ^= 1;
  });
}

/** Returns the path for a name within the store. `*.run` stands for the largest run file, which holds the items. */
function fileOf(home, name) {
  const file = path.join(home, name);
  return name.endsWith('*.run') ? largestRunFile(path.dirname(file)) : file;
}

/** Returns the run file of the index on `name` that is in the same slice as `file`. */
const indexBeside = (file) =>
  runFilesIn(path.dirname(file)).find((other) => {
    const bytes = fs.readFileSync(other);
    return bytes.includes('name ') && !bytes.includes('note ');
  });

function replace(file, source) {
  fs.rmSync(file, { recursive: true });
  fs.cpSync(source, file, { recursive: true });
}

/** Each function damages `file`. If it damages another file instead, it returns that file's path. */
const HARMS = {
  missing: (file) => fs.rmSync(file, { recursive: true }),
  empty: (file) => fs.truncateSync(file),
  'cut in half': (file) => fs.truncateSync(file, fs.statSync(file).size >>> 1),
  'cut to a stub': (file) => fs.truncateSync(file, 20),
  'overwritten with noise': (file) => change(file, (bytes) => bytes.set(noise(bytes.length, 0))),
  'overwritten with zeros': (file) => change(file, (bytes) => bytes.fill(0)),
  'from another store': (file, { name, other }) => replace(file, path.join(other, name)),
  'from another slice': (file, { name, home }) => replace(file, fileOf(home, name.replace('slice-1', 'slice-0'))),
  'from an earlier copy': (file, { name, home }) => replace(file, path.join(`${home}-earlier`, name)),
  'changed in a value': (file) => flipIn(file, 'note 1'),
  'changed in a long value': (file) => flipIn(file, '.'.repeat(5000)),
  'changed in an index entry': (file) => {
    const index = indexBeside(file);
    flipIn(index, 'name ');
    return index;
  },
  'changed in its slice count': (file) => change(file, (bytes) => bytes.write('1', bytes.indexOf('"slices"') + 10)),
  'changed in an early commit': (file) => flipIn(file, 'note 40'),
};

/** Returns the path that a message names as damaged. Throws if the message does not begin with one. */
export function blamedPath(message) {
  const [, blamed] = /^(?:The log of |A log beside or in )?(.+?) is damaged: /.exec(message) ?? [];
  assert.ok(blamed, `The message names no damaged file: ${message}`);
  return blamed;
}

/** Reads every record and index entry, and returns the errors. A read that succeeds must return the right result. */
async function readEverything(env) {
  const { items, byName } = await openStock(env);
  const errors = [];
  for (const [key, value] of ROWS)
    errors.push(await errorOf(async () => assert.deepEqual(await items.get(key), value)));
  errors.push(await errorOf(async () => assertRows(await rowsOf(items), ROWS)));
  errors.push(await errorOf(async () => assert.equal((await byName.entries().toArray()).length, ROWS.length)));
  return errors.filter(Boolean);
}

/**
 * Opens, verifies and reads a damaged store. Returns a list for each of those steps that reported anything, with the
 * error's code and what its message names: 'the file' for the damaged file, or else a path within the store.
 */
async function examine(home, options, damagedFile) {
  const nameIn = (message) =>
    blamedPath(message) === damagedFile ? 'the file' : path.relative(home, blamedPath(message));
  const describe = ({ code, message }) => `${code} in ${nameIn(message)}`;
  let env;
  const refusal = await errorOf(async () => {
    env = await open(home, options);
  });
  if (refusal) return { open: [describe(refusal)] };
  try {
    const { ok, problems } = await env.verify();
    assert.equal(ok, problems.length === 0);
    const steps = { verify: problems.map(nameIn), reads: (await readEverything(env)).map(describe) };
    const reported = Object.entries(steps).filter(([, findings]) => findings.length > 0);
    return Object.fromEntries(reported.map(([step, findings]) => [step, [...new Set(findings)]]));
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

/** Applies each `[name, harm]` to a fresh copy of the store. `other` is the folder of a different store. */
export async function harmFiles(home, other, cases, options) {
  const findings = {};
  for (const [name, harm] of cases) {
    report(`${name} ${harm}`);
    findings[`${name} ${harm}`] = await inCopy(home, (copy) => {
      const file = fileOf(copy, name);
      return examine(copy, options, HARMS[harm](file, { name, home, other }) ?? file);
    });
  }
  return findings;
}

/** Overwrites a few items with zeros, and returns the outcomes of a backup and a reslice. */
export async function blankRecords(home) {
  change(largestRunFile(path.join(home, 'slice-1')), (bytes) => {
    for (const { index } of bytes.toString('latin1').matchAll(/note 30\d;/g)) bytes.fill(0, index, index + 40);
  });
  const env = await open(home);
  const outcomes = [await outcomeOf(() => env.backup(`${home}-copy`)), await outcomeOf(() => env.reslice(1))];
  await env.close();
  return outcomes;
}
