import { once } from 'node:events';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { build } from 'tsdown';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { invoiceLoaders, slicedb, variant } from '../bench/contestants/index.ts';
import { readCsv, writeCsv } from '../bench/data/csv.ts';
import { dataSet, itemsOf } from '../bench/data/inventory.ts';
import { invoiceSet } from '../bench/data/invoices.ts';
import { publish } from '../bench/report/publish.ts';
import { verdictsTable } from '../bench/report/tables.ts';
import { Arena } from '../bench/run/arena.ts';
import { runProcess } from '../bench/run/child-process.ts';
import { copyFolder } from '../bench/run/folders.ts';
import { measure } from '../bench/run/measure.ts';
import { against, bytesPerPutWithin, growthUnder, timeUnder, valueWithin } from '../bench/workloads/targets.ts';
import { tempFolder } from './support/fixture.js';
import { inRepository, runProgram } from './support/programs.js';

// The trials run in child processes, which need JavaScript.
beforeAll(() => build({ config: inRepository('bench/tsdown.config.js') }));

/** A made-up workload whose contestants give these values, run by run. */
function workloadOf(unit, values, targets = [], name = 'load') {
  const contestants = Object.keys(values).map((name) => ({ name, peer: name === 'slicedb' ? undefined : name }));
  const run = (_arena, { name }) => ({ value: values[name][0], seconds: values[name].shift(), mainShare: 0.05 });
  return { name, title: 'Work', unit, contestants, run, targets };
}

const measureValues = (unit, values, runs, targets) =>
  measure(workloadOf(unit, values, targets), { peers: values, runs, onRun() {} });

/** A folder with the documents that results are written to. */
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
])('%s run at a tiny size, and leave nothing behind', async (_what, only) => {
  const folder = tempFolder();
  const flags = ['--only', only, '--peers', 'none', '--scale', '0.002', '--runs', '1', '--slices', '2'];
  const { code, stdout, stderr } = await runProgram('bench/dist/main.js', [...flags, '--folder', folder]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout.match(/^\| Contestant/gm)).toHaveLength(only.split(',').length);
  expect(stdout).not.toMatch(/NaN|undefined/);
  expect(readdirSync(folder)).toEqual([]);
});

test('a process that fails does not leave the others waiting for it', async () => {
  const arena = new Arena({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => arena.remove());
  const part = { data: dataSet(50), count: 1 };
  const parts = [
    { ...part, count: 0, first: true },
    { ...part, first: false },
  ];
  const shared = variant(slicedb, 'shared', { shared: true });
  const reading = arena.together(shared, await arena.emptyStore(shared), 'getTogether', parts);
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
  const arena = new Arena({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => arena.remove());
  const data = dataSet(50);
  const folder = await arena.loadedStore(slicedb, data);
  const quantities = new Map([[7, 999]]);
  await expect(arena.checkAndRemove(slicedb, folder, { data, quantities })).rejects.toThrow(/instead of/);
});

test('a store is spared its check only if it has the bytes of one that passed', async () => {
  const arena = new Arena({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => arena.remove());
  const contestant = { ...slicedb, repeatable: true };
  const data = dataSet(50);
  const check = vi.spyOn(arena, 'check');
  const copy = () => arena.loadedStore(contestant, data);
  for (const folder of [await copy(), await copy()]) await arena.checkAndRemove(contestant, folder, { data });
  expect(check).toHaveBeenCalledTimes(1);
  await expect(arena.checkAndRemove(contestant, await copy(), { data, overwrites: 1 })).rejects.toThrow(/instead of/);
  const changed = await copy();
  await arena.trial(contestant, changed, 'insert', { data, count: 1, callers: 1 });
  await expect(arena.checkAndRemove(contestant, changed, { data })).rejects.toThrow(/instead of/);
});

test('the check of wide rows notices one wrong field', async () => {
  const arena = new Arena({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => arena.remove());
  const [loader] = invoiceLoaders;
  const data = invoiceSet(50);
  const csv = arena.csv(data);
  writeFileSync(csv, readFileSync(csv, 'utf8').replace(',true,', ',false,'));
  const folder = await arena.emptyStore(loader, data);
  await runProcess(loader.loadCommand(folder, csv));
  await expect(arena.checkAndRemove(loader, folder, { data })).rejects.toThrow(/instead of/);
});

test("the peers' parser reads the quoted file as it was meant", () => {
  const path = join(tempFolder(), 'items.csv');
  const data = dataSet(400, 'quoted');
  writeCsv(path, data, 0, data.rows);
  expect(readFileSync(path, 'utf8')).toContain(', ""Crème"""');
  expect([...readCsv(path)]).toEqual(itemsOf(data, 0, data.rows));
});

test('a target is judged by medians, the fastest peer is shown too, and a slow peer runs once', async () => {
  const values = { slicedb: [9, 4, 5], slow: [30], named: [8, 11, 9], fast: [4, 4, 4] };
  const times = await measureValues('s', values, undefined, [against('named', 2)]);
  expect(times.figures.map(({ median, runs }) => [median, runs])).toEqual([
    [5, 3],
    [30, 1],
    [9, 3],
    [4, 3],
  ]);
  expect(times.verdicts).toMatchObject([
    { rival: 'named', ratio: 1.8, met: false },
    { rival: 'fast', ratio: 0.8 },
  ]);
  const rates = await measureValues('/s', { slicedb: [90, 110], slow: [20, 20], fast: [40, 40] }, 2, [
    against('fast', 2),
  ]);
  expect(rates.verdicts).toMatchObject([{ rival: 'fast', ratio: 2.5, met: true }]);
});

test('fewer than three runs neither meet nor miss a target', async () => {
  for (const runs of [2, 3]) {
    const measured = await measureValues('s', { slicedb: [1, 1, 1], peer: [3, 3, 3] }, runs, [against('peer', 2)]);
    expect(verdictsTable([{ ...measured, scale: 1 }]).includes('yes')).toBe(runs === 3);
  }
});

test('the bounds on bytes, latency and time hold at their edges', () => {
  const written = (bytesPerPut) => bytesPerPutWithin(1000).judge([{ bytesPerPut }])?.met;
  expect([1000, 1000.5, undefined].map(written)).toEqual([true, false, undefined]);
  const figures = (median) => [
    { name: 'a', median },
    { name: 'b', median: 10 },
  ];
  expect([47, 48].map((ms) => valueWithin('a', 47).judge(figures(ms).reverse(), 'ms').met)).toEqual([true, false]);
  expect([49, 50].map((ms) => timeUnder('b', 5).judge(figures(ms), 'ms').met)).toEqual([true, false]);
});

test('slicedb and a peer that a target names run three times, however slow', async () => {
  const values = { slicedb: [50, 70, 60], named: [200, 180, 190], reported: [100] };
  const { figures } = await measureValues('s', values, undefined, [against('named', 3), against('reported')]);
  expect(figures.map(({ runs }) => runs)).toEqual([3, 3, 1]);
});

test('a store that doubles misses the target for growth', () => {
  expect([1.99, 2].map((growth) => growthUnder(2).judge([{ growth }]).met)).toEqual([true, false]);
});

test('writing one workload keeps the figures of the others, and the text around them', async () => {
  const root = documents();
  const workloads = ['load', 'get'].map((name) => workloadOf('s', { slicedb: [], peer: [] }, [], name));
  for (const [name, seconds] of [
    ['load', 3],
    ['get', 4],
    ['load', 2],
  ]) {
    const measured = await measureValues('s', { slicedb: [seconds], peer: [12] }, 1);
    publish(root, [{ name, ...measured, scale: 1, peers: {}, machine: 'a test', command: name }], workloads);
  }
  for (const path of ['docs/benchmarks.md', 'docs/benchmarks.svg', 'README.md']) {
    expect(readFileSync(join(root, path), 'utf8').match(/[\d.]+× peer/g)).toEqual(['6.00× peer', '3.00× peer']);
  }
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toMatch(/^Before\n[\s\S]*\nAfter$/);
});

test('writing some peers keeps the figures of the others, if the work and the machine are the same', async () => {
  const root = documents();
  async function write(seconds, peers, machine) {
    const workload = workloadOf('s', { slicedb: [seconds], named: [12], fast: [3] }, [against('named', 3)]);
    const measured = await measure(workload, { peers, runs: 1, onRun() {} });
    publish(root, [{ name: 'load', ...measured, scale: 1, peers, machine, command: 'load' }], [workload]);
    return JSON.parse(readFileSync(join(root, 'bench/results.json'), 'utf8'))[0];
  }
  await write(6, { named: '1', fast: '1' }, 'one');
  expect(await write(4, { fast: '2' }, 'one')).toMatchObject({
    peers: { named: '1', fast: '2' },
    figures: [{ median: 4 }, { name: 'named', earlier: true }, { name: 'fast' }],
    verdicts: [{ ratio: 3, met: true }, { ratio: 0.75 }],
  });
  const readme = readFileSync(join(root, 'README.md'), 'utf8');
  expect(readme).toMatch(/3\.00× named +\| 0\.75× fast/);
  expect(readme).not.toMatch(/Target|Met/);
  expect((await write(4, {}, 'another')).figures).toHaveLength(1);
});
