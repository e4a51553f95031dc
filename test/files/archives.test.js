import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { writtenByDuckDb } from '../support/duckdb.js';
import { fileLoads } from '../support/file-loads.js';

const { load, refuses } = fileLoads();

const CSV = 'id,n\na,1\n';
const zipOf = (files, level) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(
        Object.entries(files).map(([name, content]) => [
          name,
          typeof content === 'string' ? strToU8(content) : content,
        ]),
      ),
      { level },
    ),
  );
const zstd = (count) =>
  writtenByDuckDb(`SELECT i AS id, md5(i::TEXT) AS hash FROM range(${count}) t(i)`, 'COMPRESSION zstd', 'csv');

test('zstd of many blocks, and of several frames', async () => {
  const file = await zstd(20_000);
  expect((await load(file)).result).toEqual({ loaded: 20_000 });
  const rows = await writtenByDuckDb("SELECT 'x', 'y'", 'COMPRESSION zstd, HEADER false', 'csv');
  expect((await load(Buffer.concat([await zstd(2), rows]))).keys).toEqual(['0', '1', 'x']);
  await refuses(file.subarray(0, -10), /zstd data is cut short/);
  await refuses(Buffer.from(file).fill(0xff, 6, 200), /zstd data is damaged/);
  await refuses(file, /unpacks to more than 100,000 bytes.*--unpack-limit 1G/, { unpackLimit: 100_000 });
});

test.each([
  ['deflated', zipOf({ 'a.csv': CSV })],
  ['stored', zipOf({ 'a.csv': CSV }, 0)],
  ['in a folder, as the Finder packs it', zipOf({ 'x/': '', 'x/a.csv': CSV, '__MACOSX/x/._a.csv': 'junk' })],
  ['gzipped', zipOf({ 'a.csv.gz': gzipSync(CSV) })],
])('a zip with one file, %s', async (_, file) => {
  expect((await load(file)).values).toEqual([{ id: 'a', n: 1 }]);
});

test.each([
  [zipOf({ 'a b.csv': CSV, 'c.csv': CSV }), {}, /holds 2 files: .*unzip -p \S+ 'a b.csv' \|/],
  [zipOf({}), {}, /no file in it/],
  [
    Buffer.from(zipOf({ 'a.csv': CSV }, 0).toString('latin1').replace('a,1', 'a,2'), 'latin1'),
    {},
    /checksum of a.csv is wrong/,
  ],
  [zipOf({ 'a.csv': CSV }), { unpackLimit: 5 }, /unpacks to more than 5 bytes/],
  [gzipSync(CSV), { unpackLimit: 5 }, /unpacks to more than 5 bytes/],
  [[1, 2, 3, 4, 5].reduce((bytes) => gzipSync(bytes), CSV), {}, /packed more than 4 times/],
  [gzipSync(`${'a.csv'.padEnd(257, '\0')}ustar\x0000`.padEnd(512, '\0') + CSV), {}, /is a tar archive.*tar -xf /],
  [zipOf({ mimetype: 'ods', 'content.xml': '<a/>' }), {}, /OpenDocument/],
])('refusal %# names its cause: $2', (content, options, message) => refuses(content, message, options));
