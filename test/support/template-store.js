import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll } from 'vitest';
import { tempHome } from './fixture.js';

/** Returns a function that copies a template store for a test. `make` builds the template once, on first use. */
export function templateStore(make) {
  let folder;
  let made;
  afterAll(() => folder && fs.rmSync(folder, { recursive: true, force: true }));
  return async () => {
    folder ??= fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
    const template = path.join(folder, 'store');
    made ??= make(template);
    await made;
    const home = tempHome();
    fs.cpSync(template, home, { recursive: true });
    return home;
  };
}
