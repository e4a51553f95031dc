// Crash tests with real processes and real files. The parent kills a child that is running the workload, and then
// checks the child's history against the state that the next child recovers.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Random } from '../random.js';
import { addBackupsToHistory } from '../workload/backups.js';
import { checkHistory } from '../workload/history-checker.js';
import { chooseProfile } from '../workload/workload.js';

export const KILLS_PER_STORE = 6;
const HANG_MS = 60_000;

/**
 * The calls and slice requests that can trigger a kill. The kill comes within a few milliseconds of the nth occurrence,
 * where n is random and at most the number given here.
 */
const KILL_POINTS = {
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

/** The workload features that must be enabled for a child to reach each of these kill points. */
const REQUIRED_FEATURES = {
  encodePiece: { files: true },
  compact: { compactions: true },
  stepCopy: { reslices: true },
  correctSizes: { reslices: true },
  backup: { backups: true },
  applyWrites: { backups: true },
};

/**
 * Runs a child, kills it `delay` ms after it reports its kill point, and returns its history. Without a kill point, the
 * child only recovers the store and closes it.
 */
async function runChild(bundle, config, delay) {
  const script = fileURLToPath(new URL('./child.js', bundle));
  // The child is too short-lived to gain from the optimising compiler.
  const child = spawn(process.execPath, ['--no-opt', script, JSON.stringify(config)], {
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
  if (config.killPoint ? !killed || signal !== 'SIGKILL' : status !== 0) {
    throw new Error(
      `The process ${signal === 'SIGKILL' ? 'hung' : `ended by itself (${signal ?? status})`}.\n${errors}`,
    );
  }
  // Any text after the last line break is an entry that the kill interrupted.
  return fs
    .readFileSync(config.history, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

async function killInFolder(bundle, folder, random, kills, tally) {
  const chosen = chooseProfile(random);
  const databases = [...new Set(['vendors', 'items', 'parts', ...chosen.databases])];
  const store = {
    folder,
    history: path.join(folder, 'history'),
    slices: random.pick([2, 2, 3]),
    profile: { ...chosen, databases, sliceCounts: [1, 2, 2, 3], loads: true, schemaChanges: true },
  };
  let before = { state: {}, slices: store.slices };
  let history = [];
  for (let left = kills; left >= 0; left--) {
    const event = random.pick(Object.keys(KILL_POINTS));
    const killPoint = left > 0 ? { event, count: random.between(1, KILL_POINTS[event]) } : undefined;
    const profile = { ...store.profile, ...REQUIRED_FEATURES[event] };
    const config = { ...store, profile, killPoint, seed: random.below(2 ** 32) };
    const [first, ...entries] = await runChild(bundle, config, random.pick([0, 0, 1, 2, 5]));
    if (killPoint) tallyKill(first && entries, tally);
    if (!first) continue;
    addBackupsToHistory(history, first.backups, tally);
    checkHistory(before, history, first.found, false);
    [before, history] = [first.found, entries];
  }
}

function tallyKill(history, tally) {
  tally('real kills');
  if (!history) return tally('real kill during recovery');
  const backups = new Set(history.filter(({ mode }) => mode === 'backup').map(({ id }) => id));
  const ends = history.filter(({ id, outcome, finished }) => (backups.has(id) ? finished : outcome));
  const ended = new Set(ends.map(({ id }) => id));
  const interrupted = history.filter(({ id, steps }) => steps && !ended.has(id));
  for (const kind of new Set(
    interrupted.map(({ mode, steps }) => (mode === 'standalone' || mode === 'backup' ? steps[0].kind : 'write')),
  )) {
    tally(`real kill during ${kind}`);
  }
  tally('real calls acknowledged before a kill', ended.size);
}

/** Kills `kills` processes in turn on one store. `bundle` is the URL of tsdown's output folder. */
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
