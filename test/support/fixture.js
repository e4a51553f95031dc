import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { open } from 'slicedb';
import { expect, onTestFinished } from 'vitest';

/** Creates a folder that is removed when the test ends. */
export function tempFolder(whenDone = onTestFinished) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-test-'));
  whenDone(() => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Returns a path for a store that does not exist yet. */
export const tempHome = (whenDone) => path.join(tempFolder(whenDone), 'store');

/** Opens a store for one test. If the store is still open when the test ends, it must pass `verify()`. */
export async function openForTest(location, options, openStore = open) {
  const env = await openStore(location, options);
  const close = env.close.bind(env);
  let closed = false;
  env.close = () => {
    closed = true;
    return close();
  };
  onTestFinished(async () => {
    try {
      if (!closed) expect(await env.verify()).toEqual({ ok: true, problems: [] });
    } finally {
      await close();
    }
  });
  return env;
}

export const newStore = (options) => openForTest(tempHome(), { slices: 2, ...options });

/** Checks that `call`, a function or a promise, fails with a DbError that has `code`. Returns the error. */
export async function refusal(code, call) {
  const error = await (async () => (typeof call === 'function' ? call() : call))().then(
    (result) => expect.fail(`expected ${code}, but the call gave ${String(result)}`),
    (thrown) => thrown,
  );
  expect(error, error?.stack).toMatchObject({ name: 'DbError', code });
  return error;
}
