// Windows refuses to replace a file that is open, and to use a file in any way that is open exclusively.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { csvOf, rows, test } from './fixture.js';

const UV_FS_O_EXLOCK = 0x1000_0000;
const WAYS = { 'for reading': fs.constants.O_RDONLY, exclusively: fs.constants.O_RDONLY | UV_FS_O_EXLOCK };

/** Has another process keep files open for 300 ms, as a virus scanner does. */
const scan = (scanner, files, flags) =>
  scanner.run(
    ({ fs }, files, flags) => {
      const descriptors = files.map((file) => fs.openSync(file, flags));
      setTimeout(() => {
        for (const fd of descriptors) fs.closeSync(fd);
      }, 300);
    },
    files,
    flags,
  );

for (const [way, flags] of Object.entries(WAYS)) {
  test(`flushes and reslices wait for manifests that a scanner has open ${way}`, async (t) => {
    const scanner = t.startProcess();
    const env = await t.open({ slices: 1 });
    const db = await env.database('db');
    await db.load(rows(100));
    await env.compact();
    await db.put(100, {});
    await scan(scanner, [path.join(t.home, 'slice-0', 'runs')], flags);
    await env.compact();
    await scan(scanner, [path.join(t.home, 'slicedb.json')], flags);
    await env.reslice(2);
    await t.close(env);
    assert.equal(await (await (await t.open()).database('db')).count(), 101);
  });

  test(`load --rejects is all or nothing while the old file is open ${way}`, async (t) => {
    const db = await (await t.open({ shared: true })).database('db');
    t.write('rows.csv', `${csvOf(10)}too,many,fields\r\n`);
    const rejects = t.write('rejects.csv', 'old');
    const fd = fs.openSync(rejects, flags);
    const { code } = await t.command('load störe db rows.csv --key id --rejects rejects.csv');
    fs.closeSync(fd);
    const outcome = [code, await db.count(), fs.readFileSync(rejects, 'utf8').includes('too,many')];
    assert.deepEqual(outcome, flags & UV_FS_O_EXLOCK ? [1, 0, false] : [0, 10, true]);
  });
}
