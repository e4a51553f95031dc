// The child process of the real kills. It recovers a store, records the state that it found, and then runs the workload
// until the parent kills it.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { createEnvironment } from '@slicedb/core';
import { FolderHost } from '@slicedb/folder';
import { loadFile, readerFor } from '@slicedb/formats';
import { createCopyTarget, DEFAULT_TUNING, openStore } from '@slicedb/slice-router';
import { Random } from '../random.js';
import { readBackup } from '../workload/backups.js';
import { Session } from '../workload/session.js';
import { chooseTuning, Workload } from '../workload/workload.js';

const { folder, history, seed, slices, profile, killPoint } = JSON.parse(process.argv[2]);
const random = new Random(seed);
const historyFile = fs.openSync(history, 'w');

// Exit if the parent dies, so that an orphan does not write forever.
process.stdin
  .on('end', () => process.exit(1))
  .resume()
  .unref();

let occurrences = 0;
/** Counts an event, and signals the parent through stdout when the kill point is reached. */
function reach(event) {
  if (event === killPoint?.event && ++occurrences === killPoint.count) fs.writeSync(1, '!');
}

/** Appends an entry to the history file. The write is synchronous, so the entry survives a kill without a sync. */
function record(entry) {
  fs.writeSync(historyFile, `${JSON.stringify(entry)}\n`);
  if (entry.steps) reach(entry.mode === 'standalone' || entry.mode === 'backup' ? entry.steps[0].kind : 'write');
}

async function hostAt(home, options) {
  const host = await FolderHost.take(home, {
    workerEntry: fileURLToPath(new URL('./worker.js', import.meta.url)),
    ...options,
  });
  const startSlice = host.startSlice.bind(host);
  host.startSlice = (...setup) => {
    const link = startSlice(...setup);
    const call = link.call.bind(link);
    link.call = (method, ...args) => {
      reach(method);
      return call(method, ...args);
    };
    return link;
  };
  return host;
}

const tuning = { ...DEFAULT_TUNING, ...chooseTuning(random) };
const writing = { readOnly: false, create: true };
const platform = {
  files: { loadFile, readerFor },
  async createBackup(home, count) {
    const host = await hostAt(home, writing);
    return createCopyTarget(host, count, tuning, () => host.erase());
  },
};

const backupsFolder = path.join(folder, 'backups');
let inputs = 0;
const paths = {
  backupFolder: (id) => path.join(backupsFolder, String(id)),
  inputFile(text) {
    const file = path.join(folder, `input-${inputs++}.csv`);
    fs.writeFileSync(file, text);
    return file;
  },
};

fs.mkdirSync(backupsFolder, { recursive: true });
const backups = {};
for (const id of fs.readdirSync(backupsFolder)) {
  backups[id] = await readBackup(() => hostAt(paths.backupFolder(id), { readOnly: true, create: false }), tuning);
}

const options = { ...writing, defaultSlices: slices, sync: random.chance(0.7), tuning };
const env = await createEnvironment(
  await openStore(await hostAt(path.join(folder, 'store'), writing), options),
  platform,
  profile.writeOrder,
);
const session = new Session(env, record, () => false, paths);
session.writeOrder = profile.writeOrder;
const found = await session.readState();
await session.verify();
record({ found, backups });
fs.rmSync(backupsFolder, { recursive: true });

if (killPoint) {
  const workload = new Workload(session, random, profile, found.state);
  for (let pass = 1; ; pass++) {
    await workload.run();
    // The workload may never reach the kill point, so ask for the kill after two passes in any case.
    if (pass === 2) fs.writeSync(1, '!');
  }
}
await session.close();
