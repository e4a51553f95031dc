import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'tsdown';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { invoiceLoaders, slicedb } from '../bench/contestants/index.ts';
import { readCsv, writeCsv } from '../bench/data/csv.ts';
import { dataSet, itemsOf } from '../bench/data/inventory.ts';
import { invoiceSet } from '../bench/data/invoices.ts';
import { publish } from '../bench/report/publish.ts';
import { Arena } from '../bench/run/arena.ts';
import { runProcess } from '../bench/run/child-process.ts';
import { measure } from '../bench/run/measure.ts';
import { against, FASTEST_PEER, growthUnder } from '../bench/workloads/targets.ts';
import { tempFolder } from './support/fixture.js';
import { inRepository, runProgram } from './support/programs.js';

// The trials run in child processes, which need JavaScript.
beforeAll(() => build({ config: inRepository('bench/tsdown.config.js') }));

/** Measures a made-up workload whose contestants give these values, run by run. */
function measureValues(unit, values, runs, targets = [against(FASTEST_PEER, 2)]) {
  const contestants = Object.keys(values).map((name) => ({ name, peer: name === 'slicedb' ? undefined : name }));
  const run = (_arena, { name }) => ({ value: values[name][0], seconds: values[name].shift(), mainShare: 0.05 });
  const workload = { title: 'Work', unit, contestants, run, targets };
  return measure(workload, { peers: values, runs, onRun() {} });
}

test('loads, reads and writes run at a tiny size, and leave nothing behind', async () => {
  const folder = tempFolder();
  const only = 'load-quoted,load-wide,get,ycsb-a';
  const flags = ['--only', only, '--peers', 'none', '--scale', '0.002', '--runs', '1', '--slices', '2'];
  const { code, stdout, stderr } = await runProgram('bench/dist/main.js', [...flags, '--folder', folder]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout.match(/^\| Contestant/gm)).toHaveLength(only.split(',').length);
  expect(stdout).not.toMatch(/NaN|undefined/);
  expect(readdirSync(folder)).toEqual([]);
});

test('the check of contents notices one wrong field', async () => {
  const arena = new Arena({ parent: tempFolder(), slices: 1 });
  onTestFinished(() => arena.remove());
  const data = dataSet(50);
  const folder = await arena.loadedStore(slicedb, data);
  const quantities = new Map([[7, 999]]);
  await expect(arena.checkAndRemove(slicedb, folder, { data, quantities })).rejects.toThrow(/instead of/);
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

test('a target is judged by medians against the fastest peer, and a slow peer runs once', async () => {
  const times = await measureValues('s', { slicedb: [9, 4, 5], slow: [30], fast: [8, 11, 9] });
  expect(times.figures.map(({ median, runs }) => [median, runs])).toEqual([
    [5, 3],
    [30, 1],
    [9, 3],
  ]);
  expect(times.verdicts).toMatchObject([{ rival: 'fast', ratio: 1.8, met: false }]);
  const rates = await measureValues('/s', { slicedb: [90, 110], slow: [20, 20], fast: [40, 40] }, 2);
  expect(rates.verdicts).toMatchObject([{ rival: 'fast', ratio: 2.5, met: true }]);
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
  const root = tempFolder();
  for (const folder of ['bench', 'docs']) mkdirSync(join(root, folder));
  copyFileSync(inRepository('docs/benchmarks.md'), join(root, 'docs/benchmarks.md'));
  writeFileSync(join(root, 'README.md'), 'Before\n<!-- benchmarks -->\n<!-- /benchmarks -->\nAfter');
  for (const [name, seconds] of [
    ['load', 3],
    ['get', 4],
    ['load', 2],
  ]) {
    const measured = await measureValues('s', { slicedb: [seconds], peer: [12] }, 1);
    publish(root, [{ name, ...measured, scale: 1, peers: {}, machine: 'a test', command: name }], ['load', 'get']);
  }
  for (const path of ['docs/benchmarks.md', 'docs/benchmarks.svg', 'README.md']) {
    expect(readFileSync(join(root, path), 'utf8').match(/[\d.]+× peer/g)).toEqual(['6.00× peer', '3.00× peer']);
  }
  expect(readFileSync(join(root, 'README.md'), 'utf8')).toMatch(/^Before\n[\s\S]*\nAfter$/);
});
