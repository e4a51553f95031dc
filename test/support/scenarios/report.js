import fs from 'node:fs';

/**
 * Sends the test one line of JSON. The write is synchronous, so the line arrives even if the process is killed next.
 */
export const report = (value) => fs.writeSync(1, `${JSON.stringify(value)}\n`);

export function dieNow() {
  process.kill(process.pid, 'SIGKILL');
}

/** Returns the DbError that `call` fails with, or undefined if it succeeds. Any other error is rethrown. */
export async function errorOf(call) {
  try {
    await call();
    return undefined;
  } catch (error) {
    if (error?.name !== 'DbError') throw error;
    return error;
  }
}

/** Returns 'ok', or the code of the DbError that `call` fails with. Any other error is rethrown. */
export const outcomeOf = async (call) => (await errorOf(call))?.code ?? 'ok';
