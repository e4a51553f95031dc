// The main scenario. One process at a time opens the store, runs the workload, and closes or crashes. A power cut may
// follow. The next process checks the state that it recovers against the previous history.

import { InjectedError, planCrashInRecovery, planFaults, TRANSIENT_CODES } from '../simulator/faults.js';
import { SimulatedHost } from '../simulator/host.js';
import { BACKUPS, HOME } from '../simulator/machine.js';
import { Process } from '../simulator/process.js';
import { checkHistory } from '../workload/history-checker.js';
import { kindOf, pause, Session } from '../workload/session.js';
import { chooseFullTuning, chooseProfile, Workload } from '../workload/workload.js';
import { collectBackups } from './backups.js';
import { checkSalvaged, DamagedBlock, readAsSalvage } from './damaged-block.js';
import { checkLeftovers, liveTreesOf } from './leftovers.js';
import { maybeCutPower } from './power-cut.js';

export class SingleProcess {
  #random;
  #machine;
  #profile;
  /** The { state, slices } that the last writing process started from. `#history` holds that process's calls. */
  #before;
  #history = [];
  #exists = false;
  /** The trees that the catalog referred to after the last recovery. */
  #trees = [];
  /** Whether acknowledged commits may be unsynced. */
  #unsynced = false;
  /** Whether the power was cut while acknowledged commits may have been unsynced. */
  #mayHaveLost = false;
  #mayEverHaveLost = false;
  #isRecoveryUnfinished = false;

  constructor(machine) {
    this.#machine = machine;
    this.#random = machine.random;
    this.#profile = chooseProfile(this.#random);
    this.#before = { state: {}, slices: this.#random.pick(this.#profile.sliceCounts) };
    machine.install(BACKUPS);
  }

  async run() {
    const random = this.#random;
    for (let left = random.pick([1, 1, 1, 1, 2, 2, 3]); left > 0; left--) {
      const plans = planFaults(random);
      await this.#runProcess(plans, false, (session, process) => this.#runWorkload(session, process, 'crash' in plans));
      if (random.chance(this.#profile.databases.includes('shelves') ? 0.4 : 0.15))
        await this.#runProcess({}, true, (session) => this.#verifyAndBackUp(session));
      // Recovery is too short for random fault points to hit it often, so add processes that crash during it.
      while (random.chance(0.3)) await this.#runProcess(planCrashInRecovery(random), false, () => {});
    }
    // Damage can keep a recovery from tidying up, so the last process must find none.
    if (this.#machine.damage) await this.#runProcess({}, false, () => {});
    await this.#runProcess({}, false, async (session, process) => {
      await session.verify();
      await session.close();
      checkLeftovers(process, this.#trees);
    });
  }

  /** Runs one process, from opening the store until it closes or crashes. */
  async #runProcess(plans, readOnly, use) {
    const process = new Process(this.#machine, plans);
    const { faults } = process;
    const history = [];
    let found;
    await process.run(async () => {
      const opened = await this.#open(process, readOnly, history);
      if (!opened) return;
      found = opened.found;
      await use(opened.session, process);
      await opened.session.close();
      if (!readOnly && !faults.dead && faults.expectedCodes.size === 0) this.#unsynced = false;
    });
    if (!faults.dead && !faults.expectedCodes.has('DB_RUNRECOVERY')) process.checkClosed();
    if (!readOnly) this.#isRecoveryUnfinished = !found;
    const isCut = maybeCutPower(process);
    if (isCut) this.#mayHaveLost ||= this.#unsynced;
    // A recovery publishes an interrupted commit before it syncs it, so a salvage misses it if a power cut comes between.
    this.#mayEverHaveLost ||= this.#mayHaveLost || (isCut && this.#isRecoveryUnfinished);
    await collectBackups(this.#machine, history);
    if (readOnly && found) checkHistory(found, history, found, false);
  }

  /**
   * Opens the store, and checks the recovered state against the history of the last writing process. Returns undefined
   * if the process crashes or the open fails in an expected way.
   */
  async #open(process, readOnly, history) {
    const { faults, tally, trace } = process;
    const sync = this.#random.chance(0.65);
    const options = {
      defaultSlices: this.#before.slices,
      create: true,
      readOnly,
      sync,
      tuning: chooseFullTuning(this.#random),
      writeOrder: this.#profile.writeOrder,
    };
    tally(`open: ${readOnly ? 'read-only' : sync ? "durability 'sync'" : "durability 'os'"}`);
    if (this.#machine.manifestAt()?.state === 'reslicing') tally('open: in the middle of a reslice');

    const record = (entry) => {
      if (faults.dead) return;
      history.push(entry);
      trace('call', entry);
      if (!entry.outcome) return;
      tally(`call ${entry.outcome}: ${kindOf(history.find(({ id }) => id === entry.id))}`);
      faults.tryStep('when a call is', entry.outcome);
    };
    let opened;
    try {
      const { damage } = this.#machine;
      const checksSalvage =
        this.#exists && (damage || this.#random.chance(0.1)) && this.#machine.manifestAt()?.state !== 'creating';
      const salvaged = checksSalvage && (await readAsSalvage(new SimulatedHost(process, HOME), this.#mayEverHaveLost));
      opened = await process.open(options);
      damage?.flip();
      this.#machine.damage = undefined;
      if (salvaged) checkSalvaged(salvaged, opened.backend, tally);
      countPaths(opened.backend, tally);
      this.#trees = liveTreesOf(opened.backend);
      // An unfinished reslice stops every load until it has been cleaned up, which damage can prevent.
      const isExpectedError = (error, steps) =>
        faults.explains(error) || this.#machine.damage?.explains(error, steps, !this.#profile.reslices);
      const session = new Session(opened.env, record, isExpectedError, process.paths);
      session.writeOrder = options.writeOrder;
      const found = await session.readState();
      if (faults.dead) return undefined;
      checkHistory(this.#before, this.#history, found, this.#mayHaveLost);
      tally(`checked: ${this.#mayHaveLost ? 'a prefix of the commits' : 'every acknowledged commit'}`);
      if (readOnly) return { session, found };
      this.#before = found;
      this.#history = history;
      this.#exists = true;
      this.#unsynced = !sync;
      this.#mayHaveLost = false;
      return { session, found };
    } catch (error) {
      const neverCreated = error.code === 'ENOENT' && readOnly;
      // A store whose creator crashed can be opened, and still vanish in a power cut, but only while it is empty.
      if (neverCreated) checkHistory(this.#before, this.#history, { ...this.#before, state: {} }, this.#mayHaveLost);
      else if (!faults.expectedCodes.has(error.code) && !(error instanceof InjectedError)) throw error;
      tally('open: refused');
      await opened?.env.close();
      return undefined;
    }
  }

  async #verifyAndBackUp(session) {
    await session.verify();
    if (this.#profile.backups) await session.backup();
  }

  async #runWorkload(session, { faults }, crashes) {
    const random = this.#random;
    const workload = new Workload(session, random, this.#profile, this.#before.state);
    if (this.#profile.damage) {
      faults.onDamage = () => {
        this.#machine.damage ??= DamagedBlock.strike(this.#machine);
      };
      // The first attempts may come before anything has been flushed.
      for (const most of [30, 200, 600]) faults.plan('damaged block', { steps: random.below(most) });
    }
    const closeEarly = random.chance(0.1) && pause(random.below(40)).then(() => session.close());
    await Promise.all([workload.run(), closeEarly]);
    if (crashes && random.chance(0.6)) faults.crash('when idle');
    const wasRefused = faults.hasThrown || TRANSIENT_CODES.some((code) => faults.expectedCodes.has(code));
    if (session.isStopped || !wasRefused || this.#machine.damage) return;

    // Once the cause is gone and pending work has ended, the store must accept writes.
    faults.heal();
    await pause(60_000);
    if (!(await workload.write()) && !session.isStopped) throw new Error('A write is refused though no fault remains.');
  }
}

/** Tallies the coordinator's code paths that cannot be seen in its requests to the slices. */
function countPaths(backend, tally) {
  const { commit, acquireLease, startLoad } = backend;
  backend.startLoad = async () => {
    const loader = await startLoad.call(backend);
    const { lockKeys, takeLogged } = loader.online;
    loader.online.lockKeys = async (view, locks) => {
      const isValid = await lockKeys(view, locks);
      tally(`path: a large delete ${isValid ? 'locks keys' : 'repeats a step'}`);
      return isValid;
    };
    loader.online.takeLogged = async (view, kind) => {
      const logged = await takeLogged(view, kind);
      if (logged.length > 0) tally(`path: a job catches up with ${kind}`);
      return logged;
    };
    return loader;
  };
  backend.acquireLease = (...contention) => {
    tally('path: a transaction takes a priority lease');
    return acquireLease.call(backend, ...contention);
  };
  backend.commit = (change) => {
    const { flusher, barriers } = backend.parts;
    if (change.writes.length > 0 && flusher.isBehind) tally('path: a commit waits for a flush');
    if (change.writes.length > 0 && barriers.blocks(change)) tally('path: a commit waits at a write barrier');
    if (change.patience !== undefined) tally('path: transactions commit as a group');
    const accepted = commit.call(backend, change);
    if (accepted instanceof Promise) accepted.catch((error) => tally(`path: a commit gets ${error.code}`));
    return accepted;
  };
}
