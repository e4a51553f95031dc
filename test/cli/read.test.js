import { parse } from 'csv-parse/sync';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { shop, workspace } from '../support/command-line.js';

const keysOf = (lines) => lines.map(({ key }) => key);

/** Returns a workspace with a store named `s`, which `fill` has filled through the API. */
async function filled(fill) {
  const space = workspace();
  const env = await open(space.path('s'), { slices: 2 });
  await fill(env);
  await env.close();
  return space;
}

test('get, put, scan and delete', async () => {
  const { ok, json, fails } = await shop();
  await ok(`put shop items A-3 '{"sku":"A-3","name":"Yam","vendor":"Acme"}'`);
  expect((await ok('get shop items A-3')).stdout).toBe('{"sku":"A-3","name":"Yam","vendor":"Acme"}\n');
  expect(keysOf(await json('scan shop items --prefix A- --reverse --limit 2'))).toEqual(['A-3', 'A-2']);
  expect(keysOf(await json('scan shop items --gte A-3 --lt B-2'))).toEqual(['A-3', 'B-1']);
  expect(await json('scan shop items --gte B-2 --follow')).toMatchObject([{ parents: { vendor: null } }]);
  expect(await json('find shop items vendor Acme --count')).toEqual([3]);
  await fails(`put shop items A-4 '{"vendor":"Nobody"}'`, 1, /'Nobody'/);
  await fails(`put shop items A-4 '{"price":"1"}'`, 1, /Column 'price' of 'items' has the type number/);
  await ok('delete shop items A-3');
  for (const line of ['get shop items A-3', 'delete shop items A-3']) await fails(line, 1, /'items' has no key 'A-3'/);
  await fails('find shop items name Yam', 1, /No record of 'items' has name 'Yam'/);
});

test('typed keys follow the type of the stored ones', async () => {
  const { ok, json, fails } = await filled(async (env) => {
    const fill = async (name, keys, options) =>
      (await env.database(name, options)).load(keys.map((key, at) => [key, at]));
    await fill('numbers', [-5, 9, 10]);
    await fill('texts', ['007', '7']);
    await fill('pairs', [
      ['c7', 2],
      ['c7', 12],
      ['a,b', 1],
    ]);
    await fill('bytes', [Buffer.from([0xff, 0x5c]), Buffer.from('é')], { key: 'bytes' });
    await fill('mixed', [1, '1', 'a']);
    await fill('dates', [new Date('2024-01-31')]);
  });
  const values = {
    'numbers 10': 2,
    'numbers -5': 0,
    'texts 007': 0,
    'texts 7': 1,
    'pairs c7,12': 1,
    'pairs ["a,b",1]': 2,
    'bytes \\ff\\\\': 0,
    'bytes é': 1,
    'mixed a': 2,
    'mixed 1 --key-type text': 1,
    'dates 2024-01-31': 0,
  };
  for (const [words, value] of Object.entries(values)) expect(await json(`get s ${words}`), words).toEqual([value]);
  expect(keysOf(await json('scan s pairs --prefix c7'))).toEqual([
    ['c7', 2],
    ['c7', 12],
  ]);
  expect(keysOf(await json('scan s bytes'))).toEqual(['é', '\\ff\\\\']);
  await ok('put s numbers 9.5 null');
  expect(keysOf(await json('scan s numbers --gte 9'))).toEqual([9, 9.5, 10]);
  await fails('get s numbers ten', 1, /have the type number, which 'ten' does not fit/);
});

test('get prints types that JSON lacks, and with --all every duplicate', async () => {
  const { json } = await filled(async (env) => {
    const db = await env.database('d', { duplicates: 'unsorted' });
    await db.put('k', { big: 2n ** 70n, when: new Date(0), bytes: Buffer.from('a\0'), far: Number.POSITIVE_INFINITY });
    await db.put('k', 2);
  });
  const first = { big: '1180591620717411303424', when: '1970-01-01T00:00:00.000Z', bytes: 'a\\00', far: 'Infinity' };
  expect([await json('get s d k'), await json('get s d k --all')]).toEqual([[first], [first, 2]]);
});

test('stored text cannot inject terminal escapes or spreadsheet formulas', async () => {
  const text = '\x1b[2J\x9b\u202e\n';
  const { ok } = await filled(async (env) => {
    const db = await env.database('d');
    await db.load([
      ['a', { '=h': '=1+1', n: -5 }],
      ['b', { '=h': ' @x,"y"', n: text }],
    ]);
  });
  for (const format of ['table', 'jsonl', 'csv']) {
    const { stdout } = await ok(`scan s d --format ${format}`, { terminal: true, env: { NO_COLOR: '1' } });
    expect(stdout).toContain('\\u001b[2J\\u009b\\u202e\\n');
  }
  const csv = async (flags) => parse((await ok(`scan s d --format csv ${flags}`)).stdout);
  expect(await csv('')).toEqual([
    ['key', "'=h", 'n'],
    ['a', "'=1+1", '-5'],
    ['b', `' @x,"y"`, text],
  ]);
  expect(await csv('--raw')).toEqual([
    ['key', '=h', 'n'],
    ['a', '=1+1', '-5'],
    ['b', ' @x,"y"', text],
  ]);
});

test('CSV has a column for a field that only the last record has, and loads again', async () => {
  const { ok, json } = await filled(async (env) => {
    const db = await env.database('d');
    await db.load(Array.from({ length: 1500 }, (_, n) => [n, n === 1499 ? { n, key: 'late' } : { n }]));
  });
  const { stdout } = await ok('scan s d --format csv');
  await ok('load s again - --key _key', { input: stdout });
  expect(await json('get s again 1499')).toEqual([{ _key: '1499', n: 1499, key: 'late' }]);
});

test('a terminal gets a table that fits, in colour unless NO_COLOR is set', async () => {
  const { ok } = await shop();
  await ok(`put shop items A-3 '{"sku":"A-3","name":"${'栗'.repeat(40)}"}'`);
  const plain = { terminal: true, env: { NO_COLOR: '1' } };
  expect((await ok('scan shop items --prefix A', plain)).stdout.split('\n')).toEqual([
    `sku  name${' '.repeat(38)}price  vendor`,
    `───  ${'─'.repeat(40)}  ─────  ──────`,
    `A-1  Zulu Nut${' '.repeat(34)}  1.2  Acme`,
    `A-2  Fig${' '.repeat(39)}  0.5  Acme`,
    `A-3  ${'栗'.repeat(19)}…`,
    '',
  ]);
  expect((await ok('find shop items name Fig --follow', plain)).stdout).toMatch(/^vendor\.city +Duluth$/m);
  expect((await ok('scan shop items', { terminal: true })).stdout).toContain('\x1b[1m');
});

test('a command ends quietly when its output pipe is closed', async () => {
  const { start } = await filled(async (env) => {
    await (await env.database('d')).load(Array.from({ length: 30_000 }, (_, n) => [n, 'x'.repeat(50)]));
  });
  for (const line of ['scan s d', 'scan s d --format csv', 'dump s d']) {
    const { child, ended } = start(line);
    child.stdout.once('data', () => child.stdout.destroy());
    expect(await ended).toMatchObject({ code: 0, stderr: '' });
  }
});

test('stat shows databases, indexes, rules and the size of each slice', async () => {
  const { ok } = await shop();
  const { stdout } = await ok('stat shop');
  expect(stdout).toMatch(/^2 databases, 6 records, .* on 2 slices$/m);
  expect(stdout).toMatch(
    /index +name: 4 entries\n +index +vendor: 3 entries\n +rule +vendor refers to vendors; on delete cascade/,
  );
  expect(stdout.match(/^slice \d +[█░]{30} +[\d.]+%/gm)).toHaveLength(2);
  expect(stdout).not.toMatch('Skew');
});

test('stat points out skew', async () => {
  const { ok } = await filled(async (env) => {
    const db = await env.database('orders', { sliceBy: { parts: 1 } });
    await db.load(Array.from({ length: 500 }, (_, n) => [['c7', n], n]));
  });
  expect((await ok('stat s')).stdout).toMatch(/Skew: slice \d holds 100% of 'orders', where 50% would be even/);
});
