import { gzipSync } from 'node:zlib';
import { open } from 'slicedb';
import { expect, test } from 'vitest';
import { shop, workspace } from '../support/command-line.js';

const dumpOf = (format, header, items) =>
  ['VERSION=3', `format=${format}`, ...header, 'HEADER=END', ...items.map((item) => ` ${item}`), 'DATA=END', ''].join(
    '\n',
  );

// Each case has a header, and the same items in hex and in printable form, as db_dump 5.3 writes them.
test.each([
  [['type=btree'], ['', '656d707479', '615c78', '760aff20', '62', ''], ['', 'empty', 'a\\\\x', 'v\\0a\\ff ', 'b', '']],
  [
    ['type=btree', 'duplicates=1'],
    ['61', '7a', '61', '62', '61', '7a'],
    ['a', 'z', 'a', 'b', 'a', 'z'],
  ],
  [
    ['type=hash', 'duplicates=1', 'dupsort=1'],
    ['61', '62', '61', '7a'],
    ['a', 'b', 'a', 'z'],
  ],
  [['type=recno'], ['6f6e65', '', '33'], ['one', '', '3']],
  [
    ['type=queue', 're_len=3', 're_pad=.'],
    ['612e2e', '626262'],
    ['a..', 'bbb'],
  ],
])('%j goes in and out in both forms', async (header, hex, printable) => {
  const { ok } = workspace();
  const [asHex, asPrint] = [dumpOf('bytevalue', header, hex), dumpOf('print', header, printable)];
  await ok('restore s a -', { input: asHex });
  await ok('restore s b -', { input: gzipSync(asPrint.replaceAll('\n', '\r\n').trimEnd()) });
  expect((await ok('dump s a --print')).stdout).toBe(asPrint);
  expect((await ok('dump s b')).stdout).toBe(asHex);
});

test('record numbers with gaps are kept, in the form that db_load reads', async () => {
  const { ok, path } = workspace();
  const header = ['type=queue', 're_len=2', 're_pad=0x2e', 'extentsize=4', 'db_pagesize=4096', 'keys=1'];
  const { stderr } = await ok('restore s q -', { input: dumpOf('print', header, ['2', 'a', '15', 'bb']) });
  expect(stderr).toMatch('Left out extentsize=4, which');
  expect(await ok('dump s q --print')).toMatchObject({
    stdout: dumpOf('bytevalue', ['type=queue', 're_len=2', 're_pad=.', 'keys=1'], ['32', '612e', '3135', '6262']),
    stderr: expect.stringMatching(/Writing hex/),
  });
  const env = await open(path('s'));
  expect(await (await env.database('q')).append(Buffer.from('c'))).toBe(16);
  await env.close();
});

test('a value longer than any read comes back whole', async () => {
  const { ok } = workspace({ 'big.dump': dumpOf('bytevalue', ['type=btree'], ['61', '00ff'.repeat(700_000)]) });
  await ok('restore s d big.dump');
  expect((await ok('dump s d')).stdout.split('\n')[5]).toBe(` ${'00ff'.repeat(700_000)}`);
});

test('--from picks one of several databases', async () => {
  const input = ['x', 'y'].map((name) => dumpOf('print', [`database=${name}`, 'type=btree'], ['k', name])).join('');
  const { ok, fails, json } = workspace();
  await fails('restore s d -', 1, /several databases, first 'x' and 'y'. Choose one with --from/, { input });
  await fails('restore s d - --from z', 1, /no database 'z', only 'x', 'y'/, { input });
  await ok('restore s d - --from y', { input });
  expect(await json('scan s d')).toEqual([{ key: 'k', value: 'y' }]);
});

test.each([
  ['', /is empty/],
  ['id,name\n', /line 1: 'id,name' is not how db_dump begins/],
  ['VERSION=3\ntype=btree\n', /before HEADER=END/],
  [dumpOf('print', ['type=heap'], []), /type is 'heap'/],
  [dumpOf('print', ['type=btree'], ['a', 'b']).replace('DATA=END\n', ''), /line 6: it ends before DATA=END/],
  [dumpOf('print', ['type=btree'], ['a', 'b', 'c']), /line 8: the last key has no value/],
  [dumpOf('print', ['type=btree'], ['a', 'b\\x']), /line 6: .*backslash/],
  [dumpOf('bytevalue', ['type=btree'], ['61', '6']), /line 6: .*hex digits/],
  [dumpOf('print', ['type=recno', 'keys=1'], ['0', 'a']), /line 6: '0' is not a record number/],
  [dumpOf('print', ['type=queue', 're_len=1'], ['ab']), /line 6: the record has 2 bytes/],
])('bad dump %# is refused, and leaves nothing: $1', async (input, message) => {
  const { fails, listing } = workspace();
  await fails('restore s d -', 1, message, { input });
  expect(listing()).toEqual([]);
});

test('a loaded table is dumped as text keys and JSON values, and is not restored over', async () => {
  const { ok, fails } = await shop();
  const { stdout } = await ok('dump shop vendors --print');
  expect(stdout).toContain('\n Acme\n {"name":"Acme","city":"Duluth","zip":"01234"}\n');
  await fails('restore shop vendors -', 1, /'vendors'/, { input: stdout });
});
