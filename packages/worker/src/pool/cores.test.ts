import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { cpuQuota } from './cores.ts';

test.each([
  ['a container', '0::/\n', { 'cpu.max': '150000 100000\n' }, 1.5],
  ['no limit', '0::/a\n', { 'a/cpu.max': 'max 100000\n' }, Number.POSITIVE_INFINITY],
  ['a limit above the group', '0::/a/b\n', { 'a/b/cpu.max': '400000 100000', 'a/cpu.max': '200000 100000' }, 2],
  [
    'version 1',
    '5:memory:/m\n4:cpu,cpuacct:/docker/x\n',
    { 'cpu/cpu.cfs_quota_us': '100000', 'cpu/cpu.cfs_period_us': '100000' },
    1,
  ],
  [
    'version 1 without a limit',
    '4:cpu:/\n',
    { 'cpu/cpu.cfs_quota_us': '-1', 'cpu/cpu.cfs_period_us': '100000' },
    Number.POSITIVE_INFINITY,
  ],
])('reads the quota of %s', (_, groups, files, expected) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  for (const [name, text] of Object.entries({ ...files, '../../../proc/self/cgroup': groups })) {
    const file = path.join(root, 'sys/fs/cgroup', name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text);
  }
  expect(cpuQuota(root)).toBe(expected);
});
