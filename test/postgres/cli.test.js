// The `slicedb` command on stores in PostgreSQL.
import { expect, test } from 'vitest';
import { shop } from '../support/command-line.js';
import { openForTest } from '../support/fixture.js';
import { useServers } from '../support/postgres-backend.js';

const backend = useServers();

test('a store is copied to two servers, used there, and backed up to a folder', async () => {
  const home = (await backend.newLocation()).join(',');
  const { ok, fails, json } = await shop({ 'more.csv': 'sku,name,vendor\nC-1,Pear,Acme\n' });
  expect((await ok(`copy shop ${home}`)).stderr).toBe('Copied to 2 servers, with all indexes and rules.\n');
  await ok(`load ${home} items more.csv`);
  await fails(`load ${home} others more.csv --key sku --foreign name=vendors`, 1, /line 2: .*'Pear'/);
  expect(await json(`find ${home} items name Pear --follow`)).toMatchObject([
    { parents: { vendor: { city: 'Duluth' } } },
  ]);
  await ok(`delete ${home} vendors Acme`);
  await ok(`backup ${home} back`);
  expect((await json('stat back --json'))[0].databases).toMatchObject([
    { name: 'items', records: 2 },
    { name: 'vendors', records: 1 },
  ]);
  await ok('verify back');
});

test('an import into servers is atomic, and exporting it again returns the same text', async () => {
  const home = (await backend.newLocation()).join(',');
  const { ok, fails, path } = await shop();
  const env = await openForTest(path('shop'));
  const jobs = await env.database('jobs', { type: 'recno', sliceBy: (number) => number % 2 });
  await jobs.associate('size', (job) => job.size, { unique: true, local: true });
  await jobs.load([1, 2, 3].map((size) => [size, { size: BigInt(size) }]));
  await jobs.delete(3);
  await env.close();
  const { stdout } = await ok('export shop');
  await fails(`import ${home} -`, 1, /cut short/, { input: stdout.slice(0, -9) });
  await ok(`import ${home} -`, { input: stdout });
  const [again] = await Promise.all([ok(`export ${home}`), ok(`verify ${home}`)]);
  expect(again.stdout).toBe(stdout);
});

test('a reading command creates no store on a server, and no error shows the password', async () => {
  const [url] = await backend.newLocation();
  const { fails } = await shop();
  const { password } = new URL(url);
  const refusals = [
    await fails(`stat ${url}`, 1, /no store/),
    await fails(`scan ${url.replace(password, `${password}x`)} d`, 1, /127\.0\.0\.1/),
    await fails(`copy shop ${url}_missing`, 1, /127\.0\.0\.1/),
  ];
  for (const { stderr } of refusals) expect(stderr).not.toContain(password);
});
