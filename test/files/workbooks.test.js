import ExcelJS from 'exceljs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fileLoads } from '../support/file-loads.js';

const { load, refuses, numbered, path, rejectsIn } = fileLoads();

/** Returns the bytes of a workbook. `sheets` maps each sheet's name to its rows, or is the rows of a single sheet. */
async function workbook(sheets, change = () => {}) {
  const book = new ExcelJS.Workbook();
  for (const [name, rows] of Object.entries(Array.isArray(sheets) ? { Data: sheets } : sheets))
    book.addWorksheet(name).addRows(rows);
  change(book.worksheets[0], book);
  return Buffer.from(await book.xlsx.writeBuffer());
}

/** Edits the XML of the first sheet, to produce content that ExcelJS does not write. */
function edited(file, edit) {
  const parts = unzipSync(file);
  const sheet = 'xl/worksheets/sheet1.xml';
  return zipSync({ ...parts, [sheet]: strToU8(edit(strFromU8(parts[sheet]))) });
}

const TABLE = [
  ['id', 'name', 'price'],
  ['A-1', 'Fig', 1.2],
  ['A-2', 'Nut', 3],
];
const ITEMS = [
  { id: 'A-1', name: 'Fig', price: 1.2 },
  { id: 'A-2', name: 'Nut', price: 3 },
];

test.each([false, true])('every kind of cell keeps its value, with dates from 1904: %s', async (date1904) => {
  const cells = {
    code: ['007', '007'],
    digits: ['12', '12'],
    text: [' a & <b> 🍮\n"c" ', ' a & <b> 🍮\n"c" '],
    rich: [{ richText: [{ text: 'bo', font: { bold: true } }, { text: 'ld' }] }, 'bold'],
    link: [{ text: 'site', hyperlink: 'http://a.example/' }, 'site'],
    number: [0.1 + 0.2, 0.1 + 0.2],
    large: [1e20, 1e20],
    yes: [true, true],
    day: [new Date('2024-02-29'), new Date('2024-02-29')],
    moment: [new Date('2024-02-29T23:59:59.999Z'), new Date('2024-02-29T23:59:59.999Z')],
    sum: [{ formula: '1+2', result: 3 }, 3],
    joined: [{ formula: '"1"&"2"', result: '12' }, '12'],
    none: [null, null],
    time: [0.4375, '10:30:00', 'h:mm AM/PM'],
    hours: [1.5, '36:00:00', '[h]:mm'],
    days: [5, 5, '0 "days"'],
    red: [5, 5, '[Red]0.00'],
    power: [12_345, 12_345, '0.00e+00'],
    unit: [2.5, 2.5, '0.0 h'],
    lap: [1.5 / 86_400, '00:00:01.500', 'mm:ss.00'],
    seconds: [1.5 / 86_400, '00:00:01.500', '[ss].00'],
  };
  const kinds = Object.values(cells);
  const file = await workbook(
    [
      ['id', ...Object.keys(cells)],
      [1, ...kinds.map(([cell]) => cell)],
    ],
    (sheet, book) => {
      book.properties.date1904 = date1904;
      for (const [index, [, , format]] of kinds.entries()) if (format) sheet.getCell(2, index + 2).numFmt = format;
    },
  );
  const { keys, values } = await load(file);
  expect(keys).toEqual([1]);
  expect(values).toEqual([
    { id: 1, ...Object.fromEntries(Object.entries(cells).map(([name, [, value]]) => [name, value])) },
  ]);
});

test.each([
  ['a title', [['Stock'], [], ...TABLE], {}],
  ['details right above the header', [['Stock'], ['Made by Ann'], ...TABLE], {}],
  ['an empty margin', [[], ...TABLE.map((row) => [null, ...row])], {}],
  ['blank rows', [TABLE[0], [], TABLE[1], [null, ''], TABLE[2]], {}],
  ['margins that flags name', [['a', 'b', 'c'], ...TABLE, ['Total', null, 4.2]], { skipRows: 1, skipLast: 1 }],
  ['no header', TABLE.slice(1), { columns: 'id,name,price' }],
])('a sheet with %s, by key and numbered', async (_, rows, options) => {
  const file = await workbook(rows);
  expect((await load(file, options)).values).toEqual(ITEMS);
  expect((await load(file, { ...options, ...(await numbered()) })).values).toEqual(ITEMS);
});

test('a header that is in doubt stops the load', async () => {
  await refuses(await workbook(TABLE.slice(1)), /row 1 looks like a row.*--columns/, await numbered());
  await refuses(
    await workbook([['id'], ['a', 'b', 'c'], ['d', 'e', 'f']]),
    /--skip-rows 1 .* --skip-rows 0/,
    await numbered(),
  );
  await refuses(await workbook([...TABLE, ...TABLE]), /row 4: this row repeats the column names/);
  await refuses(await workbook(TABLE), /this is a header/, { columns: 'id,name,price' });
  await refuses(await workbook(TABLE), /no column 'nmae'. Did you mean 'name'/, { key: 'nmae' });
  await refuses(await workbook(TABLE.slice(1)), /the cell C1 has '1.2'/, { columns: 'id,name' });
});

test('of several sheets, one has to be named, unless the others are empty or hidden', async () => {
  const file = await workbook({ Notes: [['id'], ['n']], 'Q1 stock': TABLE, Empty: [] });
  await refuses(file, /Choose one: --sheet Notes, --sheet 'Q1 stock'\./);
  await refuses(file, /no sheet 'Q1 stok'. Did you mean 'Q1 stock'/, { sheet: 'Q1 stok' });
  await refuses(file, /'Empty' .* is empty/, { sheet: 'Empty' });
  expect((await load(file, { sheet: 'Q1 stock' })).values).toEqual(ITEMS);
  const hidden = await workbook({ Lists: [['x']], Empty: [], Stock: TABLE }, (sheet) =>
    Object.assign(sheet, { state: 'hidden' }),
  );
  expect((await load(hidden)).values).toEqual(ITEMS);
  await refuses('id\n1\n', /--sheet means nothing/, { sheet: 'Stock' });
});

test('an odd cell far down counts as one at the top would', async () => {
  const day = new Date('2024-01-31');
  const rows = Array.from({ length: 2000 }, (_, id) => [id, day, id]);
  const { values, said } = await load(await workbook([['id', 'day', 'n'], ...rows, [2000, 'soon', '7', 'note']]));
  expect([values[1], values[2000]]).toEqual([
    { id: 1, day: '2024-01-31', n: 1, column4: null },
    { id: 2000, day: 'soon', n: '7', column4: 'note' },
  ]);
  expect(said).toMatch("Column 'day' has dates among other values");
});

test('errors, formulas without a result, merged cells and totals are pointed out', async () => {
  const rows = [
    ['id', 'x', 'y'],
    ['a', { error: '#N/A' }, 'both'],
    ['b', { formula: 'A1' }],
    ['Total', 1],
  ];
  const file = await workbook(rows, (sheet) => sheet.mergeCells('C2:C3'));
  const { values, said } = await load(file, { null: '#N/A' });
  expect(values.map(({ x }) => x)).toEqual([1, null, null]);
  expect(said).toMatch(/'#N\/A' in B2.*as in B3.*C2:C3.*--skip-last 1/s);
});

test('cells merged across columns are pointed out, unless they are a title', async () => {
  const said = async (range) => (await load(await workbook([['Stock'], ...TABLE], (s) => s.mergeCells(range)))).said;
  expect(await said('B3:C3')).toMatch('B3:C3, have their value in their first column only');
  expect(await said('A1:C1')).not.toMatch('Merged');
});

test.each([true, false])('a 0 may stand in for a result, if the workbook asks to be recalculated: %s', async (asks) => {
  const plain = await workbook(
    [
      ['id', 'n'],
      ['a', 0],
    ],
    (_, book) => {
      book.calcProperties.fullCalcOnLoad = asks;
    },
  );
  const { said } = await load(edited(plain, (xml) => xml.replace(/(<c r="B2"[^>]*>)/, '$1<f>2*3</f>')));
  expect(said.includes("a formula's 0, as in B2, may not be its result")).toBe(asks);
});

test('bad rows are reported with their row numbers in the sheet', async () => {
  const file = await workbook([['Stock'], [], ...TABLE, [], [null, 'Kiwi', 1]]);
  await refuses(file, /row 7: the key column 'id' is empty/);
  await load(file, { rejects: path('sheet.jsonl') });
  expect(rejectsIn('sheet.jsonl')).toMatchObject([{ line: 7, row: '{"id":null,"name":"Kiwi","price":1}' }]);
});

test('reads prefixes, inline texts and cells without positions, and refuses damage', async () => {
  const file = await workbook(TABLE);
  const text = (content) => `<x:c t="inlineStr"><x:is><x:t>${content}</x:t><x:rPh><x:t>no</x:t></x:rPh></x:is></x:c>`;
  const data = `<x:row>${text('id')}${text('d')}</x:row><x:row>${text('&#x1F36E;_x000D_')}<x:c t="d"><x:v>2024-01-31T00:00:00</x:v></x:c></x:row>`;
  const other = edited(file, () => `<x:worksheet xmlns:x="main"><x:sheetData>${data}</x:sheetData></x:worksheet>`);
  expect((await load(other)).values).toEqual([{ id: '🍮\r', d: new Date('2024-01-31') }]);
  await refuses(
    edited(file, (xml) => xml.slice(0, xml.indexOf('<row r="3"'))),
    /XML is damaged/,
  );
  await refuses(
    edited(file, (xml) => xml.replace('<v>3</v>', '<v>99</v>')),
    /the text of A2 is missing/,
  );
  await refuses(file.subarray(0, -30), /workbook is damaged or cut short/);
  await refuses(file, /unpacks to more than 500 bytes/, { unpackLimit: 500 });
});
