import { readFileSync } from 'node:fs';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { SHOP_FILES, shop, workspace } from '../support/command-line.js';

const COMMANDS = 'load get find scan put delete stat verify backup reslice copy export import dump restore'.split(' ');
const manual = readFileSync(new URL('../../docs/cli.md', import.meta.url), 'utf8');
const loading = readFileSync(new URL('../../docs/files.md', import.meta.url), 'utf8');

test.each(COMMANDS)('%s has help with examples, and its flags are in the manual', async (command) => {
  const { stdout } = await workspace().ok(`${command} --help`);
  expect(stdout).toContain(`Examples:\n  slicedb ${command} `);
  for (const flag of stdout.match(/--(?!help)[a-z-]+/g)) expect(manual + loading).toContain(flag);
});

test("the manual's examples run", async () => {
  const { ok } = workspace(SHOP_FILES);
  const lines = [...manual.matchAll(/```sh\n(.*?)```/gs)].flatMap(([, block]) => block.trim().split('\n'));
  expect(lines.length).toBeGreaterThan(5);
  for (const line of lines) await ok(line.replace(/^slicedb | > .*/g, ''));
});

test.each([
  ['', /Usage: slicedb/],
  ['laod s d f', /Did you mean load\?/],
  ['scan s d --limti 1', /Did you mean --limit\?/],
  ['get s d', /missing required argument 'KEY'/],
  ['get s d Zulu Nut', /too many arguments/],
  ['scan s d --limit ten', /whole number/],
  ['reslice s 0', /whole number from 1/],
  ['load s d f --key k --foreign vendor', /COL=PARENT/],
  ['load s d f --key k --foreign v=p:cascde', /Did you mean 'cascade'\?/],
  ['load s d f --key k --types price', /COLUMN:TYPE/],
  ['put s d k {name:1}', /is not JSON/],
  ['put s d k 12345678901234567890', /would lose digits/],
])('"%s" is wrong usage', async (line, message) => {
  const { fails, listing } = workspace();
  await fails(line, 2, message);
  expect(listing()).toEqual([]);
});

test('only load, restore, put and copy create a store', async () => {
  const { fails, listing } = workspace();
  const lines = [
    'get s d k',
    'find s d i k',
    'scan s d',
    'delete s d k',
    'stat s',
    'verify s',
    'dump s d',
    'backup s t',
    'reslice s 2',
    'copy s t',
  ];
  for (const line of lines) await fails(line, 1, /no store/i);
  expect(listing()).toEqual([]);
});

test('a misspelled database or index gets a suggestion, and is not created', async () => {
  const { fails, json } = await shop();
  await fails('scan shop itmes', 1, /no database 'itmes'. Did you mean 'items'\?/);
  await fails('delete shop orders k', 1, /Choose from 'items', 'vendors'/);
  await fails('find shop items nme x', 1, /no index 'nme'. Did you mean 'name'\?/);
  await fails('find shop items price 1', 1, /--index price builds one/);
  expect((await json('stat shop --json'))[0].databases).toHaveLength(2);
});

test('a store that a program has open is busy, and stays whole', async () => {
  const { fails, path } = workspace(SHOP_FILES);
  const env = await open(path('s'), { slices: 1 });
  for (const line of ['reslice s 2', 'load s d items.csv --key sku']) await fails(line, 1, /open elsewhere/);
  await (await env.database('d')).put('k', 1);
  expect(await env.verify()).toEqual({ ok: true, problems: [] });
  await env.close();
});

test.each([
  'stat postgress://me:s3cr@t,x@localhost/db',
  'stat postgres:/me:s3cret@localhost/db',
  'postgres://me:s3cret@localhost/db',
  'reslice s postgres://localhost/db?password=s3cret',
  'put s d k postgres://me:s3cr"et@localhost/db',
])('"%s" shows no password', async (line) => {
  const { stderr } = await workspace().fails(line, 2, /error/);
  expect(stderr).not.toContain('s3cr');
});
