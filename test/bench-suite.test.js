import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { build } from 'tsdown';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { readCsv, writeCsv } from '../bench/data/csv.ts';
import { dataSet, itemsOf } from '../bench/data/inventory.ts';
import { invoiceSet } from '../bench/data/invoices.ts';
import { invoiceLoaders, slicedb, variant } from '../bench/engines/index.ts';
import { publish } from '../bench/report/publish.ts';
import { summaryTable } from '../bench/report/tables.ts';
import { runProcess } from '../bench/run/child-process.ts';
import { copyFolder } from '../bench/run/folders.ts';
import { measure } from '../bench/run/measure.ts';
import { Runner } from '../bench/run/runner.ts';
import { tempFolder } from './support/fixture.js';
import { inRepository, runProgram } from './support/programs.js';

// The trials run in child processes, which cannot load TypeScript, so the benchmark is built first.
beforeAll(() => build({ config: inRepository('bench/tsdown.config.js') }));

/** Returns a fake workload. `values` has the results of successive runs, by the name of the case. */
function workloadOf(unit, values, baselines = [], name = 'load') {
  const cases = Object.keys(values).map((name) => ({ name, peer: name === 'slicedb' ? undefined : name }));
  const run = (_runner, { name }) => ({ value: values[name][0], seconds: values[name].shift(), mainShare: 0.05 });
  return { name, title: 'Work', unit, cases, run, baselines };
}

const measureValues = (unit, values, runs, baselines) =>
  measure(workloadOf(unit, values, baselines), { peers: values, runs, onRun() {} });

/** Returns a temporary folder with the documents that `publish` rewrites. */
function documents() {
  const root = tempFolder();
  for (const folder of ['bench', 'docs']) mkdirSync(join(root, folder));
  copyFileSync(inRepository('docs/benchmarks.md'), join(root, 'docs/benchmarks.md'));
  writeFileSync(join(root, 'README.md'), 'Before\n<!-- benchmarks -->\n<!-- /benchmarks -->\nAfter');
  return root;
}

test.each([
  [
    'loads, reads and writes',
    'load-quoted,load-wide,load-jsonl,load-parquet,put-64,get,lookup-overwritten,scan-small-cache,ycsb-a',
  ],
  ['several processes', 'shared-get-joined,shared-put'],
  ['large jobs and hot keys', 'tenant-key-order,hot-append,hot-queue,hot-beside-1-client'],
])('%s run at a tiny size, and leave nothing behind', async (_what, only) => {
  const folder = tempFolder();
  const flags = ['--only', only, '--peers', 'none', '--scale', '0.002', '--runs', '1', '--slices', '2'];
  const { code, stdout, stderr } = await runProgram('bench/dist/main.js', [...flags, '--folder', folder]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout.match(/^\| Case/gm)).toHaveLength(only.split(',').length);
  expect(stdout).not.toMatch(/NaN|undefined/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a process that fails does not leave the others waiting for it', async () => {
  const runner = new Runner({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => runner.remove());
  const part = { data: dataSet(50), count: 1 };
  const parts = [
    { ...part, count: 0, first: true },
    { ...part, first: false },
  ];
  const shared = variant(slicedb, 'shared', { shared: true });
  const reading = runner.together(shared, await runner.emptyStore(shared), 'getTogether', parts);
  await expect(reading).rejects.toThrow(/ended with code 1/);
});

test("a copy of a folder leaves out a store's sockets", async () => {
  const [from, to] = [tempFolder(), tempFolder()];
  writeFileSync(join(from, 'file'), '');
  const server = createServer().listen(join(from, 'socket'));
  onTestFinished(() => server.close());
  await once(server, 'listening');
  copyFolder(from, to);
  expect(readdirSync(to)).toEqual(['file']);
});

test('the check of contents notices one wrong field', async () => {
  const runner = new Runner({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => runner.remove());
  const data = dataSet(50);
  const folder = await runner.loadedStore(slicedb, data);
  const quantities = new Map([[7, 999]]);
  await expect(runner.checkAndRemove(slicedb, folder, { data, quantities })).rejects.toThrow(/instead of/);
});

test('the check is skipped only for a store that is byte for byte one that passed', async () => {
  const runner = new Runner({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => runner.remove());
  const engine = { ...slicedb, deterministic: true };
  const data = dataSet(50);
  const check = vi.spyOn(runner, 'check');
  const copy = () => runner.loadedStore(engine, data);
  for (const folder of [await copy(), await copy()]) await runner.checkAndRemove(engine, folder, { data });
  expect(check).toHaveBeenCalledTimes(1);
  await expect(runner.checkAndRemove(engine, await copy(), { data, overwrites: 1 })).rejects.toThrow(/instead of/);
  const changed = await copy();
  await runner.trial(engine, changed, 'insert', { data, count: 1, callers: 1 });
  await expect(runner.checkAndRemove(engine, changed, { data })).rejects.toThrow(/instead of/);
});

test('the check of wide rows notices one wrong field', async () => {
  const runner = new Runner({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => runner.remove());
  const [loader] = invoiceLoaders;
  const data = invoiceSet(50);
  const csv = runner.csv(data);
  writeFileSync(csv, readFileSync(csv, 'utf8').replace(',true,', ',false,'));
  const folder = await runner.emptyStore(loader, data);
  await runProcess(loader.loadCommand(folder, csv));
  await expect(runner.checkAndRemove(loader, folder, { data })).rejects.toThrow(/instead of/);
});

test("the peers' CSV parser reads quoted cells back correctly", () => {
  const path = join(tempFolder(), 'items.csv');
  const data = dataSet(400, 'quoted');
  writeCsv(path, data, 0, data.rows);
  expect(readFileSync(path, 'utf8')).toContain(', ""Crème"""');
  expect([...readCsv(path)]).toEqual(itemsOf(data, 0, data.rows));
});

test('a comparison uses medians, the fastest peer is compared too, and a slow peer runs once', async () => {
  const values = { slicedb: [9, 4, 5], slow: [30], named: [8, 11, 9], fast: [4, 4, 4] };
  const times = await measureValues('s', values, undefined, ['named']);
  expect(times.figures.map(({ median, runs }) => [median, runs])).toEqual([
    [5, 3],
    [30, 1],
    [9, 3],
    [4, 3],
  ]);
  expect(times.comparisons).toEqual([
    { baseline: 'named', ratio: 1.8 },
    { baseline: 'fast', ratio: 0.8 },
  ]);
  const rates = await measureValues('/s', { slicedb: [90, 110], slow: [20, 20], fast: [40, 40] }, 2, ['fast']);
  expect(rates.comparisons).toEqual([{ baseline: 'fast', ratio: 2.5 }]);
});

test('slicedb and a baseline run three times, however slow they are', async () => {
  const values = { slicedb: [50, 70, 60], named: [200, 180, 190], other: [100] };
  const { figures } = await measureValues('s', values, undefined, ['named']);
  expect(figures.map(({ runs }) => runs)).toEqual([3, 3, 1]);
});

test('the summary can show a ratio of times instead of speeds', async () => {
  const measured = await measureValues('s', { slicedb: [8], small: [2] }, 1, ['small']);
  expect(summaryTable([{ name: 'load', ...measured }])).toContain('0.25× small');
  expect(summaryTable([{ name: 'load', ...measured, comparesTime: true }])).toContain('4.00× the time of small');
});

test('writing one workload keeps the figures of the others, and the text around them', async () => {
  const root = documents();
  const groups = { All: ['load', 'get'].map((name) => workloadOf('s', { slicedb: [], peer: [] }, [], name)) };
  for (const [name, seconds, flags] of [
    ['load', 3, ''],
    ['get', 4, '--runs 1'],
    ['load', 2, ''],
  ]) {
    const measured = await measureValues('s', { slicedb: [seconds], peer: [12] }, 1);
    publish(root, [{ name, ...measured, peers: {}, machine: 'a test', flags }], groups);
  }
  const read = (path) => readFileSync(join(root, path), 'utf8');
  for (const path of ['docs/benchmarks.md', 'docs/benchmarks.svg', 'README.md']) {
    expect(read(path).match(/[\d.]+× peer/g)).toEqual(['6.00× peer', '3.00× peer']);
  }
  expect(read('docs/benchmarks.md')).toContain('`npm run bench`; `npm run bench -- --only get --runs 1`.');
  expect(read('README.md')).toMatch(/^Before\n[\s\S]*\nAfter$/);
});

test("writing a workload replaces all its figures, including those of peers that didn't run", async () => {
  const root = documents();
  async function write(seconds, peers) {
    const workload = workloadOf('s', { slicedb: [seconds], named: [12], fast: [3] }, ['named']);
    const measured = await measure(workload, { peers, runs: 1, onRun() {} });
    publish(root, [{ name: 'load', ...measured, peers, machine: 'a test', flags: '' }], { All: [workload] });
    return JSON.parse(readFileSync(join(root, 'bench/results.json'), 'utf8'))[0];
  }
  await write(4, { named: '1', fast: '1' });
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toMatch(/3\.00× named +\| 0\.75× fast/);
  const { peers, figures, comparisons } = await write(6, { fast: '2' });
  expect(peers).toEqual({ fast: '2' });
  expect(figures).toMatchObject([{ median: 6 }, { name: 'fast' }]);
  expect(comparisons).toEqual([{ baseline: 'fast', ratio: 0.5 }]);
});
