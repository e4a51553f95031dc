import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileLoads, manyRows } from '../support/file-loads.js';

const { load, refuses, database, path, rejectsIn } = fileLoads();

const read = (name) => readFileSync(path(name), 'utf8');

test('every kind of bad row goes to the file with its reason, and the rest is loaded', async () => {
  const { db: parent } = await load('id\np\n');
  const db = await database();
  await db.associate('code', { field: 'code' }, { unique: true });
  await parent.associateForeign(await db.associate('parent', { field: 'parent' }), { onDelete: 'abort' });
  const bad = [
    ['b,"two\n""lines""",1,nobody', /'nobody'/],
    ['c,first,1,p', /'first'/],
    ['d,d,many,p', /column 'n' has 'many'/],
    ['e,short', /has 2 cells/],
    [',f,1,p', /key column 'id' is empty/],
    ['g,"open,1,p', /never closed/],
  ];
  const text = `id,code,n,parent\na,first,1,p\n${manyRows((index) => `${index},c${index},1,`)}${bad.map(([row]) => `${row}\n`).join('')}h,last,1,p\n`;
  const { result, keys } = await load(gzipSync(text), { db, types: 'n:number', rejects: path('rejects.jsonl') });
  expect(result).toEqual({ loaded: 12_002, rejected: 6 });
  expect(keys.slice(-2)).toEqual(['a', 'h']);
  expect(rejectsIn('rejects.jsonl')).toEqual(
    bad.map(([row, reason], index) => ({
      line: 12_003 + index + Math.sign(index),
      row,
      reason: expect.stringMatching(reason),
    })),
  );
});

test('a name that ends in .csv gets CSV that is safe to open', async () => {
  await load('id,x\na,1\n=cmd(),1,2\n', { rejects: path('rejects.csv') });
  expect(parse(read('rejects.csv'), { columns: true })).toEqual([
    { line: '3', reason: expect.stringMatching(/3 cells/), row: "'=cmd(),1,2" },
  ]);
});

test('the records of a JSON array are counted, not its lines', async () => {
  const { result } = await load('[{"id":1},{"x":2},{"id":3}]', { rejects: path('records.jsonl') });
  expect(result).toEqual({ loaded: 2, rejected: 1 });
  expect(rejectsIn('records.jsonl')).toMatchObject([{ record: 2, row: '{"x":2}' }]);
});

test('an earlier file of rejects outlives a failed load, but not a clean one', async () => {
  writeFileSync(path('old.jsonl'), 'earlier');
  await refuses('name\na\n', /no column 'id'/, { rejects: path('old.jsonl') });
  expect(read('old.jsonl')).toBe('earlier');
  await load('id\na\n', { rejects: path('old.jsonl') });
  expect(read('old.jsonl')).toBe('');
});

test('rejects that cannot be written, or would replace the input, stop the load', async () => {
  await refuses('id\na\n', /Cannot write .*no such file or folder/, { rejects: path('missing/rejects.jsonl') });
  await refuses('id\na\n', /would overwrite the input/, { name: 'same.csv', rejects: path('same.csv') });
  expect(read('same.csv')).toBe('id\na\n');
});

test('repeated keys are counted, refused or rejected', async () => {
  const text = 'id,x\na,1\nb,2\na,3\n';
  const { result, values } = await load(text);
  expect([result, values[0].x]).toEqual([{ loaded: 3, replaced: 1 }, 3]);
  await refuses(text, /line 4: .*'a'/, { onDuplicate: 'error' });
  const tolerant = await load(text, { onDuplicate: 'error', rejects: path('repeats.jsonl') });
  expect([tolerant.values[0].x, rejectsIn('repeats.jsonl')]).toMatchObject([1, [{ line: 4, row: 'a,3' }]]);
});

test('an abort while the input is copied stores nothing', async () => {
  const db = await database();
  const controller = new AbortController();
  const options = { db, signal: controller.signal, onProgress: () => controller.abort(new Error('Enough.')) };
  await expect(load(gzipSync(`id\n${manyRows(String)}`), { ...options, rejects: path('never.jsonl') })).rejects.toThrow(
    'Enough.',
  );
  expect(await db.count()).toBe(0);
});

test('with several unique indexes, the rows that stay are those that puts would store', async () => {
  const row = fc.tuple(fc.nat(40), fc.nat(40), fc.nat(40));
  for (const rows of fc.sample(fc.array(row, { minLength: 30, maxLength: 60 }), { seed: 1, numRuns: 4 })) {
    const [db, byPuts] = [await database(), await database()];
    for (const each of [db, byPuts]) {
      for (const field of 'abc') await each.associate(field, { field }, { unique: true, local: field === 'c' });
    }
    const records = rows.map(([a, b, c], id) => ({ id, a, b, c }));
    for (const record of records)
      await byPuts.put(record.id, record).catch(({ code }) => expect(code).toBe('DB_KEYEXIST'));
    const { values } = await load(JSON.stringify(records), { db, rejects: path('unique.jsonl') });
    expect(values).toEqual(await byPuts.values().toArray());
  }
});

async function loadFamily(rows, stored) {
  const db = await database();
  await db.associate('code', { field: 'code' }, { unique: true });
  await db.associateForeign(await db.associate('parent', { field: 'parent' }), { onDelete: 'abort' });
  const header = 'id,parent,code\n';
  if (stored) await load(header + stored, { db });
  let passes = 0;
  const onProgress = ({ phase }) => {
    passes += Number(phase === 'reading');
  };
  return { ...(await load(header + rows, { db, onProgress, rejects: path('family.jsonl') })), passes };
}

const chain = (length) => manyRows((index) => `c${index + 1},c${index},`, length);

test('the descendants of an orphan are rejected in a few passes', async () => {
  const { keys, result, passes } = await loadFamily(`${chain(50)}root,,\nleaf,root,\n`);
  expect([keys, result.rejected, passes]).toEqual([['leaf', 'root'], 50, 3]);
  expect(rejectsIn('family.jsonl').at(-1)).toMatchObject({ line: 51, reason: expect.stringMatching("'c49'") });
});

test('a key that is stored, or that an earlier row has, keeps its descendants', async () => {
  expect((await loadFamily(chain(6), 'c4,,\n')).keys).toEqual(['c4', 'c5', 'c6']);
  expect((await loadFamily(`c4,,\n${chain(6)}`)).keys).toEqual(['c4', 'c5', 'c6']);
});

test('a row that is rejected with its parent leaves its unique key to a later row', async () => {
  expect((await loadFamily('a,,x\nb,,x\nc,b,y\nd,,y\n')).keys).toEqual(['a', 'd']);
});
