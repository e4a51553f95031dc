import { noteBackups, readBackup } from '../workload/backups.js';
import { chooseFullTuning } from '../workload/workload.js';
import { BACKUPS } from '../world/machine.js';
import { Process } from '../world/process.js';

/** Adds what the backups hold to the journal, and deletes them. Each goes through a power cut first. */
export async function collectBackups(machine, journal) {
  if (!journal.some(({ mode }) => mode === 'backup')) return;
  const process = new Process(machine);
  const backups = {};
  machine.find(BACKUPS).cutPower();
  await process.run(async () => {
    for (const id of process.disk.list(BACKUPS)) {
      backups[id] = await readBackup(() => process.hostToRead(`${BACKUPS}/${id}`), chooseFullTuning(machine.random));
    }
  });
  noteBackups(journal, backups, machine.tally);
  machine.install(BACKUPS);
}
