import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { fileLoads, manyRows } from '../support/file-loads.js';

const { load, refuses, database, path } = fileLoads();

const CSV = 'id,name,price\nA-1,Crème brûlée,1.20\nA-2,"Nut, ""Zulu""",1234.5\nA-3,Fig,\n';
const ITEMS = [
  { id: 'A-1', name: 'Crème brûlée', price: 1.2 },
  { id: 'A-2', name: 'Nut, "Zulu"', price: 1234.5 },
  { id: 'A-3', name: 'Fig', price: null },
];
const dividedBy = (delimiter) => CSV.replace(/,(?! )/g, delimiter);
const SAMPLES = [
  ['CSV', CSV, {}],
  ['#-separated', dividedBy('#').replace(/.*\n/, ''), { columns: 'id,name,price' }],
  ['JSON Lines', ITEMS.map((item) => `${JSON.stringify(item)}\n`).join(''), {}],
  ['a JSON array', `${JSON.stringify(ITEMS, null, 2)}\n`, {}],
];
const SAVED = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'in UTF-16LE': (text) => iconv.encode(text, 'utf-16le', { addBOM: true }),
  'in UTF-16BE': (text) => iconv.encode(text, 'utf-16be', { addBOM: true }),
  'in UTF-16 without a mark': (text) => iconv.encode(text, 'utf-16le'),
  'in UTF-32': (text) => iconv.encode(text, 'utf-32le', { addBOM: true }),
  'in Windows-1252': (text) => iconv.encode(text, 'windows-1252'),
  gzipped: (text) => gzipSync(text),
  'gzipped in UTF-16': (text) => gzipSync(iconv.encode(text, 'utf-16le', { addBOM: true })),
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with mixed line ends': (text) => text.replace('\n', '\r\n'),
  'without a last line end': (text) => text.trimEnd(),
  'with blank lines': (text) => `\n${text.replaceAll('\n', '\n \t\n')}\n`,
  'with an end-of-file mark': (text) => `${text}\x1a`,
};

describe.each(SAMPLES)('%s', (_, text, options) => {
  test.each(Object.entries(SAVED))('%s', async (_, save) => {
    expect((await load(save(text), options)).values).toEqual(ITEMS);
  });
});

describe('delimited text', () => {
  test.each([
    ['semicolons', dividedBy(';'), /delimiter ';'/],
    ['tabs', dividedBy('\t'), /delimiter tab/],
    ['bars', dividedBy('|'), /delimiter '\|'/],
    ['a sep= line', `sep=!\r\n${dividedBy('!')}`, /delimiter '!'/],
    ['decimal commas', dividedBy(';').replaceAll('.', ','), /decimal commas/],
    ['thousands points', dividedBy(';').replace('1.20', '1,2').replace('1234.5', '1.234,5'), /decimal commas/],
    ['a title', `Stock list\n\n${CSV}`, /header on line 3/],
    ['a title from a spreadsheet', `Stock list,,\n,,\n${CSV}`, /header on line 3/],
    ['export details', `Sorted by,id\nRows,3\n\n${CSV}`, /header on line 4/],
    ['spaces after delimiters', dividedBy(', '), /Trimmed the spaces/],
    ['spaces in the header', CSV.replace('id,name,price', ' id ,"name ",price '), /Columns: id /],
    ['a key in capitals', CSV.replace('id', 'ID'), /Storing 'ID' as 'id'/],
    ['a header in capitals', CSV.replace('id,name,price', 'ID,NAME,PRICE'), /'PRICE' as 'price'/],
    ['a header in title case', CSV.replace('id,name,price', 'Id,Name,Price'), /'Name' as 'name'/],
    ['trailing delimiters', CSV.replaceAll('\n', ',\n'), /price \(number\)\./],
    ['trailing delimiters in the rows only', CSV.replace(/(?<!price)\n/g, ',\n'), /price \(number\)\./],
    ['a trailing delimiter in the header only', CSV.replace('\n', ',\n'), /price \(number\)\./],
    ['rows of bare delimiters', `${CSV},,\n,\n`, /Columns/],
    [
      'quotes everywhere',
      CSV.replace('A-1,Crème brûlée,1.20', '"A-1","Crème brûlée","1.20"').replace('Fig,', 'Fig,""'),
      /Columns/,
    ],
  ])('with %s', async (_, text, notice) => {
    const { values, said } = await load(text);
    expect(values).toEqual(ITEMS);
    expect(said).toMatch(notice);
  });

  test.each([
    [dividedBy('§§'), { delimiter: '§§' }],
    [dividedBy('\t'), { delimiter: 'tab' }],
    [`a,b,c\n${CSV}Total,,1235.7\n\n`, { skipRows: 1, skipLast: 1 }],
    [CSV.replace('Fig,', 'Fig,n/a'), { null: ['n/a'] }],
    [CSV.replace('"Nut, ""Zulu"""', `'Nut, "Zulu"'`), { quote: "'" }],
    [iconv.encode(CSV, 'macintosh'), { encoding: 'macintosh' }],
    [CSV.replace('id,name,price', 'a,b,c'), { columns: ['id', 'name', 'price'], skipRows: 1 }],
  ])('with the options of case %#', async (text, options) => {
    expect((await load(text, options)).values).toEqual(ITEMS);
  });

  test('keeps spaces in quotes, or when asked', async () => {
    expect((await load('id,a,b\n1," x ", y \n')).values).toEqual([{ id: '1', a: ' x ', b: 'y' }]);
    expect((await load('id,b\n1, y \n', { keepSpaces: true })).values).toEqual([{ id: '1', b: ' y ' }]);
  });

  test('names unnamed and repeated columns, and keeps __proto__ as data', async () => {
    const { values, said } = await load(',id,a,a,__proto__\n0,k,x,y,z\n');
    expect(Object.entries(values[0])).toEqual(
      Object.entries({ column1: 0, id: 'k', a: 'x', a_2: 'y', ['__proto__']: 'z' }),
    );
    expect(said).toMatch("Storing column 1 as 'column1', 'a' as 'a_2'.");
  });

  test('keeps the letter case of a header that flags spell as it is, or that mixes cases', async () => {
    expect((await load('ID,NAME\n1,a\n', { key: 'ID' })).values).toEqual([{ ID: '1', NAME: 'a' }]);
    expect((await load('ID,repPhone\n1,a\n')).values).toEqual([{ id: '1', repPhone: 'a' }]);
  });

  test('reads one column, no rows, and rows without a key', async () => {
    expect((await load('id\na b\nc;d\n')).keys).toEqual(['a b', 'c;d']);
    expect((await load('id,name\n')).result).toEqual({ loaded: 0 });
    const { keys, values } = await load('Title\n\na;b\nx;1\ny;2\n', {
      db: await database({ type: 'recno' }),
      key: undefined,
    });
    expect([keys, values[1]]).toEqual([[1, 2], { a: 'y', b: 2 }]);
  });

  test('points out a row of totals', async () => {
    expect((await load(`${CSV}Total,,1235.7\n`)).said).toMatch(/looks like totals. --skip-last 1/);
  });

  test('reads cells of several lines over many pieces, and counts their lines', async () => {
    const note = (index) => `row ${index},"so-called"\nk${index},${'é'.repeat(index % 200)}\r\nend`;
    const text = `id,note\n${manyRows((index) => `${String(index).padStart(5, '0')},"${note(index).replaceAll('"', '""')}"`)}`;
    const { values } = await load(text);
    expect(values.map((value) => value.note)).toEqual(Array.from({ length: 12_000 }, (_, index) => note(index)));
    await refuses(`${text}x,y,z\n`, /line 36002: the row 'x,y,z' has 3 cells, not 2/);
  });
});

describe('encodings', () => {
  const top = `id,name\n${manyRows((index) => `${index},${'x'.repeat(30)}`)}`;

  test('finds Windows-1252 far down, and says so', async () => {
    const { db, said } = await load(iconv.encode(`${top}z,“Müller” – 5 €\n`, 'windows-1252'));
    expect(await db.get('z')).toEqual({ id: 'z', name: '“Müller” – 5 €' });
    expect(said).toMatch(/Windows-1252, as in '“Müller'/);
  });

  test.each([
    ['windows-1251', 'Орехи'],
    ['windows-1250', 'Łódź'],
    ['windows-1250', 'Dvořák měl'],
    ['windows-1254', 'Ayşe Yılmaz'],
    ['windows-1253', 'Αθήνα'],
    ['shift_jis', '東京都'],
    ['gbk', '北京'],
    ['macintosh', 'Crème brûlée'],
    ['cp850', 'Köln Müller'],
  ])('does not take %s for Windows-1252 in %s', async (encoding, name) => {
    const bytes = iconv.encode(`id,name\n1,${name}\n`, encoding);
    await refuses(bytes, /line 2: in column 'name', .* is not UTF-8.*--encoding/);
    expect((await load(bytes, { encoding })).values).toEqual([{ id: '1', name }]);
  });

  test('refuses a stray byte in UTF-8, far down too', async () => {
    const bytes = Buffer.concat([Buffer.from(`${top}y,é\n`), Buffer.from('z,caf\xe9\n', 'latin1')]);
    await refuses(bytes, /line 12003: in column 'name', 'caf\ufffd' is not UTF-8/);
  });

  test('refuses damaged UTF-16, and bytes that an encoding lacks', async () => {
    await refuses(Buffer.from('\ufeffid\na\n\ud800b\n', 'utf16le'), /line 3: this is not UTF-16LE/);
    await refuses(Buffer.from('\ufeffid\nab', 'utf16le').subarray(0, -1), /cut short/);
    await refuses(Buffer.from('id\na\x81\n', 'latin1'), /line 2: this is not windows-1252/, {
      encoding: 'windows-1252',
    });
  });
});

test.each([
  ['', {}, /is empty/],
  [' \n', { columns: 'id,name' }, /is empty/],
  ['', { name: 'none.jsonl' }, /is empty/],
  [CSV, { key: 'nmae' }, /has no column 'nmae'. Did you mean 'name'\?/],
  [CSV, { types: 'prize:number' }, /has no column 'prize'. Did you mean 'price'\?/],
  ['A-1,Fig\nA-2,Nut\n', {}, /has no column 'id'.*--columns/],
  [dividedBy('!').replace(', ', ' '), {}, /has no column 'id'.*--delimiter/],
  [`a,b,c\n${CSV}`, {}, /line 2 looks like the header, but line 1 .*--skip-rows 1/],
  ['a;1,5\nb;2,5\n', { columns: 'id,price' }, /at ',' as well as at ';'. Choose with --delimiter/],
  ['a#b#c\n', { columns: 'id,name' }, /--columns names 2 columns, but the rows .* have 3 cells/],
  [CSV, { columns: 'id,Name,PRICE' }, /line 1: this is a header. Leave out --columns/],
  [CSV + CSV, {}, /line 5: this row repeats the column names/],
  [`${CSV}A-4,Acme, Inc,\n`, {}, /line 5: the row 'A-4,Acme, Inc,' has 4 cells, not 3/],
  [`${CSV}A-4\n`, {}, /line 5: the row 'A-4' has 1 cell, not 3. It ends before column 'name'/],
  [`${CSV},x,1\n`, {}, /line 5: the key column 'id' is empty/],
  [`${CSV}A-4,"Big" Bob,1\n`, {}, /line 5: column 'name' has text after its closing quote.*--quote none/],
  [`${CSV}A-4,"Nut,1\nA-5,Fig,2\n`, {}, /line 5: column 'name' opens a quote that is never closed/],
  [gzipSync(CSV).subarray(0, -10), {}, /the gzip data is cut short/],
  ['PK\x03\x04', {}, /Excel workbook/],
  ['VERSION=3\nformat=print\n', {}, /slicedb restore/],
  ['{"id":1}\n{"id":2,}\n', {}, /line 2: .* is not JSON/],
  ['{"id":1}\n[2]\n', {}, /line 2: '\[2\]' is not a JSON object/],
  ['{"id":1}\n{"name":2}\n', {}, /line 2: the record has no field 'id'/],
  ['[{"id":1},{"id":null}]', {}, /record 2: the key column 'id' is empty/],
  ['[{"id":1},\n{"id":2}', {}, /line 2: .*cut short/],
  ['[{"id":1},\n2]', {}, /line 2: found '2' where a JSON object should begin/],
  [CSV, { key: undefined }, /needs --key/],
  [CSV, { encoding: 'klingon' }, /'klingon' is not known/],
  [CSV, { types: 'price:numbr' }, /Did you mean 'number'/],
  [CSV, { delimiter: '"' }, /--delimiter cannot hold/],
  [CSV, { skipRows: 9 }, /fewer lines than --skip-rows 9/],
])('refusal %# names its cause: $2', (content, options, message) => refuses(content, message, options));

test('a missing file is ENOENT, and a folder is named as one', async () => {
  const db = await database();
  await expect(db.loadFile(path('nothing.csv'), { key: 'id' })).rejects.toMatchObject({
    name: 'DbError',
    code: 'ENOENT',
  });
  await expect(db.loadFile(path('.'), { key: 'id' })).rejects.toThrow(/it is a folder/);
});
