// Reads the backups that a process made, so that the history checker can treat each backup as a snapshot read.
import { createEnvironment } from '@slicedb/core';
import { openStore } from '@slicedb/slice-router';
import { Session } from './session.js';

/** Reads a backup. Returns { state }, or { refusal } with the error message if the backup does not open. */
export async function readBackup(newHost, tuning) {
  let backend;
  try {
    backend = await openStore(await newHost(), { create: false, readOnly: true, sync: true, tuning });
  } catch (error) {
    if (error.code !== 'ENOENT' && error.code !== 'DB_VERIFY_BAD') throw error;
    return { refusal: error.message };
  }
  const session = new Session(await createEnvironment(backend, {}));
  const { state } = await session.readState();
  await session.verify();
  await session.close();
  return { state };
}

/**
 * Adds the contents of each backup that opens to the history, and throws if a finished backup does not open. `backups`
 * maps the id of each backup call to the result of `readBackup`. A backup that was interrupted just before its call
 * resolved may also open, and must then be complete.
 */
export function addBackupsToHistory(history, backups, tally) {
  for (const { id } of history.filter(({ mode }) => mode === 'backup')) {
    const { state, refusal = 'it is missing' } = backups[id] ?? {};
    const isFinished = history.some((entry) => entry.id === id && entry.finished);
    if (isFinished && !state) throw new Error(`The finished backup of call ${id} does not open: ${refusal}`);
    tally(
      `backup: ${isFinished ? 'finished' : state ? 'interrupted, but complete' : 'unfinished, and refuses to open'}`,
    );
    if (state) history.push({ id, results: [state] });
  }
}
