import { truncateSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { workspace } from '../support/command-line.js';
import { writtenByDuckDb } from '../support/duckdb.js';

const SMALL_HEAP = { env: { NODE_OPTIONS: '--max-old-space-size=64' } };

test('several files and standard input are one load, with dotted paths', async () => {
  const { ok, json } = workspace({ 'a.jsonl': '{"id":1,"user":{"id":7}}\n' });
  await ok('load s d a.jsonl - --key id --index user.id', {
    input: await writtenByDuckDb('SELECT 2 AS id, {id: 7} AS "user"'),
  });
  expect((await json('find s d user.id 7')).map(({ key }) => key)).toEqual([1, 2]);
});

test.each([
  ['id,Unit price\n1,5\n2,007\n', '--key id', /--types '.*?'/, { id: '2', 'Unit price': 7 }],
  ['id,"a, b"\n1,5\n2,007\n', '--key id', /--types '.*?'/, { id: '2', 'a, b': 7 }],
  ['id,n\n1,5\n2,6\n3,no idea\n4,?\n', '--key id', /--null '.*'(?= reads)/, { id: '4', n: null }],
  [
    'the size,kind\na,1,x\nb,2,y\n',
    '--numbered',
    /--skip-rows 1 --columns '.*?'/,
    { row: 'b', 'the size': 2, kind: 'y' },
  ],
  ['{"the rows":[{"id":1}]}', '--key id', /--records '.*?'/, { id: 1 }],
])('the advice for %j works as it is printed', async (text, flags, advice, last) => {
  const { run, ok, json } = workspace({ input: text });
  const [flag] = advice.exec((await run(`load first d input --slices 1 ${flags}`)).stderr);
  await ok(`load second d input --slices 1 ${flags} ${flag}`);
  expect(await json('scan second d --reverse --limit 1')).toMatchObject([{ value: last }]);
});

test('too deep a value, too long a line and too large an archive are refused in a small heap, and leave nothing', async () => {
  const deep = `{"id":1,"x":${'['.repeat(20_000_000)}`;
  const { fails, listing, path } = workspace({
    'deep.jsonl': deep,
    'deep.json': `[${deep}`,
    'short.jsonl': `{"id":1,"x":${'['.repeat(101)}${']'.repeat(101)}}\n`,
    'large.gz': gzipSync(`id\n${'a\n'.repeat(2 ** 20)}`),
  });
  // The file is sparse, so its 2 GiB take no disk space.
  writeFileSync(path('long.csv'), 'id,x\n1,');
  truncateSync(path('long.csv'), 2 ** 31);
  const before = listing();
  for (const name of ['deep.jsonl', 'deep.json', 'short.jsonl']) {
    await fails(`load s d ${name} --key id`, 1, /nests more than 100 levels/, SMALL_HEAP);
  }
  await fails('load s d long.csv --key id', 1, /line at byte 5 is longer than 256 MiB/, SMALL_HEAP);
  await fails('load s d large.gz --key id --unpack-limit 1M', 1, /more than 1,048,576 bytes/);
  expect(listing()).toEqual(before);
});
