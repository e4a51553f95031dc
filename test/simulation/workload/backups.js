// Looks at the backups that a process has left, so that the judge can place each in the order of the calls.
import { createEnvironment } from '@slicedb/core';
import { openStore } from '@slicedb/slice-router';
import { Session } from './session.js';

/** Gives { state }, or { refusal } if it does not open. */
export async function readBackup(newHost, tuning) {
  let backend;
  try {
    backend = await openStore(await newHost(), { create: false, readOnly: true, sync: true, tuning });
  } catch (error) {
    if (error.code !== 'ENOENT' && error.code !== 'DB_VERIFY_BAD') throw error;
    return { refusal: error.message };
  }
  const session = new Session(await createEnvironment(backend, {}));
  const { state } = await session.survey();
  await session.verify();
  await session.close();
  return { state };
}

/**
 * `backups` has what `readBackup` gave, by the id of the call. One that was cut off just before its caller heard may
 * open too. Whichever opens must be whole, so its contents go into the journal.
 */
export function noteBackups(journal, backups, tally) {
  for (const { id } of journal.filter(({ mode }) => mode === 'backup')) {
    const { state, refusal = 'it is missing' } = backups[id] ?? {};
    const isFinished = journal.some((entry) => entry.id === id && entry.finished);
    if (isFinished && !state) throw new Error(`The finished backup of call ${id} does not open: ${refusal}`);
    tally(`backup: ${isFinished ? 'finished' : state ? 'cut off, but whole' : 'unfinished, and refuses to open'}`);
    if (state) journal.push({ id, results: [state] });
  }
}
