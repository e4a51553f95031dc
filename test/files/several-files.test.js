import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { fileLoads, manyRows } from '../support/file-loads.js';

const { loadAll, database, numbered, path, rejectsIn } = fileLoads();

test('columns are matched by name, whatever the format, order and spelling, and the last file wins', async () => {
  const { values, result, said } = await loadAll({
    'a.csv': 'id,Unit price\n1,5\n2,6\n',
    'b.gz': gzipSync('unit_price;ID\n7;2\n'),
    'c.jsonl': '{"id":3,"Unit price":8}\n',
    'd.csv': 'id,Unit price\n',
  });
  expect(values).toEqual([5, 7, 8].map((price, index) => ({ id: String(index + 1), 'Unit price': price })));
  expect(result).toEqual({ loaded: 4, replaced: 1 });
  expect(said).toMatch(/b.gz: Detected the delimiter ';'/);
});

test('a column has one type, whichever file has the odd cell', async () => {
  const [plain, odd] = ['id,zip\na,10001\n', `id,zip\n${manyRows((index) => `${index},5`)}b,02134\n`];
  for (const contents of [
    [plain, odd],
    [odd, plain],
  ]) {
    const { db } = await loadAll({ 'a.csv': contents[0], 'b.csv': contents[1] });
    expect((await db.getMany(['a', 'b'])).map(({ zip }) => zip)).toEqual(['10001', '02134']);
  }
});

test('record numbers go on from file to file', async () => {
  const { db } = await loadAll({ 'a.csv': 'x\na\nb', 'b.json': '[{"x":"c"}]' }, await numbered());
  expect(await db.entries().toArray()).toEqual(['a', 'b', 'c'].map((x, index) => ({ key: index + 1, value: { x } })));
});

test.each([
  [{ 'b.csv': 'Title\n\nid,x\nc,3\nd\n' }, {}, /b.csv, line 5: the row 'd'/],
  [{ 'b.csv': 'id,x\nc,2\n' }, {}, /b.csv, line 2: Field 'x'/],
  [
    { 'b.json': '[{"id":"c"},{"id":"b"}]' },
    { onDuplicate: 'error' },
    /b.json, record 2: .* repeats that of line 3 of .*a.csv/,
  ],
  [{ 'b.csv': 'name,x\nc,3\n' }, {}, /b.csv has no column 'id'/],
  [{ 'b.csv': '' }, {}, /b.csv is empty/],
])('fault %# names its file, and nothing is stored', async (second, options, message) => {
  const db = await database();
  await db.associate('x', { field: 'x' }, { unique: true });
  await expect(loadAll({ 'a.csv': 'id,x\na,1\nb,2\n', ...second }, { db, ...options })).rejects.toThrow(message);
  expect(await db.count()).toBe(0);
});

test('rejects name their files', async () => {
  const { result } = await loadAll(
    { 'a.csv': 'id,x\na,1\nb\n', 'b.csv': 'id,x\n,2\nc,3\n' },
    { rejects: path('both.jsonl') },
  );
  expect(result).toEqual({ loaded: 2, rejected: 2 });
  expect(rejectsIn('both.jsonl')).toMatchObject([
    { file: path('a.csv'), line: 3, row: 'b' },
    { file: path('b.csv'), line: 2, row: ',2' },
  ]);
});

test('there has to be a file, and standard input is read once', async () => {
  const db = await database();
  await expect(db.loadFile([], { key: 'id' })).rejects.toThrow(/list of paths/);
  await expect(db.loadFile(['-', '-'], { key: 'id' })).rejects.toThrow(/only once/);
});
