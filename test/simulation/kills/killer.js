// Kills real processes that write real files, and judges each by what the next one finds, as the simulation does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Random } from '../random.js';
import { noteBackups } from '../workload/backups.js';
import { checkHistory } from '../workload/history.js';
import { chooseProfile } from '../workload/workload.js';

export const KILLS_PER_STORE = 6;
const HANG_MS = 60_000;

/** A kill follows one of these calls or requests, up to its nth time, within a few milliseconds. */
const MOMENTS = {
  write: 40,
  prepare: 60,
  rotateLog: 6,
  stepFlush: 20,
  stepStage: 10,
  endLoad: 2,
  encodeStored: 2,
  encodePiece: 2,
  syncLoad: 2,
  stepCompaction: 20,
  deleteFiles: 6,
  compact: 1,
  stepCopy: 12,
  correctSizes: 2,
  backup: 1,
  applyWrites: 2,
  syncLog: 1,
};

/** What the workload must do to come to a moment. */
const NEEDS = {
  encodePiece: { files: true },
  compact: { compactions: true },
  stepCopy: { reslices: true },
  correctSizes: { reslices: true },
  backup: { backups: true },
  applyWrites: { backups: true },
};

/** Without a cue, the process only recovers and closes. Gives its journal. */
async function runVictim(bundle, orders, delay) {
  const script = fileURLToPath(new URL('./victim.js', bundle));
  // Its life is too short for the optimising compiler to pay.
  const child = spawn(process.execPath, ['--no-opt', script, JSON.stringify(orders)], {
    timeout: HANG_MS,
    killSignal: 'SIGKILL',
  });
  let errors = '';
  let killed = false;
  const kill = () => {
    killed = child.kill('SIGKILL');
  };
  child.stderr.on('data', (text) => {
    errors += text;
  });
  child.stdout.once('data', () => (delay === 0 ? kill() : setTimeout(kill, delay)));
  const [status, signal] = await once(child, 'close');
  if (orders.cue ? !killed || signal !== 'SIGKILL' : status !== 0) {
    throw new Error(
      `The process ${signal === 'SIGKILL' ? 'hung' : `ended by itself (${signal ?? status})`}.\n${errors}`,
    );
  }
  // What follows the last line break was cut short.
  return fs
    .readFileSync(orders.journal, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

async function killInFolder(bundle, folder, random, kills, tally) {
  const chosen = chooseProfile(random);
  const databases = [...new Set(['vendors', 'items', 'parts', ...chosen.databases])];
  const store = {
    folder,
    journal: path.join(folder, 'journal'),
    slices: random.pick([2, 2, 3]),
    profile: { ...chosen, databases, sliceCounts: [1, 2, 2, 3], loads: true, schemaChanges: true },
  };
  let before = { state: {}, slices: store.slices };
  let journal = [];
  for (let left = kills; left >= 0; left--) {
    const moment = random.pick(Object.keys(MOMENTS));
    const cue = left > 0 ? { moment, count: random.between(1, MOMENTS[moment]) } : undefined;
    const profile = { ...store.profile, ...NEEDS[moment] };
    const orders = { ...store, profile, cue, seed: random.below(2 ** 32) };
    const [first, ...entries] = await runVictim(bundle, orders, random.pick([0, 0, 1, 2, 5]));
    if (cue) tallyKill(first && entries, tally);
    if (!first) continue;
    noteBackups(journal, first.backups, tally);
    checkHistory(before, journal, first.found, false);
    [before, journal] = [first.found, entries];
  }
}

function tallyKill(journal, tally) {
  tally('real kills');
  if (!journal) return tally('real kill during recovery');
  const backups = new Set(journal.filter(({ mode }) => mode === 'backup').map(({ id }) => id));
  const ends = journal.filter(({ id, outcome, finished }) => (backups.has(id) ? finished : outcome));
  const ended = new Set(ends.map(({ id }) => id));
  const cutOff = journal.filter(({ id, steps }) => steps && !ended.has(id));
  for (const kind of new Set(
    cutOff.map(({ mode, steps }) => (mode === 'job' || mode === 'backup' ? steps[0].kind : 'write')),
  )) {
    tally(`real kill during ${kind}`);
  }
  tally('real calls acknowledged before a kill', ended.size);
}

/** Kills one process after another on the same store. `bundle` is the URL of the folder that tsdown has written. */
export async function killRepeatedly(bundle, seed, kills, tally) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'slicedb-kills-'));
  try {
    await killInFolder(bundle, folder, new Random(seed), kills, tally);
  } catch (cause) {
    const command = `npm run simulate -- --seeds 0 --from ${seed} --kills ${kills}`;
    throw new Error(`The kills of seed ${seed} fail. The timing will differ, but try: ${command}\n${cause.stack}`, {
      cause,
    });
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
