// A store is opened, used, and ended by a close, a kill or a power cut, several times over.
import { checkHistory } from '../workload/history.js';
import { kindOf, pause, Session } from '../workload/session.js';
import { chooseFullTuning, chooseProfile, Workload } from '../workload/workload.js';
import { Injected, planCrashInRecovery, planFaults } from '../world/faults.js';
import { BACKUPS } from '../world/machine.js';
import { Process } from '../world/process.js';
import { collectBackups } from './backups.js';
import { maybeCutPower } from './ending.js';
import { checkLeftovers, treesOf } from './leftovers.js';

export class Use {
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
      await this.#live(plans, false, (session, process) => this.#work(session, process, 'crash' in plans));
      if (random.chance(this.#profile.databases.includes('shelves') ? 0.4 : 0.15))
        await this.#live({}, true, (session) => this.#look(session));
      // Recovery is short, so it gets crashes of its own.
      while (random.chance(0.3)) await this.#live(planCrashInRecovery(random), false, () => {});
    }
    await this.#live({}, false, async (session, process) => {
      await session.verify();
      await session.close();
      checkLeftovers(process, this.#trees);
    });
  }

  /** One process, from its start to whatever ends it. */
  async #live(plans, readOnly, use) {
    const process = new Process(this.#machine, plans);
    const { faults } = process;
    const journal = [];
    let found;
    await process.run(async () => {
      const opened = await this.#open(process, readOnly, journal);
      if (!opened) return;
      found = opened.found;
      await use(opened.session, process);
      await opened.session.close();
      if (!readOnly && !faults.dead && faults.excused.size === 0) this.#unsynced = false;
    });
    if (!faults.dead && !faults.excused.has('DB_RUNRECOVERY')) process.checkClosed();
    if (maybeCutPower(process)) this.#mayHaveLost ||= this.#unsynced;
    await collectBackups(this.#machine, journal);
    if (readOnly && found) checkHistory(found, journal, found, false);
  }

  /** Recovers, and judges the opening before by what is found. */
  async #open(process, readOnly, journal) {
    const { faults, tally, trace } = process;
    const sync = this.#random.chance(0.65);
    const options = {
      defaultSlices: this.#before.slices,
      create: true,
      readOnly,
      sync,
      tuning: chooseFullTuning(this.#random),
    };
    tally(`opening: ${readOnly ? 'read-only' : sync ? "durability 'sync'" : "durability 'os'"}`);
    if (this.#machine.manifestAt()?.state === 'reslicing') tally('opening: in the middle of a reslice');

    const record = (entry) => {
      if (faults.dead) return;
      journal.push(entry);
      trace('call', entry);
      if (!entry.outcome) return;
      tally(`call ${entry.outcome}: ${kindOf(journal.find(({ id }) => id === entry.id))}`);
      faults.survives('when a call is', entry.outcome);
    };
    let opened;
    try {
      opened = await process.open(options);
      countPaths(opened.backend, tally);
      this.#trees = treesOf(opened.backend);
      const session = new Session(opened.env, record, (code) => faults.excused.has(code), process.places);
      const found = await session.survey();
      if (faults.dead) return undefined;
      checkHistory(this.#before, this.#journal, found, this.#mayHaveLost);
      tally(`checked: ${this.#mayHaveLost ? 'a prefix of the commits' : 'every acknowledged commit'}`);
      if (readOnly) return { session, found };
      this.#before = found;
      this.#journal = journal;
      this.#exists = true;
      this.#unsynced = !sync;
      this.#mayHaveLost = false;
      return { session, found };
    } catch (error) {
      const neverMade = error.code === 'ENOENT' && readOnly && !this.#exists;
      if (!neverMade && !faults.excused.has(error.code) && !(error instanceof Injected)) throw error;
      tally('opening: refused');
      await opened?.env.close();
      return undefined;
    }
  }

  async #look(session) {
    await session.verify();
    if (this.#profile.backups) await session.backup();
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

/** Counts what no message shows. */
function countPaths(backend, tally) {
  const { commit, acquireLease } = backend;
  backend.acquireLease = (...contention) => {
    tally('path: a transaction runs alone');
    return acquireLease.call(backend, ...contention);
  };
  backend.commit = (change) => {
    const { flusher, barriers } = backend.parts;
    if (change.writes.length > 0 && flusher.isBehind) tally('path: a commit waits for a checkpoint');
    if (change.writes.length > 0 && barriers.blocks(change)) tally('path: a commit waits for a load or a turn');
    const accepted = commit.call(backend, change);
    if (accepted instanceof Promise) accepted.catch((error) => tally(`path: a commit gets ${error.code}`));
    return accepted;
  };
}
