import { describe, expect, test } from 'vitest';
import { fileLoads, manyRows } from '../support/file-loads.js';

const { load, refuses, database } = fileLoads();

/** Returns the text of a file whose column `x` has these cells. */
const column = (cells, delimiter = ',') =>
  [`id${delimiter}x`, ...cells.map((cell, row) => `k${row}${delimiter}"${cell}"`), ''].join('\n');
const xOf = ({ values }) => values.map(({ x }) => x);
const jsonLines = (...records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

describe('inference', () => {
  test.each([
    [['1.20', '-3', '', '1.5e3'], ',', [1.2, -3, null, 1500]],
    [['true', 'FALSE'], ',', [true, false]],
    [['1.234', '2'], ',', [1.234, 2]],
    [['1,234.5', '2,000', '3'], ',', [1234.5, 2000, 3]],
    [['1,5', '1,234', '2.000'], ';', [1.5, 1.234, 2000]],
    [['1\u00a0234,5', '0,125'], ';', [1234.5, 0.125]],
    [['1.5', '1.234'], ';', [1.5, 1.234]],
  ])('%j with %j is %j', async (cells, delimiter, values) => {
    expect(xOf(await load(column(cells, delimiter)))).toEqual(values);
  });

  test.each([
    '007',
    '1E00',
    '+4912',
    '12345678901234567890',
    '2024-01-31',
    'n/a',
    'NaN',
    'true',
    '192.168.100.200',
    '555 123 456',
  ])('%s keeps its column text, first or far down', async (odd) => {
    const rows = manyRows((index) => `${index},${index}`);
    for (const [text, line] of [
      [`id,x\nz,${odd}\n${rows}`, 2],
      [`id,x\n${rows}z,${odd}\n`, 12_002],
    ]) {
      const { db, said, result } = await load(text);
      expect(await db.getMany(['7', 'z'])).toEqual([
        { id: '7', x: '7' },
        { id: 'z', x: odd },
      ]);
      expect(result).toEqual({ loaded: 12_001 });
      expect(said).toContain(`Column 'x' is text, since line ${line} has '${odd}'`);
      expect(said).not.toContain('x (number)');
    }
  });

  test('a column that is empty at first, decimal commas and spaces are all found far down', async () => {
    const { db, said } = await load(`id;a;b;c\n${manyRows((index) => `${index};;2;c`)}z;5;1,5; c\n`);
    expect(await db.get('z')).toEqual({ id: 'z', a: 5, b: 1.5, c: 'c' });
    expect(said).toMatch(/decimal commas.*Trimmed the spaces around cells, first on line 12002/s);
  });

  test.each([
    [['1,234', '2'], ',', [1234, 2], [1.234, 2]],
    [['1,234', '2'], ';', [1234, 2], [1.234, 2]],
    [['1.234', '2'], ';', [1.234, 2], [1234, 2]],
    [['1,2', '3'], '\t', ['1,2', '3'], [1.2, 3]],
  ])('%j with %j needs --decimal', async (cells, delimiter, withPoint, withComma) => {
    const text = column(cells, delimiter);
    await refuses(text, /line 2: column 'x' has '1[.,]2.*two ways.*--decimal/);
    expect(xOf(await load(text, { decimal: '.' }))).toEqual(withPoint);
    expect(xOf(await load(text, { decimal: ',' }))).toEqual(withComma);
    expect(xOf(await load(text, { types: 'x:text' }))).toEqual(cells);
  });

  test('a thousands point far down is not read as a fraction', async () => {
    await refuses(`id;x\n${manyRows((index) => `${index};2`)}z;1.500\n`, /line 12002: .*--decimal/);
  });

  test('a cell far down can settle the decimal mark', async () => {
    const { db } = await load(`id;x\n${manyRows((index) => `${index};1,234`)}z;0,5\n`);
    expect(await db.get('7')).toEqual({ id: '7', x: 1.234 });
  });

  test('a word for "no value" is offered to --null', async () => {
    expect((await load(column(['1', 'NA']))).said).toMatch("--null 'NA' reads that");
  });

  test('another column can settle the decimal mark', async () => {
    expect((await load('id;x;y\na;1,234;0,5\n')).values).toEqual([{ id: 'a', x: 1.234, y: 0.5 }]);
  });
});

describe('given types', () => {
  test('keys are text unless given a type', async () => {
    expect((await load('id\n10\n9\n')).keys).toEqual(['10', '9']);
    expect((await load('id\n10\n009\n', { types: 'id:number' })).keys).toEqual([9, 10]);
    expect((await load('a,b\nx,2\n', { key: 'a,b', types: { b: 'number' } })).keys).toEqual([['x', 2]]);
  });

  test('bigint, date, boolean and json', async () => {
    const { keys, values } = await load('id,d,b,j,n,t\n12345678901234567890,2024-01-31,y,"[1,2]",1.5,x\n1,,,,,\n', {
      types: 'id:bigint,d:date,b:boolean,j:json',
    });
    expect(keys).toEqual([1n, 12345678901234567890n]);
    expect(values).toEqual([
      { id: 1n, d: null, b: null, j: null, n: null, t: null },
      { id: 12345678901234567890n, d: new Date('2024-01-31'), b: true, j: [1, 2], n: 1.5, t: 'x' },
    ]);
  });

  test.each(['n/a', '12345678901234567890'])('%s far down in a number column is a bad row', async (odd) => {
    const text = `id,x\n${manyRows((index) => `${index},1`)}z,${odd}\n`;
    await refuses(text, `line 12002: column 'x' has '${odd}', which is not a number`, { types: 'x:number' });
  });
});

describe('stored types', () => {
  test('later loads agree with the first, whatever their spelling and order', async () => {
    const { db } = await load('id,zip,price,note\na,01234,1.5,\n');
    const { values, said } = await load('Price,ZIP,ID,note\n2,55432,b,7\n', { db, key: undefined });
    expect(values[1]).toEqual({ id: 'b', zip: '55432', price: 2, note: 7 });
    expect(said).toMatch('New columns: note (number)');
    expect((await load('id,price\nc,3\n', { db })).said).toMatch("This file lacks 'zip', 'note'");
    expect((await db.describe()).schema).toEqual({
      key: ['id'],
      columns: [
        ['id', 'text'],
        ['zip', 'text'],
        ['price', 'number'],
        ['note', 'number'],
      ].map(([name, type]) => ({ name, type })),
    });
  });

  test('what disagrees is refused, until the database is emptied', async () => {
    const { db } = await load('id,x\na,1\n');
    await refuses(
      'id,x\nb,007\n',
      /line 2: column 'x' has '007'.*as earlier loads stored. --types x:number converts it/,
      { db },
    );
    await refuses('id,x\nb,2\n', /--types asks for text, but the database has it as number/, { db, types: 'x:text' });
    await refuses('id,x\nb,2\n', /have the key 'id', not 'x'/, { db, key: 'x' });
    await db.truncate();
    expect(xOf(await load('id,x\nb,007\n', { db }))).toEqual(['007']);
  });

  test('keys take the type of those that a program stored', async () => {
    const db = await database();
    await db.put(1, {});
    expect((await load('id\n2\n', { db })).keys).toEqual([1, 2]);
  });
});

describe('foreign key columns', () => {
  async function childOf(parent) {
    const db = await database();
    await (parent ?? db).associateForeign(await db.associate('x', { field: 'x' }), { onDelete: 'nullify' });
    return db;
  }

  test("take the type of the parent's key, and need no parent when empty", async () => {
    const { db: byText } = await load('id\n1\n');
    const { db: byNumber } = await load('id\n1\n', { types: 'id:number' });
    expect(xOf(await load(column(['1', '']), { db: await childOf(byText) }))).toEqual(['1', null]);
    expect(xOf(await load(column(['1', '']), { db: await childOf(byNumber) }))).toEqual([1, null]);
    expect(xOf(await load(jsonLines({ id: 'a', x: 1 }), { db: await childOf(byText) }))).toEqual(['1']);
    await refuses(column(['1']), /but its parent's key is text/, { db: await childOf(byText), types: 'x:number' });
  });

  test('may refer to their own database', async () => {
    const db = await childOf();
    expect(xOf(await load('0053;\n0073;0053\n017F;0053\n1E00;\n', { db, columns: 'id,x' }))).toEqual([
      null,
      '0053',
      '0053',
      null,
    ]);
    expect(await db.get('1E00')).toEqual({ id: '1E00', x: null });
    expect(xOf(await load('id,x\n1,2\n2,\n', { db: await childOf(), types: 'id:number' }))).toEqual([2, null]);
    expect(xOf(await load(jsonLines({ id: 1, x: '1' }), { db: await childOf() }))).toEqual([1]);
  });
});

describe('JSON', () => {
  test('values keep their types and their nesting', async () => {
    const records = [
      { id: 1, x: '2', deep: { list: [1, null, ''] } },
      { id: 2, x: 2, more: true },
    ];
    const { keys, values, said } = await load(jsonLines(...records));
    expect([keys, values]).toEqual([[1, 2], records]);
    expect(said).toMatch("Column 'x' has values of several types");
  });

  test('a long number loses no digit, far down too', async () => {
    const top = manyRows((index) => `{"id":${index},"x":[1]}`);
    const { db, said } = await load(`${top}{"id":12345678901234567890,"x":[9007199254740993,"1e999",0.1]}\n`);
    expect(await db.get('12345678901234567890')).toEqual({
      id: '12345678901234567890',
      x: ['9007199254740993', '1e999', 0.1],
    });
    expect(await db.get('7')).toEqual({ id: '7', x: [1] });
    expect(said).toMatch(/Column 'id' is text, so its number values are converted.*too long to hold exactly/s);
  });

  test('agrees with the types of an earlier load, or is refused', async () => {
    const { db } = await load('id,x\na,1\n');
    const { values, said } = await load(jsonLines({ ID: 5, x: '2.5' }), { db });
    expect(values[0]).toEqual({ id: '5', x: 2.5 });
    expect(said).toMatch("Column 'x' is number, so its text values are converted");
    await refuses(jsonLines({ id: 'c', x: [1] }), /line 1: column 'x' has '\[1\]', which is not a number/, { db });
  });

  test('a field that first turns up far down is stored with its type', async () => {
    const { db } = await load(`${manyRows((index) => `{"id":${index}}`)}{"id":-1,"late":true}\n`);
    expect((await db.describe()).schema.columns).toContainEqual({ name: 'late', type: 'boolean' });
  });

  test('a run of indented objects, with brackets in their strings', async () => {
    const records = [
      { id: 'a', x: '}]\\"' },
      { id: 'b', x: '{' },
    ];
    expect((await load(records.map((record) => JSON.stringify(record, null, 2)).join('\n'))).values).toEqual(records);
  });
});
