import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fileLoads, manyRows } from '../support/file-loads.js';

const { load, refuses, numbered, database } = fileLoads();

describe('without a key column that identifies the header', () => {
  test.each([
    ['site\nhttp://a.example/1\nhttp://b.example/2\n', { site: 'http://a.example/1' }],
    ['start\n09:30\n10:45\n', { start: '09:30' }],
    ['n\tkinds\n1\tred,big\n2\tblue,small\n', { n: 1, kinds: 'red,big' }],
    ['Stock\nname,n\nFig,1\nNut,2\n', { name: 'Fig', n: 1 }],
    ['People of our town\nname,city\nAnn,Rome\nBo,Oslo\n', { name: 'Ann', city: 'Rome' }],
    ['People\nname;city\nAnn;Rome\nBo;Oslo\n', { name: 'Ann', city: 'Rome' }],
    ['People,\nName, Phone/Fax\nAnn, none\nBo, ask\n', { Name: 'Ann', 'Phone/Fax': 'none' }],
    ['People\nname:city\nAnn:Rome\nBo:Oslo\n', { name: 'Ann', city: 'Rome' }],
    ['Unsere Tiere\nArt\tFarbe\nHund\tBraun\nKuh\tBunt\n', { Art: 'Hund', Farbe: 'Braun' }],
    ['tiere\nart,farbe\nHund,braun\nKuh,bunt\n', { art: 'Hund', farbe: 'braun' }],
    ['land,2020,2021\nFR,1,2\nDE,3,4\n', { land: 'FR', 2020: 1, 2021: 2 }],
    ['0,1\n5,6\n7,8\n', { 0: 5, 1: 6 }],
    [',name\nx,Ann\ny,Bo\n', { column1: 'x', name: 'Ann' }],
    ['a:b\nx:1\ny:2\n', { a: 'x', b: 1 }],
  ])('%j has two rows', async (text, first) => {
    const { values } = await load(text, await numbered());
    expect([values.length, values[0]]).toEqual([2, first]);
  });

  test.each([
    ['w;h\na;1;2\nb;3;4\n', /as R writes it, give --skip-rows 1 --columns row,w,h\./],
    ['w,h,d\nx,NA\ny,2\nz,3\n', /lack the last columns, give --skip-rows 1 --columns w,h\./],
    ['1.5,3\n2.5,4\n', /line 1 looks like a row.*--columns column1,column2/],
    ['Ann,2024-01-31\nBo,2024-02-01\n', /looks like a row/],
    ['A-1,Fig\nA-2,Nut\n', /looks like a row/],
    ['info,up\nwarn,slow\ninfo,down\n', /looks like a row/],
    ['Item,,Stock,\nid,name,n,price\na,Fig,1,2\nb,Nut,3,4\n', /line 2 may be the header. Give --skip-rows 1/],
    ['7\n8\n9\n', /looks like a row/],
    ['name\nDoe, Jane\nRoe, Rick\n', /--skip-rows 1 if it is a title, or --delimiter tab if/],
    ['Place\nKansas City, MO\nOmaha, NE\n', /--skip-rows 1 if it is a title/],
    ['tags\nred;big\nblue;small\n', /--skip-rows 1 if it is a title/],
    ['Genres\nComedy|Short\nDrama|Comedy\n', /--skip-rows 1 if it is a title/],
  ])('%j stops the load', async (text, message) => refuses(text, message, await numbered()));

  test('a header that may as well be a row is pointed out', async () => {
    const text = 'Ann,Rome\nBo,Oslo\n';
    expect((await load(text, await numbered())).said).toMatch(
      "Took line 1 for the header, though it is text like the rows: 'Ann, Rome'. If it is a row, give --columns column1,column2.",
    );
    expect((await load(text, { ...(await numbered()), columns: 'column1,column2' })).keys).toEqual([1, 2]);
    expect((await load(text, { ...(await numbered()), skipRows: 0 })).said).not.toMatch('Took');
    expect((await load(`name,town\n${text}`, await numbered())).said).not.toMatch('Took');
  });

  test('a row of units is pointed out', async () => {
    const { said } = await load('name,weight\n,kg\nFig,1\nNut,2\n', await numbered());
    expect(said).toMatch('If those are units, --skip-rows 2 --columns name,weight leaves it out.');
  });

  test('--skip-rows 0 says that the first line is the header', async () => {
    expect((await load('10,20\n1,2\n', { ...(await numbered()), skipRows: 0 })).values).toEqual([{ 10: 1, 20: 2 }]);
  });
});

describe.each([
  ['at the top', ''],
  ['far down', manyRows((index) => `${index}\tplain`)],
])('%s', (_, above) => {
  const tabbed = (rows) => `id\tnote\n${above}${rows}${manyRows((index) => `z${index}\tplain`, 3)}`;

  test.each(['\t', ','])('stray quotes do not join rows divided at %j', async (delimiter) => {
    const text = tabbed('k1\t"Half\nk2\tmiddle\nk3\t12"\n').replaceAll('\t', delimiter);
    await refuses(text, /a quote joins 3 lines.*--quote none/);
    expect(await (await load(text, { quote: 'none' })).db.get('k3')).toEqual({ id: 'k3', note: '12"' });
    expect(await (await load(text, { quote: '"' })).db.has('k3')).toBe(false);
  });

  test('a cell under a trailing delimiter gets a column', async () => {
    const { db } = await load(`${tabbed('').replaceAll('\n', '\t\n')}k\tx\tlate\n`);
    expect(await db.getMany(['k', 'z0'])).toMatchObject([{ column3: 'late' }, { column3: null }]);
  });

  test.each([
    ['\\N', /--escape backslash/],
    ['a\\nb', /--escape backslash/],
    ["'=1+1", /scan --raw .* export/],
    ["'a b'", /--quote "'"/],
  ])('%s is kept and pointed out', async (cell, remark) => {
    const { db, said } = await load(tabbed(`k\t${cell}\n`));
    expect([(await db.get('k')).note, said]).toEqual([cell, expect.stringMatching(remark)]);
  });
});

test('an address of two lines, and an apostrophe, are nothing to remark on', async () => {
  const { values, said } = await load(`id,place\n1,"Elm St\nDuluth, MN"\n2,O'Hare's gate\n`);
  expect([values[0].place, said]).toEqual(['Elm St\nDuluth, MN', 'Columns: id (text), place (text).']);
});

describe('backslash escapes', () => {
  const text = fc.string({ unit: fc.constantFrom(...'aN é,"\\\t\n\r') });
  const NAMES = { '\n': 'n', '\r': 'r', '\t': 't' };
  const WRITERS = {
    PostgreSQL: ['\t', (cell) => cell.replace(/[\\\t\n\r]/g, (mark) => `\\${NAMES[mark] ?? mark}`)],
    'MySQL with tabs': ['\t', (cell) => cell.replace(/[\\\t\n\r]/g, '\\$&')],
    'MySQL with quotes': [',', (cell) => `"${cell.replace(/[\\"\n]/g, '\\$&')}"`],
  };

  test.each(Object.entries(WRITERS))('what %s writes loads back', async (_, [delimiter, write]) => {
    const pairs = fc.sample(fc.tuple(fc.option(text), fc.option(text)), { seed: 1, numRuns: 2000 });
    const lines = pairs.map((pair, id) =>
      [id, ...pair.map((cell) => (cell === null ? '\\N' : write(cell)))].join(delimiter),
    );
    const { values } = await load(`${lines.join('\n')}\n`, {
      escape: 'backslash',
      columns: 'id,a,b',
      types: 'id:number',
    });
    expect(values).toEqual(pairs.map(([a, b], id) => ({ id, a, b })));
  });

  test('an escaped quote names the flag', () => refuses('id,a\n1,"3\\" bolt"\n', /give --escape backslash/));
});

describe('records inside a document', () => {
  const RECORDS = [
    { id: 'a', list: [{ x: ']' }] },
    { id: 'b', list: [] },
  ];
  const document = { note: '"items":[', other: { items: [1] }, 'the result': { items: RECORDS }, after: [{}] };

  test.each([0, 2])('indented by %d', async (indent) => {
    const text = JSON.stringify(document, null, indent);
    expect((await load(text, { records: 'the result.items' })).values).toEqual(RECORDS);
    await refuses(text, /no column 'id'.*--records 'the result.items' or --records after/);
    await refuses(text, /is one JSON object.*--records/, await numbered());
    await refuses(text, /no array 'the result.itms'. Did you mean 'the result.items'/, { records: 'the result.itms' });
    await refuses(text.slice(0, -1), /cut short/, { records: 'the result.items' });
    expect((await load(text, { ...(await numbered()), format: 'json' })).values).toEqual([document]);
  });

  test('in each of several pages', async () => {
    expect((await load('{"data":[{"id":1}]}\n{"data":[]}\n{"data":[{"id":2}]}\n', { records: 'data' })).keys).toEqual([
      1, 2,
    ]);
  });
});

test('dotted paths reach into cells of JSON', async () => {
  const text = 'n,meta\n1,"{""id"":""a"",""tag"":7}"\n2,"{""id"":""b""}"\n';
  await refuses(text, /no column 'meta.id'.*--types meta:json/, { key: 'meta.id' });
  await refuses(text, /no column 'meta.di'/, { key: 'meta.di', types: 'meta:json' });
  await refuses(`${text}3,5\n`, /line 4: the record has no field 'meta.id'/, { key: 'meta.id', types: 'meta:json' });
  const db = await database();
  const byTag = await db.associate('tag', { field: 'meta.tag' });
  expect((await load(text, { db, key: 'meta.id', types: 'meta:json' })).keys).toEqual(['a', 'b']);
  expect(await byTag.get(7)).toMatchObject({ n: 1 });
});

test('the output of scan is noticed', async () => {
  const text = '{"key":"a","value":{"id":"a","n":1}}\n';
  const { values, said } = await load(text);
  expect([values, said]).toEqual([[{ id: 'a', n: 1 }], expect.stringMatching(/output of slicedb scan.*export/)]);
  expect((await load(text, { key: 'key' })).values).toEqual([JSON.parse(text)]);
});

test('codes that become equal are pointed out far down, and in a large file by their zeros', async () => {
  const said = async (text) => (await load(`id,code,note\n${text}`)).said;
  const codes = manyRows((index) => `${index},${index}.5,`, 4000);
  expect(await said(`${codes}z,3999.50,\n`)).toMatch("'3999.5' equals '3999.50'");
  expect(await said(`${codes}z,4000.50,\n`)).not.toMatch('equals');
  const large = manyRows((index) => `${index},1.25,${'x'.repeat(1000)}`, 1100);
  expect(await said(`a,8.10,\nb,9.5,\n${large}`)).toMatch("'8.10' equals '8.1'");
  expect(await said(`a,8.10,\n${large}`)).not.toMatch('equals');
});

test('a notice says what reading a column as numbers would lose', async () => {
  expect((await load('id,code\n1,8.10\n2,8.1\n')).said).toMatch(
    "'8.10' equals '8.1'. If they are codes, give --types code:text",
  );
  const { db } = await load('id,zip\n1,10001\n');
  await refuses('id,zip\n2,02134\n', /zeros would go.*new database, with --types zip:text/, { db });
});

test.each([
  ["-- A dump\n\nINSERT INTO t VALUES (1,'a');\n", /is SQL/],
  ['<?xml version="1.0"?>\n<a>1,2</a>\n', /is XML or HTML/],
  ['abcdefgh\0ijk,l\n', /is binary data/],
])('%j is not taken for a table', async (text, message) => refuses(text, message, await numbered()));
