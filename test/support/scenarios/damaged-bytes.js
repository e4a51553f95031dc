// Damages a closed store in one place after another, and checks exactly how each kind of damage is reported. These
// scenarios run in their own process, because undetected damage could crash it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { open } from '../../../dist/index.js';
import { numbers } from '../stock.js';
import { filesIn, largestRunFile, listedTrees, runFilesIn } from '../store-files.js';
import { blamedPath, noise } from './damage.js';
import { errorOf, report } from './report.js';

const BLOCK = 4096;
const GROUPS = 3;
/** The kind of run file for the system trees that `open` reads, by tree id. */
const SYSTEM_RUNS = { 2: 'catalog run', 4: 'shapes run' };
/** A log's header fields end at this offset. The rest of its first block is zeros. */
const LOG_HEADER = 28;

/**
 * The two stores to damage. The large one covers the rest of the run file format: values of more than 16,384 bytes,
 * which are stored outside the blocks, and a file of more than 64 blocks, which has several sections.
 */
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

/**
 * Creates a store whose records and index each have three runs: the initial load, replaced records, and tombstones.
 * A different `edition` produces a store with the same layout and different values.
 */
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

/** Returns functions that together read the store in every way. Each one asserts that its result is right. */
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
      (expected, group) =>
        async ({ index }) =>
          assert.deepEqual(await index.getAll(group), expected),
    ),
  ];
}

function assertSame(found, expected) {
  if (found?.text !== expected?.text || found?.group !== expected?.group) assert.deepEqual(found, expected);
}

/** Asserts that a message names one of the damaged files, or the slice that holds it. */
function assertNames(message, damagedFiles) {
  const slices = damagedFiles.map(path.dirname).filter((folder) => /slice-\d+$/.test(folder));
  assert.ok([...damagedFiles, ...slices].includes(blamedPath(message)), `The message names another file: ${message}`);
}

function assertReported({ code, message }, damagedFiles) {
  assert.equal(code, 'DB_VERIFY_BAD', message);
  assertNames(message, damagedFiles);
}

/**
 * Opens, reads and verifies the store, and returns which of those steps detect damage. Every read must either return
 * the right result or fail with DB_VERIFY_BAD, and every error and problem must name one of `damagedFiles`.
 */
async function examine(home, reads, readOnly, damagedFiles = []) {
  let env;
  const refusal = await errorOf(async () => {
    env = await open(home, { readOnly });
  });
  if (refusal?.code === 'DB_VERSION_MISMATCH') {
    assert.ok(refusal.message.startsWith(`${path.join(home, 'slicedb.json')} has format version`), refusal.message);
    return 'a newer format';
  }
  if (refusal) {
    assertReported(refusal, damagedFiles);
    return 'open';
  }
  const errors = [];
  const attempt = async (read) => errors.push(await errorOf(read));
  await attempt(async () => {
    const db = await env.database('d');
    const handles = { db, index: await db.associate('group') };
    for (const read of reads) await attempt(() => read(handles));
  });
  const { ok, problems } = await env.verify();
  await env.close();
  const failures = errors.filter(Boolean);
  for (const failure of failures) assertReported(failure, damagedFiles);
  for (const problem of problems) assertNames(problem, damagedFiles);
  assert.equal(ok, problems.length === 0);
  if (ok) return failures.length > 0 ? 'only a read' : 'nothing';
  return failures.length > 0 ? 'verify and a read' : 'verify';
}

/** Returns a function that tells the kind of each file of the store. */
function kindsIn(home) {
  const kinds = new Map();
  for (const { tree, folder, runs } of listedTrees(home)) {
    for (const { number } of runs.flatMap(({ files }) => files)) {
      kinds.set(path.join(folder, `${number}.run`), SYSTEM_RUNS[tree] ?? 'data run');
    }
  }
  const others = { 'slicedb.json': 'store manifest', runs: 'slice manifest', 'log-0': 'log', 'log-1': 'log' };
  return (file) => (file.endsWith('.spare') ? 'spare' : (kinds.get(file) ?? others[path.basename(file)]));
}

/** Returns whether the only change to the store manifest is a higher digit for its format. */
function isFormatRaised(original, damaged) {
  const withFormat = (digit) => original.toString('latin1').replace('"format": 2,', `"format": ${digit},`);
  return [3, 4, 5, 6, 7, 8, 9].map(withFormat).includes(damaged.toString('latin1'));
}

/** Returns the results of `examine` that are right when files of these kinds are damaged. */
function allowedFindings(kinds, readOnly) {
  // Every open reads the manifests, the logs and the shapes in full.
  if (kinds.some((kind) => !['data run', 'catalog run', 'spare'].includes(kind))) return ['open'];
  // A writable open also scans the catalog, to find the highest tree id.
  if (kinds.includes('catalog run') && !readOnly) return ['open'];
  // No open reads a data run, but the scans read every byte of one.
  if (kinds.includes('data run')) return ['verify and a read'];
  if (!kinds.includes('catalog run')) return ['verify'];
  // A lookup in the catalog stops at the newest run that has the key, so only `verify` reads an older one.
  return ['verify', 'verify and a read'];
}

function writeAt(file, bytes, at) {
  const fd = fs.openSync(file, 'r+');
  fs.writeSync(fd, bytes, 0, bytes.length, at);
  fs.closeSync(fd);
}

/**
 * Creates a store, and returns the original bytes of its files and a `trial` function that damages them. `finish`
 * returns the number of trials, and the distinct findings for each kind of file.
 */
async function startTrials(home, shape) {
  await make(home, shape);
  const reads = readsOf(shape);
  assert.equal(await examine(home, reads, true), 'nothing');
  const files = filesIn(home).filter((file) => !file.endsWith('.lock'));
  const originals = new Map(files.map((file) => [file, fs.readFileSync(file)]));
  const kindOf = kindsIn(home);
  const manifest = path.join(home, 'slicedb.json');
  const findings = {};
  let trials = 0;

  /**
   * Applies edits of the form `[file, offset, bytes]`, checks how the damage is reported, and undoes them. Edits that
   * change nothing are skipped. Trials alternate between a read-only and a writable open.
   */
  async function trial(label, ...edits) {
    const replaced = ([file, at, { length }]) => originals.get(file).subarray(at, at + length);
    const changes = edits.filter((edit) => !edit[2].equals(replaced(edit)));
    if (changes.length === 0) return;
    const damagedFiles = changes.map(([file]) => file);
    const kinds = damagedFiles.map(kindOf);
    const readOnly = trials++ % 2 === 0;
    const where = `${damagedFiles[0]} at ${changes[0][1]}: ${label}, readOnly: ${readOnly}`;
    report(where);
    for (const [file, at, bytes] of changes) writeAt(file, bytes, at);

    const isNewer =
      damagedFiles.includes(manifest) && isFormatRaised(originals.get(manifest), fs.readFileSync(manifest));
    const allowed = isNewer ? ['a newer format'] : allowedFindings(kinds, readOnly);
    const finding = await examine(home, reads, readOnly, damagedFiles);
    assert.ok(allowed.includes(finding), `${where}: expected ${allowed.join(' or ')}, but found by ${finding}`);

    for (const edit of changes) writeAt(edit[0], replaced(edit), edit[1]);
    if (new Set(kinds).size === 1) findings[kinds[0]] = [...new Set(findings[kinds[0]]).add(finding)].sort();
  }

  async function finish() {
    assert.equal(await examine(home, reads, true), 'nothing');
    return { trials, findings };
  }
  return { originals, kindOf, trial, finish };
}

/**
 * Damages each byte of a small store in turn: it is zeroed, swapped with the next byte, and has each of its bits
 * flipped. To save time, a byte of a run file, of a spare or of a log's zero padding has only one bit flipped, chosen
 * by the seed.
 */
export async function everyByte(home, seed) {
  const { originals, kindOf, trial, finish } = await startTrials(home, SHAPES.small);
  let bytesInAll = 0;
  for (const [file, bytes] of originals) {
    const dice = noise(bytes.length, `${seed}/${path.relative(home, file)}`);
    for (const [at, byte] of bytes.entries()) {
      await trial('zeroed', [file, at, Buffer.of(0)]);
      if (at + 1 < bytes.length) await trial('swapped', [file, at, Buffer.of(bytes[at + 1], byte)]);
      const isSampled = /\.(run|spare)$/.test(file) || (kindOf(file) === 'log' && at >= LOG_HEADER);
      for (const bit of isSampled ? [dice[at] & 7] : numbers(8)) {
        await trial(`bit ${bit} flipped`, [file, at, Buffer.of(byte ^ (1 << bit))]);
      }
    }
    bytesInAll += bytes.length;
  }
  return { ...(await finish()), bytes: bytesInAll };
}

/** Damages each 4 KiB block of a larger store in seven ways, then replaces whole files and swaps single values. */
export async function everyBlock(home, seed) {
  const { originals, kindOf, trial, finish } = await startTrials(home, SHAPES.large);
  const otherStore = `${home}-other`;
  await make(otherStore, SHAPES.large, 2);
  const largest = [0, 1].map((slice) => largestRunFile(path.join(home, `slice-${slice}`)));
  assert.ok(originals.get(largest[0]).length > 64 * BLOCK || originals.get(largest[1]).length > 64 * BLOCK);

  const cut = (file, at, length) => originals.get(file)?.subarray(at, at + length) ?? Buffer.of();
  const swap = (file, at, other, otherAt, most = BLOCK) => {
    const length = Math.min(cut(file, at, most).length, cut(other, otherAt, most).length);
    if (length === 0 || (file === other && Math.abs(at - otherAt) < length)) return [];
    return [
      [file, at, cut(other, otherAt, length)],
      [other, otherAt, cut(file, at, length)],
    ];
  };
  const neighbourOf = (file) => runFilesIn(path.dirname(file)).find((other) => other !== file);
  const inOtherSlice = (file) => file.replace(/slice-(\d)(?=.[^/\\]+$)/, (_, slice) => `slice-${1 - slice}`);
  const inOtherStore = (file) =>
    fs.existsSync(file.replace(home, otherStore)) ? fs.readFileSync(file.replace(home, otherStore)) : Buffer.of();
  const harms = Object.entries({
    zeroed: (file, at, length) => [[file, at, Buffer.alloc(length)]],
    noise: (file, at, length) => [[file, at, noise(length, `${seed}/${at}`)]],
    'one bit': (file, at, length) => {
      const place = at + (noise(4, `${seed}/${at}`).readUInt32LE() % length);
      return [[file, place, Buffer.of(originals.get(file)[place] ^ 4)]];
    },
    'swapped within the file': (file, at) => swap(file, at, file, at === 0 ? BLOCK : at - BLOCK),
    'swapped with another file': (file, at) => swap(file, at, neighbourOf(file), 0),
    'swapped with another slice': (file, at) => swap(file, at, inOtherSlice(file), at),
    'from another store': (file, at, length) => [[file, at, inOtherStore(file).subarray(at, at + length)]],
  });

  for (const [file, { length }] of originals) {
    for (let at = 0; at < length; at += BLOCK) {
      for (const [label, editsOf] of harms) {
        // Another store's manifest is valid in itself, so the error names a slice. damage.test.js pins that case.
        if (label === 'from another store' && kindOf(file) === 'store manifest') continue;
        await trial(label, ...editsOf(file, at, Math.min(BLOCK, length - at)));
      }
    }
    if (length > BLOCK) await trial('all from another store', [file, 0, inOtherStore(file).subarray(0, length)]);
  }

  // Swap intact values of equal length, first inside blocks and then outside them.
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

/** Returns the file and the offset at which the original text of record `n` is stored. */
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
 * Changes a byte in one of the records `keys`, and runs each operation that copies data. For each, it returns the error
 * code, what detects the damage afterwards, and what detects any once the byte is restored. The last must be nothing:
 * if the operation had copied the wrong byte under a new checksum, restoring the original file would not repair it.
 */
export async function copyDamage(template, keys) {
  await make(template, SHAPES.large);
  // The record must be on slice 1, because a reslice to one slice does not rewrite the files of slice 0.
  const n = keys.find((key) => path.dirname(placeOf(template, key)[0]).endsWith('slice-1'));
  const reads = readsOf(SHAPES.large);
  const outcomes = {};
  for (const [name, work] of Object.entries(COPYING)) {
    const home = `${template}-${name}`;
    fs.cpSync(template, home, { recursive: true });
    const [file, at] = placeOf(home, n);
    writeAt(file, Buffer.from('!'), at);
    const env = await open(home);
    const error = await errorOf(() => work(env, home));
    if (error) assertNames(error.message, [file]);
    await env.close();
    assert.equal(fs.existsSync(`${home}-copy`), false);
    const damaged = await examine(home, reads, true, [file]);
    writeAt(file, Buffer.from('<'), at);
    outcomes[name] = [error?.code, damaged, await examine(home, reads, false)];
  }
  return outcomes;
}
