// Damages a closed store in one place after another, and reads it in every way. A miss may be a crash.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { numbers } from '../stock.js';
import { filesIn, largestRunFile, listedTrees, runFilesIn } from '../store-files.js';
import { noise } from './damage.js';
import { outcomeOf, report } from './report.js';

const BLOCK = 4096;
const GROUPS = 3;

/** Values of more than 16,384 bytes lie outside the blocks. A file of more than 64 blocks has several sections. */
const SHAPES = {
  small: { slices: 1, count: 12, lengthOf: () => 4 },
  large: { slices: 2, count: 240, lengthOf: (n) => (n % 60 === 3 ? 17_000 : n % 4 === 0 ? 30 : 2500) },
};

const isReplaced = (n) => n % 4 === 0;
const isDeleted = (n) => n % 12 === 5;

const recordOf = ({ lengthOf }, n, edition) => ({
  group: (n + edition) % GROUPS,
  text: `<${n}/${edition}>`.padEnd(lengthOf(n), `${edition}${n}`),
});

/** The records and their index have three runs on each slice: all, some replaced, and some deleted. */
async function make(home, shape, edition = 0) {
  const env = await open(home, { slices: shape.slices, durability: 'os' });
  const db = await env.database('d');
  await db.associate('group', { field: 'group' });
  const keys = numbers(shape.count);
  await db.load(keys.map((n) => [n, recordOf(shape, n, edition)]));
  await db.load(keys.filter(isReplaced).map((n) => [n, recordOf(shape, n, edition + 1)]));
  await Promise.all(keys.filter(isDeleted).map((n) => db.delete(n)));
  await env.close();
  assert.ok(listedTrees(home).some(({ runs }) => runs.length === 3));
}

/** Each read, with what it must give. */
function readsOf(shape) {
  const latest = (n) => (isDeleted(n) || n >= shape.count ? undefined : recordOf(shape, n, isReplaced(n) ? 1 : 0));
  const keys = numbers(shape.count + 1);
  const values = keys.map(latest).filter(Boolean);
  const groups = numbers(GROUPS).map((group) => values.filter((value) => value.group === group));
  const scan = (pick, reverse, expected) => async (handles) => {
    let seen = 0;
    for await (const value of pick(handles).values({ reverse }))
      assertSame(value, expected.at(reverse ? -++seen : seen++));
    assert.equal(seen, expected.length);
  };
  return [
    ...keys.map(
      (n) =>
        ({ db }) =>
          assertSame(db.getSync(n), latest(n)),
    ),
    ...[false, true].map((reverse) => scan(({ db }) => db, reverse, values)),
    ...[false, true].map((reverse) => scan(({ index }) => index, reverse, groups.flat())),
    async ({ db }) => assert.equal(await db.count(), values.length),
    async ({ db }) => assert.equal(await db.count({ gte: 1 }), values.length - 1),
    async ({ index }) => assert.equal(await index.count(), values.length),
    ...groups.map(
      (members, group) =>
        async ({ index }) =>
          assert.deepEqual(await index.getAll(group), members),
    ),
  ];
}

function assertSame(found, expected) {
  if (found?.text !== expected?.text || found?.group !== expected?.group) assert.deepEqual(found, expected);
}

/** Gives what notices the damage. Every read that is not refused as DB_VERIFY_BAD must be right. */
async function examine(home, reads, readOnly) {
  let env;
  const opening = await outcomeOf(async () => {
    env = await open(home, { readOnly });
  });
  if (opening !== 'ok') return `open: ${opening}`;
  const outcomes = new Set();
  const attempt = async (read) => outcomes.add(await outcomeOf(read));
  await attempt(async () => {
    const db = await env.database('d');
    const handles = { db, index: await db.associate('group') };
    for (const read of reads) await attempt(() => read(handles));
  });
  const { ok } = await env.verify();
  await env.close();
  outcomes.delete('ok');
  assert.deepEqual([...outcomes], outcomes.size > 0 ? ['DB_VERIFY_BAD'] : []);
  if (ok) return outcomes.size > 0 ? 'only a read' : 'nothing';
  return outcomes.size > 0 ? 'verify and a read' : 'verify';
}

const kindOf = (file) => path.basename(file).replace(/^\d+\.|-\d$/, '');

function writeAt(file, bytes, at) {
  const fd = fs.openSync(file, 'r+');
  fs.writeSync(fd, bytes, 0, bytes.length, at);
  fs.closeSync(fd);
}

/** Makes a store, and counts for each kind of its files what notices the damage. */
async function startTrials(home, shape) {
  await make(home, shape);
  const reads = readsOf(shape);
  assert.equal(await examine(home, reads, true), 'nothing');
  const files = filesIn(home).filter((file) => !file.endsWith('.lock'));
  const whole = new Map(files.map((file) => [file, fs.readFileSync(file)]));
  const findings = {};
  let trials = 0;

  /** Each edit is `[file, at, bytes]`. They are undone afterwards. */
  async function trial(label, ...edits) {
    const originals = edits.map(([file, at, { length }]) => whole.get(file).subarray(at, at + length));
    if (edits.every(([, , bytes], i) => bytes.equals(originals[i]))) return;
    const [[first, start]] = edits;
    report(`${first} at ${start}: ${label}`);
    for (const [file, at, bytes] of edits) writeAt(file, bytes, at);
    const finding = await examine(home, reads, trials++ % 2 === 0);
    assert.match(finding, /^(open|verify)/);
    for (const [i, [file, at]] of edits.entries()) writeAt(file, originals[i], at);
    findings[kindOf(first)] = [...new Set(findings[kindOf(first)]).add(finding)].sort();
  }

  async function finish() {
    assert.equal(await examine(home, reads, true), 'nothing');
    return { trials, findings };
  }
  return { whole, trial, finish };
}

/** Each byte is zeroed, swapped with the next, or has a bit flipped, as the seed says, and so that it changes. */
export async function everyByte(home, seed) {
  const { whole, trial, finish } = await startTrials(home, SHAPES.small);
  let bytesInAll = 0;
  for (const [file, bytes] of whole) {
    const dice = noise(bytes.length, `${seed}/${path.relative(home, file)}`);
    for (const [at, byte] of bytes.entries()) {
      const next = bytes[at + 1] ?? byte;
      if (dice[at] < 64 && byte !== 0) await trial('zeroed', [file, at, Buffer.of(0)]);
      else if (dice[at] < 128 && byte !== next) await trial('swapped', [file, at, Buffer.of(next, byte)]);
      else await trial('flipped', [file, at, Buffer.of(byte ^ (1 << (dice[at] & 7)))]);
    }
    bytesInAll += bytes.length;
  }
  return { ...(await finish()), bytes: bytesInAll };
}

/** The first and last block of each file are harmed in every way, and each of the others in one. */
export async function everyBlock(home, seed) {
  const { whole, trial, finish } = await startTrials(home, SHAPES.large);
  const twin = `${home}-twin`;
  await make(twin, SHAPES.large, 2);
  const largest = [0, 1].map((slice) => largestRunFile(path.join(home, `slice-${slice}`)));
  assert.ok(whole.get(largest[0]).length > 64 * BLOCK || whole.get(largest[1]).length > 64 * BLOCK);

  const cut = (file, at, length) => whole.get(file)?.subarray(at, at + length) ?? Buffer.of();
  const swap = (file, at, other, otherAt, most = BLOCK) => {
    const length = Math.min(cut(file, at, most).length, cut(other, otherAt, most).length);
    if (length === 0 || (file === other && Math.abs(at - otherAt) < length)) return [];
    return [
      [file, at, cut(other, otherAt, length)],
      [other, otherAt, cut(file, at, length)],
    ];
  };
  const neighbourOf = (file) => runFilesIn(path.dirname(file)).find((other) => other !== file);
  const acrossFrom = (file) => file.replace(/slice-(\d)(?=.[^/\\]+$)/, (_, slice) => `slice-${1 - slice}`);
  const inTwin = (file) =>
    fs.existsSync(file.replace(home, twin)) ? fs.readFileSync(file.replace(home, twin)) : Buffer.of();
  const harms = Object.entries({
    zeroed: (file, at, length) => [[file, at, Buffer.alloc(length)]],
    noise: (file, at, length) => [[file, at, noise(length, `${seed}/${at}`)]],
    'one bit': (file, at, length) => {
      const place = at + (noise(4, `${seed}/${at}`).readUInt32LE() % length);
      return [[file, place, Buffer.of(whole.get(file)[place] ^ 4)]];
    },
    'swapped within the file': (file, at) => swap(file, at, file, at === 0 ? BLOCK : at - BLOCK),
    'swapped with another file': (file, at) => swap(file, at, neighbourOf(file), 0),
    'swapped with another slice': (file, at) => swap(file, at, acrossFrom(file), at),
    'from another store': (file, at, length) => [[file, at, inTwin(file).subarray(at, at + length)]],
  });

  let turn = seed;
  for (const [file, { length }] of whole) {
    for (let at = 0; at < length; at += BLOCK) {
      const isOuter = at === 0 || at + BLOCK >= length;
      for (const [label, editsOf] of isOuter ? harms : [harms[turn++ % harms.length]]) {
        await trial(label, ...editsOf(file, at, Math.min(BLOCK, length - at)));
      }
    }
    if (length > BLOCK) await trial('all from another store', [file, 0, inTwin(file).subarray(0, length)]);
  }

  // Values that are sound in themselves, in each other's place.
  for (const keys of [
    [1, 2, 6, 7],
    [3, 63, 123, 183],
  ]) {
    const [first, ...others] = keys.map((n) => placeOf(home, n));
    for (const other of others)
      await trial('values swapped', ...swap(...first, ...other, SHAPES.large.lengthOf(keys[0])));
  }
  return finish();
}

/** The file and the offset of a record's first text. */
function placeOf(home, n) {
  const places = runFilesIn(home).map((file) => [file, fs.readFileSync(file).indexOf(`<${n}/0>`)]);
  return places.find(([, at]) => at >= 0);
}

const COPYING = {
  backup: (env, home) => env.backup(`${home}-copy`),
  'reslice to 1': (env) => env.reslice(1),
  'reslice to 3': (env) => env.reslice(3),
  compaction: (env) => env.compact(),
};

/**
 * Changes a byte of one of these records, and has the store copy it in each way. Gives how that ends, what then notices the damage,
 * and what does once the byte is put right: a copy with a new checksum would keep the wrong byte.
 */
export async function copyDamage(template, keys) {
  await make(template, SHAPES.large);
  // A reslice to 1 leaves the first slice's files alone.
  const n = keys.find((key) => path.dirname(placeOf(template, key)[0]).endsWith('slice-1'));
  const reads = readsOf(SHAPES.large);
  const outcomes = {};
  for (const [name, work] of Object.entries(COPYING)) {
    const home = `${template}-${name}`;
    fs.cpSync(template, home, { recursive: true });
    const [file, at] = placeOf(home, n);
    writeAt(file, Buffer.from('!'), at);
    const env = await open(home);
    const outcome = await outcomeOf(() => work(env, home));
    await env.close();
    assert.equal(fs.existsSync(`${home}-copy`), false);
    const damaged = await examine(home, reads, true);
    writeAt(file, Buffer.from('<'), at);
    outcomes[name] = [outcome, damaged, await examine(home, reads, false)];
  }
  return outcomes;
}
