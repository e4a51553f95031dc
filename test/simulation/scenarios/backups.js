import { BACKUPS } from '../simulator/machine.js';
import { Process } from '../simulator/process.js';
import { addBackupsToHistory, readBackup } from '../workload/backups.js';
import { chooseFullTuning } from '../workload/workload.js';

/**
 * Reads the backups, adds their contents to the history, and deletes them. The backup disk loses power first, to show
 * that finished backups are durable.
 */
export async function collectBackups(machine, history) {
  if (!history.some(({ mode }) => mode === 'backup')) return;
  const process = new Process(machine);
  const backups = {};
  machine.find(BACKUPS).cutPower();
  await process.run(async () => {
    for (const id of process.disk.list(BACKUPS)) {
      backups[id] = await readBackup(() => process.hostToRead(`${BACKUPS}/${id}`), chooseFullTuning(machine.random));
    }
  });
  addBackupsToHistory(history, backups, machine.tally);
  machine.install(BACKUPS);
}
