import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { takeFileLock } from './file-lock.ts';

test.each([
  ['EBUSY', 'busy'],
  ['ENOLCK', 'unavailable'],
])('takes %s from the system for %s, and closes the file', (code, outcome) => {
  const home = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  onTestFinished(() => fs.rmSync(home, { recursive: true }));
  let opened = -1;
  const tryLock = (fd: number): never => {
    opened = fd;
    throw Object.assign(new Error(code), { code });
  };
  expect(takeFileLock(home, false, { tryLock })).toBe(outcome);
  expect(() => fs.fstatSync(opened)).toThrow('EBADF');
});
