// Tests the file operations against Windows's rules, on any system: `process.platform` is replaced, and calls are made
// to fail as they do there.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { nodeDisk, removeTree } from '@slicedb/storage';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { MANIFEST_FILE, syncManifest } from '../../packages/folder/src/manifest-file.ts';
import { refusal, tempFolder } from '../support/fixture.js';
import { beforeCall } from '../support/fs-spy.js';

const PLATFORM = process.platform;
const setPlatform = (value) => Object.defineProperty(process, 'platform', { value });
const systemError = (code) => Object.assign(new Error(code), { code });

afterEach(() => {
  setPlatform(PLATFORM);
  vi.restoreAllMocks();
});

/** Returns a folder with the files `runs` and `runs.new`, and a clock that only the pauses between retries advance. */
function setUp(platform = 'win32') {
  const folder = tempFolder();
  const [path, next] = ['runs', 'runs.new'].map((name) => join(folder, name));
  fs.writeFileSync(path, 'old');
  fs.writeFileSync(next, 'new');
  const clock = { now: 0 };
  vi.spyOn(Atomics, 'wait').mockImplementation((_array, _index, _value, milliseconds) => {
    clock.now += milliseconds;
  });
  setPlatform(platform);
  return { folder, path, next, clock };
}

function failWhile(call, code, isFailing) {
  beforeCall(call, (path) => {
    if (isFailing(path)) throw systemError(code);
  });
}

describe.each(['EPERM', 'EACCES', 'EBUSY'])('a file that gives %s for 300 ms', (code) => {
  test('is replaced', () => {
    const { path, next, clock } = setUp();
    failWhile('renameSync', code, () => clock.now < 300);
    nodeDisk.rename(next, path);
    expect(fs.readFileSync(path, 'utf8')).toBe('new');
  });

  test('is opened', () => {
    const { path, clock } = setUp();
    failWhile('openSync', code, () => clock.now < 300);
    const file = nodeDisk.open(path, 'read');
    expect(file.size()).toBe(3);
    file.close();
  });

  test('is deleted, alone or with its folder', () => {
    const { folder, path, clock } = setUp();
    for (const call of ['renameSync', 'unlinkSync']) failWhile(call, code, () => clock.now < 300);
    failWhile('rmdirSync', code, () => clock.now < 600);
    nodeDisk.remove(path);
    expect(fs.readdirSync(folder)).toEqual(['runs.new']);
    removeTree(folder);
    expect(fs.existsSync(folder)).toBe(false);
  });
});

test('a file that stays in use is given up after some seconds, with the cause', async () => {
  const { path, next, clock } = setUp();
  failWhile('renameSync', 'EBUSY', () => true);
  const error = await refusal('EACCES', () => nodeDisk.rename(next, path));
  expect(error).toMatchObject({ message: expect.stringMatching(/runs .*another program/), cause: { code: 'EBUSY' } });
  expect(Math.round(clock.now / 1000)).toBe(5);
  expect(fs.readFileSync(path, 'utf8')).toBe('old');
});

test('other systems do not retry', async () => {
  const { path, next, clock } = setUp('linux');
  failWhile('renameSync', 'EACCES', () => true);
  await refusal('EACCES', () => nodeDisk.rename(next, path));
  expect(clock.now).toBe(0);
});

test('a renamed file is synced under its new name', () => {
  const { path, next } = setUp();
  const synced = [];
  beforeCall('fsyncSync', (fd) => synced.push(fs.fstatSync(fd).ino === fs.statSync(path).ino));
  nodeDisk.rename(next, path);
  expect(synced).toEqual([true]);
});

test('recovery syncs the manifest, which a killed process may have renamed', () => {
  const { folder, path } = setUp();
  fs.renameSync(path, join(folder, MANIFEST_FILE));
  const synced = [];
  beforeCall('fdatasyncSync', (fd) => synced.push(fs.fstatSync(fd).ino));
  syncManifest(nodeDisk, folder);
  expect(synced).toEqual([fs.statSync(join(folder, MANIFEST_FILE)).ino]);
});

test('deleting a file that another process has open frees its name, and can be repeated', () => {
  const { folder, path, clock } = setUp();
  // The name of such a file stays in its folder, and cannot be used.
  const pending = new Set();
  vi.spyOn(fs, 'unlinkSync').mockImplementation((name) => pending.add(name));
  for (const call of ['unlinkSync', 'openSync', 'renameSync']) {
    const original = fs[call].getMockImplementation?.() ?? fs[call];
    vi.spyOn(fs, call).mockImplementation((name, ...rest) => {
      if (pending.has(name)) throw systemError('EPERM');
      return original(name, ...rest);
    });
  }
  nodeDisk.remove(path);
  nodeDisk.open(path, 'create').close();
  removeTree(folder);
  expect(fs.readdirSync(folder).map((name) => name.split('-')[0])).toEqual(['temp', 'temp', 'temp']);
  expect(clock.now).toBe(0);
});

test.skipIf(PLATFORM === 'win32')('a folder is deleted without what its links lead to', () => {
  const { folder, path } = setUp();
  const doomed = join(tempFolder(), '2025年12月');
  fs.mkdirSync(join(doomed, 'ก'), { recursive: true });
  fs.symlinkSync(folder, join(doomed, 'ก', basename(folder)));
  removeTree(doomed);
  expect([fs.existsSync(doomed), fs.existsSync(path)]).toEqual([false, true]);
});

test("the built package does not call Node's rm, which mishandles paths that are not ASCII", () => {
  const dist = fileURLToPath(new URL('../../dist', import.meta.url));
  const scripts = fs.readdirSync(dist).filter((name) => name.endsWith('.js'));
  const callsRm = (name) => /\.rm(Sync)?\)?\(/.test(fs.readFileSync(join(dist, name), 'utf8'));
  expect(scripts).toContain('cli.js');
  expect(scripts.filter(callsRm)).toEqual([]);
});
