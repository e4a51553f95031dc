import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeTree } from '@slicedb/storage';
import { expect, onTestFinished, test } from 'vitest';
import { Replacement } from './replacement.ts';

test.each([
  ['keep', 'second'],
  ['undo', 'old'],
] as const)('after two attempts, %s leaves only the %s file', (end, text) => {
  const folder = fs.mkdtempSync(join(tmpdir(), 'slicedb-test-'));
  onTestFinished(() => removeTree(folder));
  fs.writeFileSync(join(folder, 'file'), 'old');
  const replacement = new Replacement(join(folder, 'file'));
  for (const attempt of ['first', 'second']) {
    const descriptor = replacement.create();
    fs.writeFileSync(descriptor, attempt);
    fs.closeSync(descriptor);
    replacement.install();
  }
  replacement[end]();
  expect(fs.readdirSync(folder).map((name) => fs.readFileSync(join(folder, name), 'utf8'))).toEqual([text]);
});
