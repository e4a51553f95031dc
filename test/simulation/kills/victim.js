// A process that recovers a real store, says what it found, and then works on it until it is killed.
import fs from 'node:fs';
import { createEnvironment } from '@slicedb/core';
import { DEFAULT_TUNING, FolderHost, openStore } from '@slicedb/slice-router';
import { Random } from '../random.js';
import { Session } from '../workload/session.js';
import { chooseTuning, Workload } from '../workload/workload.js';

const { home, journal, seed, slices, profile, cue } = JSON.parse(process.argv[2]);
const random = new Random(seed);
const journalFile = fs.openSync(journal, 'w');

// An orphan must not write forever.
process.stdin
  .on('end', () => process.exit(1))
  .resume()
  .unref();

let sightings = 0;
/** Tells the killer when the moment that it waits for has come. */
function reach(moment) {
  if (moment === cue?.moment && ++sightings === cue.count) fs.writeSync(1, '!');
}

/** A kill cannot take back what the system has been given. */
function record(entry) {
  fs.writeSync(journalFile, `${JSON.stringify(entry)}\n`);
  if (entry.steps) reach(entry.mode === 'job' ? entry.steps[0].kind : 'write');
}

const host = new FolderHost(home, {
  workerEntry: new URL('./worker.js', import.meta.url),
  readOnly: false,
  create: true,
});
const startSlice = host.startSlice.bind(host);
host.startSlice = (slice, onDeath) => {
  const link = startSlice(slice, onDeath);
  const call = link.call.bind(link);
  link.call = (method, ...args) => {
    reach(method);
    return call(method, ...args);
  };
  return link;
};

const tuning = { ...DEFAULT_TUNING, ...chooseTuning(random) };
const options = { defaultSlices: slices, create: true, readOnly: false, sync: random.chance(0.7), tuning };
const session = new Session(await createEnvironment(await openStore(host, options), {}), record, () => false);
const found = await session.survey();
await session.verify();
record({ found });

if (cue) {
  const workload = new Workload(session, random, profile, found.state);
  for (let pass = 1; ; pass++) {
    await workload.run();
    // Not every store comes to every moment.
    if (pass === 2) fs.writeSync(1, '!');
  }
}
await session.close();
