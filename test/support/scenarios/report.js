import fs from 'node:fs';

/** Tells the test something, as one line that is out before the process can die. */
export const report = (value) => fs.writeSync(1, `${JSON.stringify(value)}\n`);

export function dieNow() {
  process.kill(process.pid, 'SIGKILL');
}

/** The code of the DbError with which a call fails, or 'ok'. Any other error is thrown. */
export async function outcomeOf(call) {
  try {
    await call();
    return 'ok';
  } catch (error) {
    if (error?.name !== 'DbError') throw error;
    return error.code;
  }
}
