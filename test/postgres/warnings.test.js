// Background work on PostgreSQL has no caller to tell of a failure, so it gives a process warning.
import { expect, onTestFinished, test } from 'vitest';
import { eventually, keysOnEachSlice, openOnServers, preparedOn, useServers } from '../support/postgres-backend.js';
import { query } from '../support/postgres-servers.js';
import { interceptOnce, interceptStatements } from '../support/postgres-statements.js';
import { nextWarning } from '../support/warnings.js';

const backend = useServers();

test('garbage collection that keeps failing gives one warning, with its cause', async () => {
  const urls = await backend.newLocation();
  const env = await openOnServers(urls);
  const warnings = [];
  const listener = (warning) => warnings.push(warning);
  process.on('warning', listener);
  onTestFinished(() => process.off('warning', listener));
  let sweeps = 0;
  onTestFinished(
    interceptStatements((text, send) => {
      if (text.includes('FROM slicedb.garbage')) sweeps++;
      return send();
    }),
  );

  await query(urls[0], 'ALTER TABLE slicedb.garbage RENAME TO misplaced');
  sweeps = 0;
  await eventually(() => sweeps).toBeGreaterThanOrEqual(3);
  await env.close();
  expect(warnings).toMatchObject([{ name: 'SliceDbWarning', cause: { code: 'DB_VERIFY_BAD' } }]);
  expect(warnings[0].message).toMatch(/^The garbage collection of the store at .* failed: .*slicedb\.garbage/);
});

test('a commit whose second phase fails succeeds, and gives a warning', async () => {
  const urls = await backend.newLocation();
  const env = await openOnServers(urls);
  const db = await env.database('db');
  const [, onSecondServer] = keysOnEachSlice(env, db);
  const warning = nextWarning(/^Finishing a prepared transaction/);
  interceptOnce(/^COMMIT PREPARED/, () => Promise.reject(new Error('the cable was pulled')));
  await db.put(onSecondServer, 1);
  expect((await warning).cause.message).toContain('the cable was pulled');
  expect(await db.get(onSecondServer)).toBe(1);
  await eventually(() => preparedOn(urls)).toBe(0);
});
