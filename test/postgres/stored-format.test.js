// Opens the PostgreSQL stores of format 2 that commit dbf68b4 wrote. migration.test.js opens those of format 1.
import fs from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { countOn, eventually, openOnServers, useServers } from '../support/postgres-backend.js';
import { query } from '../support/postgres-servers.js';
import { expectContents } from '../support/stored-contents.js';
import { expectWritable } from '../support/stored-writes.js';

const backend = useServers();

/** Restores a fixture's dumps, each on a server of its own, and returns the URLs. */
async function restore(name) {
  const packed = fs.readFileSync(new URL(`../fixtures/format-2-postgres/${name}.json.gz`, import.meta.url));
  const dumps = JSON.parse(gunzipSync(packed));
  const urls = (await backend.newLocation()).slice(0, dumps.length);
  await Promise.all(urls.map((url, i) => query(url, dumps[i])));
  return urls;
}

const deadRowsOn = (urls) => countOn(urls, 'SELECT count(*) FROM slicedb.entries WHERE died < 1e18');
const droppedTreesOn = ([coordinator]) => countOn([coordinator], 'SELECT count(*) FROM slicedb.garbage');

describe.each(['one-server', 'two-servers'])('the store %s', (name) => {
  test('has every record, before and after its dead rows and dropped trees are swept', async () => {
    const urls = await restore(name);
    expect(await deadRowsOn(urls)).toBeGreaterThan(0);
    expect(await droppedTreesOn(urls)).toBeGreaterThan(0);
    const reader = await openOnServers(urls, { readOnly: true, slices: 3 });
    await expectContents(reader);
    await reader.close();

    const env = await openOnServers(urls);
    await eventually(async () => [await deadRowsOn(urls), await droppedTreesOn(urls)]).toEqual([0, 0]);
    await expectContents(env);
  });

  test('takes new writes and loads, and keeps them', async () => {
    const urls = await restore(name);
    const env = await openOnServers(urls);
    await expectWritable(env);
    for (const target of ['customers', 'new']) await (await env.database(target)).load([[100, { name: 'loaded' }]]);
    await env.close();

    const reopened = await openOnServers(urls);
    const countOf = async (database) => (await reopened.database(database)).count();
    expect(await Promise.all(['orders', 'customers', 'new'].map(countOf))).toEqual([177, 60, 1]);
  });
});
