import { mkdtempSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ExportReader } from './read-export.ts';

const folder = mkdtempSync(join(tmpdir(), 'slicedb-test-'));
// The last stream may still be closing, and until then Windows keeps the folder.
afterAll(() => rm(folder, { recursive: true, maxRetries: 5 }));

const HEADER = '{"slicedb":"export","version":1}';
const definition = (name: string, more = ''): string =>
  `{"database":{"name":"${name}","type":"btree","key":"tuple","value":"msgpack","indexes":[]${more}}}`;
const record = (value: string, db = 'd'): string => `{"db":"${db}","key":1,"value":${value}}`;
const opening = (type: string): string => `{"db":"d","key":1,"open":"${type}"}`;
const END = '{"end":{"databases":1,"records":1,"entries":0}}';
const exportOf = (...lines: string[]): string => [HEADER, definition('d'), ...lines, END].join('\n');

async function valuesIn(content: string | Buffer): Promise<unknown[]> {
  const path = join(folder, 'export.jsonl');
  writeFileSync(path, content);
  const reader = new ExportReader(path);
  const values: unknown[] = [];
  try {
    await reader.definitions();
    await reader.readInto({
      async addRecords(_database, records) {
        for await (const { value } of records) values.push(value);
      },
      addEntries: () => expect.fail('These exports have no index entries.'),
    });
    return values;
  } finally {
    await reader.close();
  }
}

test('an export that is truncated at any byte is rejected as cut short', async () => {
  const whole = exportOf(opening('array'), '{"add":["é",{"$bigint":"1"}]}', '{"close":"array"}');
  expect(await valuesIn(whole)).toEqual([['é', 1n]]);
  const bytes = Buffer.from(whole);
  for (let length = 1; length < bytes.length; length++)
    await expect(valuesIn(bytes.subarray(0, length))).rejects.toThrow(/line \d: .*cut short/);
});

test.each([
  ['', /is empty/],
  ['sku,name\n', /line 1: this is not how an export begins/],
  ['{"key":1,"value":2}\n', /line 1: this is not how an export begins/],
  [Buffer.from(`\ufeff${exportOf()}`, 'utf16le'), /line 1: the text is not UTF-8/],
  [HEADER.replace('1', '2'), /version 2/],
  [exportOf(definition('d')), /line 3: the database 'd' is defined twice/],
  [exportOf(definition('e', ',"duplicate":"sorted"')), /line 3: .*Did you mean 'duplicates'\?/],
  [exportOf(definition('e', ',"sliceBy":{"parts":"1"}')), /line 3: database.sliceBy.parts is a whole number/],
  [exportOf(), /line 3: the export was written with 1 record, and now has 0/],
  [`${exportOf(record('1'))}\n${HEADER}`, /line 5: more follows/],
  [exportOf(record('1', 'e')), /line 3: the export does not define a database 'e'/],
  [exportOf(definition('e'), record('1'), record('1', 'e'), record('1')), /line 6: .*must stand together/],
  [exportOf('{"db":"d","key":1}'), /line 3: value is missing/],
  [exportOf('{"db":"d","index":"i","key":1,"primaryKey":1}'), /line 3: 'd' has no index 'i'/],
  [exportOf(record('{')), /line 3: the line is not JSON/],
  [exportOf(record('12345678901234567890')), /line 3: .*would lose digits/],
  [exportOf(record('{"$Date":"2023-02-30T00:00:00.000Z"}')), /line 3: \$Date takes/],
  [exportOf(record('{"$bigint":"0x1"}')), /line 3: \$bigint takes/],
  [exportOf(record('{"$bigint":"1","b":2}')), /line 3: .*beside other fields/],
  [exportOf(record('{"$Buffer":"AA!A"}')), /line 3: .*base64/],
  [exportOf(record('{"$Int16Array":"AAAA"}')), /line 3: 3 bytes do not make a whole Int16Array/],
  [exportOf(record('{"$Map":[[1,2],[1,3]]}')), /line 3: .*each key once/],
  [exportOf(record('['.repeat(20_000))), /line 3: the value is nested too deeply/],
  [exportOf(opening('string'), record('1')), /line 4: a large string is open/],
  [exportOf(opening('object'), '{"add":["a"]}', '{"close":"object"}'), /line 5: the last key of the object has no/],
])('malformed export %# is rejected with its line number', async (content, message) => {
  await expect(valuesIn(content)).rejects.toThrow(message);
});

test('a line that exceeds the length limit is rejected', async () => {
  const content = Buffer.alloc(65 * 2 ** 20, ' ');
  content.write(`${HEADER}\n`);
  await expect(valuesIn(content)).rejects.toThrow(/line 2: the line is longer than 64 MiB/);
});
