// One seed: a store is opened, used, and ended by a close, a kill or a power cut, several times over.
import { createEnvironment, FIRST_USER_TREE, liveTrees, run } from '@slicedb/core';
import { prepareHashing } from '@slicedb/encoding';
import { DEFAULT_TUNING, openStore } from '@slicedb/slice-router';
import { Random } from './random.js';
import { checkHistory } from './workload/history.js';
import { pause, Session } from './workload/session.js';
import { chooseProfile, chooseTuning, Workload } from './workload/workload.js';
import { Injected, planCrashInRecovery, planFaults } from './world/faults.js';
import { Machine, Process } from './world/machine.js';

class Simulation {
  #random;
  #machine;
  #profile;
  /** What the last writable opening began with, and what it did. */
  #before;
  #journal = [];
  #exists = false;
  /** The trees that the catalog named after the last recovery. */
  #trees = [];
  /** Whether acknowledged commits may be unsynced, and whether a power cut has come since. */
  #unsynced = false;
  #mayHaveLost = false;

  constructor(seed, observers) {
    this.#random = new Random(seed);
    this.#machine = new Machine(this.#random, observers);
    this.#profile = chooseProfile(this.#random);
    this.#before = { state: {}, slices: this.#random.pick(this.#profile.sliceCounts) };
  }

  async run() {
    const random = this.#random;
    for (let left = random.pick([1, 1, 2, 2, 3]); left > 0; left--) {
      const plans = planFaults(random);
      await this.#live(plans, false, (session, process) => this.#work(session, process, 'crash' in plans));
      if (random.chance(0.15)) await this.#live({}, true, (session) => session.verify());
      // Recovery is short, so it gets crashes of its own.
      while (random.chance(0.3)) await this.#live(planCrashInRecovery(random), false, () => {});
    }
    await this.#live({}, false, (session) => session.verify());
    const garbage = this.#machine
      .storedTrees()
      .filter((tree) => tree >= FIRST_USER_TREE && !this.#trees.includes(tree));
    if (garbage.length > 0) throw new Error(`Recovery has left the trees ${garbage}, which the catalog does not name.`);
  }

  /** One process, from its start to whatever ends it. */
  async #live(plans, readOnly, use) {
    const machine = this.#machine;
    const process = new Process(machine);
    for (const [fault, moment] of Object.entries(plans)) process.faults.plan(fault, moment);
    await process.run(async () => {
      const session = await this.#open(process, readOnly);
      if (!session) return;
      await use(session, process);
      await session.close();
      if (!readOnly && !process.faults.dead && process.faults.excused.size === 0) this.#unsynced = false;
    });

    const powerCut = this.#random.chance(process.faults.dead ? 0.5 : 0.3);
    const ending = process.faults.dead
      ? powerCut
        ? 'power cut'
        : 'kill'
      : powerCut
        ? 'close, then a power cut'
        : 'close';
    machine.tally(`ending: ${ending}`);
    machine.trace(ending);
    if (!powerCut) return;
    machine.cutPower();
    this.#mayHaveLost ||= this.#unsynced;
  }

  /** Recovers, and judges the opening before by what is found. */
  async #open(process, readOnly) {
    const random = this.#random;
    const { faults, tally, trace } = process;
    const sync = random.chance(0.65);
    const tuning = { ...DEFAULT_TUNING, ...chooseTuning(random) };
    const options = { slices: undefined, defaultSlices: this.#before.slices, create: true, readOnly, sync, tuning };
    trace('open', options);
    tally(`opening: ${readOnly ? 'read-only' : sync ? "durability 'sync'" : "durability 'os'"}`);
    if (process.readManifest()?.state === 'reslicing') tally('opening: in the middle of a reslice');

    const journal = [];
    const record = (entry) => {
      if (faults.dead) return;
      journal.push(entry);
      trace('call', entry);
      if (!entry.outcome) return;
      tally(`call ${entry.outcome}: ${kindOf(journal.find(({ id }) => id === entry.id))}`);
      faults.survives('when a call is', entry.outcome);
    };
    let env;
    try {
      const backend = await openStore(process, options);
      env = await createEnvironment(backend, {});
      countPaths(backend, tally);
      this.#trees = treesOf(backend);
      const session = new Session(env, record, (code) => faults.excused.has(code));
      const found = await session.survey();
      if (faults.dead) return undefined;
      checkHistory(this.#before, this.#journal, found, this.#mayHaveLost);
      tally(`checked: ${this.#mayHaveLost ? 'a prefix of the commits' : 'every acknowledged commit'}`);
      if (readOnly) return session;
      this.#before = found;
      this.#journal = journal;
      this.#exists = true;
      this.#unsynced = !sync;
      this.#mayHaveLost = false;
      return session;
    } catch (error) {
      const neverMade = error.code === 'ENOENT' && readOnly && !this.#exists;
      if (!neverMade && !faults.excused.has(error.code) && !(error instanceof Injected)) throw error;
      tally('opening: refused');
      await env?.close();
      return undefined;
    }
  }

  async #work(session, { faults }, crashes) {
    const random = this.#random;
    const workload = new Workload(session, random, this.#profile, this.#before.state);
    const closeEarly = random.chance(0.1) && pause(random.below(40)).then(() => session.close());
    await Promise.all([workload.run(), closeEarly]);
    if (crashes && random.chance(0.6)) faults.crash('when idle');
    if (session.over || !faults.excused.has('ENOSPC')) return;

    // Once what was under way has ended, a disk with room again must take writes again.
    faults.heal();
    await pause(60_000);
    if (!(await workload.write()) && !session.over) throw new Error('A write is refused though the disk has room.');
  }
}

function treesOf(backend) {
  const view = backend.view('brief');
  const trees = run(liveTrees(view));
  view.release();
  return trees;
}

const kindOf = ({ mode, steps }) => (mode === 'job' ? steps[0].kind : mode === 'call' ? 'single write' : mode);

/** Counts what no message shows. */
function countPaths(backend, tally) {
  const { commit, takeTurn } = backend;
  backend.takeTurn = (milliseconds) => {
    tally('path: a transaction runs alone');
    return takeTurn.call(backend, milliseconds);
  };
  backend.commit = (change) => {
    const { checkpointer, gate } = backend.parts;
    if (change.writes.length > 0 && checkpointer.isBehind) tally('path: a commit waits for a checkpoint');
    if (change.writes.length > 0 && gate.blocks(change)) tally('path: a commit waits for a load or a turn');
    const accepted = commit.call(backend, change);
    if (accepted instanceof Promise) accepted.catch((error) => tally(`path: a commit gets ${error.code}`));
    return accepted;
  };
}

export const replayCommand = (seed) => `npm run simulate -- --seed ${seed}`;

/** Of the observers, `tally` hears of each fault and path, `trace` of every event, and `bug` is a planted one. */
export async function simulate(seed, observers = {}) {
  await prepareHashing();
  const unhandled = [];
  const onUnhandled = (error) => unhandled.push(error);
  process.on('unhandledRejection', onUnhandled);
  try {
    await new Simulation(seed, observers).run();
    await new Promise(setImmediate);
    if (unhandled.length > 0) throw new Error(`A rejection is not handled: ${unhandled[0]?.stack}`);
  } catch (cause) {
    throw new Error(`Seed ${seed} fails. Replay it with: ${replayCommand(seed)}\n${cause.stack}`, { cause });
  } finally {
    process.off('unhandledRejection', onUnhandled);
  }
}
