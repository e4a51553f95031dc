import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { writtenByDuckDb as parquet } from '../support/duckdb.js';
import { fileLoads } from '../support/file-loads.js';

const { load, loadAll, refuses, database, numbered, path, rejectsIn } = fileLoads();

const rows = (count, columns) => `SELECT i::INTEGER AS id, ${columns} FROM range(${count}) t(i)`;
const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describe.each(['V1', 'V2'])('in the encodings of %s', (version) => {
  const TYPES = [
    ["'Crème 🍮'", 'Crème 🍮'],
    ["''", ''],
    ["'a' || chr(0) || chr(1)", 'a\0\x01'],
    ["repeat('x', 70000)", 'x'.repeat(70_000)],
    ['true', true],
    ['(-5)::TINYINT', -5],
    ['4294967295::UINTEGER', 4_294_967_295],
    ['(-9007199254740991)::BIGINT', -9_007_199_254_740_991],
    ['9007199254740993::BIGINT', 9_007_199_254_740_993n],
    ['18446744073709551615::UBIGINT', 18_446_744_073_709_551_615n],
    ['1.5::FLOAT', 1.5],
    ['0.1::DOUBLE', 0.1],
    ["'nan'::DOUBLE", Number.NaN],
    ['(-0.3)::DECIMAL(4,1)', -0.3],
    ['1234.56::DECIMAL(18,3)', 1234.56],
    ["'-12345678901234567890.120'::DECIMAL(30,3)", '-12345678901234567890.120'],
    ["DATE '1969-12-31'", new Date('1969-12-31')],
    ["TIMESTAMP '2024-02-29 12:30:00.123'", new Date('2024-02-29T12:30:00.123Z')],
    ["TIMESTAMP_NS '1969-12-31 23:59:59.9999'", new Date(-1)],
    ["TIMESTAMPTZ '2024-01-01 02:00:00+02'", new Date('2024-01-01')],
    ["TIME '09:30:10.25'", '09:30:10.25'],
    ["TIME '10:00:00'", '10:00:00'],
    ["INTERVAL '1 month 2 days 3 seconds'", { months: 1, days: 2, milliseconds: 3000 }],
    ["'550e8400-e29b-41d4-a716-446655440000'::UUID", '550e8400-e29b-41d4-a716-446655440000'],
    ["'b'::ENUM('a', 'b')", 'b'],
    ["'\\xFF\\x00'::BLOB", Buffer.from([255, 0])],
    [`'{"a":[1,null]}'::JSON`, { a: [1, null] }],
    ['[1, NULL, 3]', [1, null, 3]],
    ['[[1], [], NULL]', [[1], [], null]],
    ['[]::TEXT[]', []],
    ["{a: 1::BIGINT, b: {c: DATE '2020-01-01', d: NULL::TEXT}}", { a: 1, b: { c: new Date('2020-01-01'), d: null } }],
    ["[{k: 'x', v: [1.25]}, NULL]", [{ k: 'x', v: [1.25] }, null]],
    ["MAP {'a': 'x'}", { a: 'x' }],
    [`{a: {b: 1}, "a.b": 2}`, { a: { b: 1 }, 'a.b': 2 }],
  ];
  const isFlat = ([, value]) => typeof value !== 'object' || value instanceof Date;
  const isPlain = (type) => isFlat(type) && !/chr|repeat|nan/.test(type[0]);

  test.each([
    ['every type', TYPES],
    ['the types that the kernel takes', TYPES.filter(isPlain)],
  ])('%s comes with its value, or null', async (_, types) => {
    const columns = types.map(([sql], index) => `CASE WHEN i <> 1 THEN ${sql} END AS c${index}`);
    const { values } = await load(await parquet(rows(3, columns), `PARQUET_VERSION ${version}`));
    const record = (id) => ({
      id,
      ...Object.fromEntries(types.map(([, value], index) => [`c${index}`, id === 1 ? null : value])),
    });
    expect(values).toEqual(range(3, record));
  });

  test('integers from their whole range', async () => {
    const bits = 'hash(i)::HUGEINT';
    const columns = `(${bits} % 4294967296)::UINTEGER AS u, (${bits} % 4294967296 - 2147483648)::INTEGER AS s, (${bits} - 9223372036854775808)::BIGINT AS l`;
    const query = `SELECT *, concat_ws(' ', u, s, l) AS text FROM (${rows(1000, columns)})`;
    const { values } = await load(await parquet(query, `PARQUET_VERSION ${version}`));
    expect(values.map(({ u, s, l }) => `${u} ${s} ${l}`)).toEqual(values.map(({ text }) => text));
  });

  test('many row groups, with an index and a foreign key', async () => {
    const { db: parents } = await load('id\np0\np1\np2\n');
    const db = await database();
    const byName = await db.associate('name', { field: 'name' }, { unique: true });
    await parents.associateForeign(await db.associate('parent', { field: 'parent' }), { onDelete: 'abort' });
    const columns =
      "'né' || i AS name, CASE WHEN i % 7 > 0 THEN 'p' || i % 3 END AS parent, i / 4 AS price, i % 2 = 0 AS even";
    const { values } = await load(
      await parquet(rows(7000, columns), `ROW_GROUP_SIZE 2048, PARQUET_VERSION ${version}`),
      { db },
    );
    expect(values).toEqual(
      range(7000, (id) => ({
        id,
        name: `né${id}`,
        parent: id % 7 ? `p${id % 3}` : null,
        price: id / 4,
        even: id % 2 === 0,
      })),
    );
    expect(await byName.get('né6999')).toMatchObject({ id: 6999 });
  });
});

test.each(['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'])('the codec %s', async (codec) => {
  const { values } = await load(await parquet(rows(300, "'name ' || i AS name"), `COMPRESSION ${codec}`));
  expect(values).toEqual(range(300, (id) => ({ id, name: `name ${id}` })));
});

describe('as Arrow writes it', () => {
  const loadStored = async (name, options) =>
    load(readFileSync(new URL(`arrow/${name}.parquet`, import.meta.url)), { ...(await numbered()), ...options });

  test('INT96 timestamps', async () => {
    const { values, said } = await loadStored('int96');
    const times = ['2024-02-29T12:30:00.123Z', null, '0001-01-01T00:00:00.000Z', '1969-12-31T23:59:59.999Z'];
    expect(values).toEqual(times.map((time) => ({ t: time && new Date(time) })));
    expect(said).toMatch('finer than a millisecond');
    expect((await loadStored('int96', { types: 't:text' })).values[3]).toEqual({ t: '1969-12-31T23:59:59.999999000Z' });
  });

  test.each(['v2-dictionaries', 'v2-encodings'])('data pages of version 2: %s', async (name) => {
    const { values, said } = await loadStored(name);
    const text = 'ab'.repeat(40);
    expect(values).toEqual([
      { yes: true, text, list: [1, null], structs: [{ a: 1 }, null], none: null, price: -1.25, long: 5 },
      { yes: null, text: null, list: null, structs: [], none: null, price: null, long: null },
      { yes: false, text: `${text}c`, list: [], structs: null, none: null, price: 3, long: Number.MIN_SAFE_INTEGER },
    ]);
    expect(said).toMatch('none (empty)');
  });
});

test.each([
  ["MAP {'a': [{n: NULL::TEXT}, NULL], 'b': NULL, 'c': []}", { a: [{ n: null }, null], b: null, c: [] }],
  ["MAP {{n: 1}: 'x', {n: 2}: 'y'}", { '{"n":1}': 'x', '{"n":2}': 'y' }],
])('%s keeps every entry', async (sql, m) => {
  expect((await load(await parquet(rows(1, `${sql} AS m`)))).values).toEqual([{ id: 0, m }]);
});

test('text keeps a leading U+FEFF, in a variant too', async () => {
  const text = "chr(65279) || 'x'";
  const { values } = await load(await parquet(rows(1, `${text} AS t, [${text}, 1::VARIANT]::VARIANT AS v`)));
  expect(values).toEqual([{ id: 0, t: '\ufeffx', v: ['\ufeffx', 1] }]);
});

test('a variant is stored as its value, with a notice of what may be lost', async () => {
  const { values, said } = await load(await parquet(rows(1, "{a: 'x', b: [1, NULL]}::VARIANT AS v")));
  expect(values).toEqual([{ id: 0, v: { a: 'x', b: [1, null] } }]);
  expect(said).toMatch("Column 'v' has variants");
});

test.each([
  ["MAP {'\\xFF'::BLOB: 1, 'ff'::BLOB: 2}", /row 1: column 'm' has a map with two keys that are both 'ff'/],
  ["MAP {TIMESTAMP '2024-01-01': 1, TIMESTAMP '2024-01-01 00:00:00.000001': 2}", /two keys/],
  ['{__proto__: 1, b: 2}', /row 1: .*'__proto__'/],
])('%s would lose an entry, and is a bad row', async (sql, message) => {
  await refuses(await parquet(rows(1, `${sql} AS m`)), message);
});

test('a large row group is read in parts, with lists and with a dictionary of long texts', async () => {
  const columns = "range(i % 3)::INTEGER[] AS list, repeat(i::TEXT, 2500) AS own, repeat('y', 30000) AS same";
  const db = await database();
  const steps = [];
  const onProgress = ({ phase, done }) => phase === 'decoding' && steps.push(done);
  const { values } = await load(await parquet(rows(1800, columns)), { db, onProgress });
  expect(steps.length).toBeGreaterThan(3);
  expect(values.map(({ id, list, own, same }) => [id, list, own === String(id).repeat(2500), same.length])).toEqual(
    range(1800, (id) => [id, range(id % 3, Number), true, 30_000]),
  );
});

test('one long number, far down, makes its whole column bigints or text', async () => {
  const late = (sql) => `CASE WHEN i = 4999 THEN ${sql} ELSE i END`;
  const columns = `${late('9007199254740993')} AS n, [${late('9007199254740993')}] AS list, (${late('1234567890123456.78')})::DECIMAL(18,2) AS d`;
  const { values, said } = await load(await parquet(rows(5000, columns), 'ROW_GROUP_SIZE 2048'));
  expect(values[1]).toEqual({ id: 1, n: 1n, list: [1n], d: '1.00' });
  expect(values[4999]).toMatchObject({ n: 9_007_199_254_740_993n, d: '1234567890123456.78' });
  expect(said).toMatch(/n \(bigint\).*'d' has decimals too long/s);
});

test('times finer than a date are pointed out, and do not merge keys', async () => {
  const file = await parquet(rows(2, "TIMESTAMP '2024-01-01' + to_microseconds(i) AS t"));
  expect((await load(file)).said).toMatch('finer than a millisecond, which a date cuts off. --types t:text');
  await refuses(file, /key column 't' .* rows could merge. --types t:text/, { key: 't' });
  expect((await load(file, { key: 't', types: 't:text' })).keys).toEqual([
    '2024-01-01T00:00:00.000000Z',
    '2024-01-01T00:00:00.000001Z',
  ]);
});

test('dates and bigints are keys that a program finds', async () => {
  const db = await database();
  const byDay = await db.associate('day', { field: 'day' });
  await load(
    await parquet("SELECT 9007199254740993 + i AS id, DATE '2024-01-01' + i::INTEGER AS day FROM range(3) t(i)"),
    { db },
  );
  expect(await byDay.get(new Date('2024-01-02'))).toEqual(await db.get(9_007_199_254_740_994n));
  expect(await byDay.count()).toBe(3);
});

test('keys, indexes and rules reach into structs and JSON', async () => {
  const { db: users } = await load('id\n0\n1\n');
  const db = await database();
  const byTag = await db.associate('tag', { field: 'meta.tag' });
  await users.associateForeign(await db.associate('user', { field: 'user.id' }), { onDelete: 'abort' });
  const file = await parquet(
    rows(2, `{id: i, ref: {code: 'c' || i}} AS "user", ('{"tag":"t' || i || '"}')::JSON AS meta`),
  );
  const { keys } = await load(file, { db, key: 'user.ref.code', require: 'meta.tag' });
  expect(keys).toEqual(['c0', 'c1']);
  expect(await byTag.get('t1')).toEqual({ id: 1, user: { id: '1', ref: { code: 'c1' } }, meta: { tag: 't1' } });
  await refuses(file, /no column 'user.di'. Did you mean 'user.id'/, { require: 'user.di' });
  await refuses(file, /no column 'meta.tga'/, { require: 'meta.tga' });
});

test('stored and given types convert values, and bad rows are named and rejected', async () => {
  const file = await parquet(
    "FROM (VALUES (1, '5', DATE '2020-01-01'), (NULL, '6', NULL), (3, 'x', NULL), (4, '7', 'infinity')) t(ID, n, d)",
  );
  await refuses(file, /row 2: the key column 'id' is empty/);
  const { db } = await load('id,n\na,1\n');
  const { values } = await load(file, { db, rejects: path('rows.jsonl') });
  expect(values[0]).toEqual({ id: '1', n: 5, d: new Date('2020-01-01') });
  expect(rejectsIn('rows.jsonl')).toMatchObject([
    { line: 2, row: '{"id":null,"n":"6","d":null}' },
    { line: 3, reason: expect.stringMatching("has 'x', which is not a number") },
    { line: 4, reason: expect.stringMatching("column 'd' has a time that is infinite") },
  ]);
});

test('numbered rows keep their order, in a file that is gzipped or has none', async () => {
  const file = await parquet(
    rows(9000, "CASE WHEN i % 1000 = 5 THEN 'inf'::DOUBLE ELSE 1 END AS x"),
    'ROW_GROUP_SIZE 2048',
  );
  const { keys, values } = await load(gzipSync(file), await numbered());
  expect([keys, values.map(({ id }) => id + 1)]).toEqual([range(9000, (id) => id + 1), keys]);
  expect((await load(await parquet(rows(0, '1 AS x')))).result).toEqual({ loaded: 0 });
});

test('a column is bigints if any file needs that', async () => {
  const files = {
    'a.parquet': await parquet('SELECT 1 AS id, 1::BIGINT AS n'),
    'b.parquet': await parquet('SELECT 9007199254740993 AS n, 2 AS id'),
  };
  expect((await loadAll(files)).values).toEqual([
    { id: 1, n: 1n },
    { id: 2, n: 9_007_199_254_740_993n },
  ]);
});

test('a damaged file, and flags that do not fit, are named', async () => {
  const file = await parquet(rows(500, "'name ' || i AS name"));
  await refuses(file.subarray(0, -20), /Parquet file lacks its end/);
  await refuses(Buffer.from(file).fill(0xff, 6, 400), /Parquet data is damaged/);
  await refuses(Buffer.from(file).fill(0xff, file.length - 100, file.length - 8), /Parquet data is damaged/);
  await refuses(file, /--skip-rows means nothing/, { skipRows: 1 });
  await refuses(file, /is parquet, not csv/, { format: 'csv' });
  await refuses('id\n1\n', /is text, not parquet/, { format: 'parquet' });
});
