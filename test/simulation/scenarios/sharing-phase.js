// One phase of the sharing scenario. Processes open and close one store concurrently, until all have exited or the
// power is cut.

import { EXCEPTION, InjectedError, planSharingFaults, TRANSIENT_CODES } from '../simulator/faults.js';
import { PeerProcess } from '../simulator/peer-process.js';
import { Process } from '../simulator/process.js';
import { LockRegistry } from '../simulator/transport.js';
import { CallTracker } from '../workload/call-tracker.js';
import { kindOf, pause, Session } from '../workload/session.js';
import { chooseFullTuning, Workload } from '../workload/workload.js';

/** How long a process may be frozen, in milliseconds. The longest durations exceed the owner's timeouts. */
const FREEZE_DURATIONS = [5, 50, 400, 4000, 9000];

export class SharingPhase {
  isPowerCut = false;
  /** Whether any process may have seen a commit that was not synced. */
  mayExposeUnsynced = false;
  #machine;
  #random;
  #profile;
  #before;
  #driver;
  #locks = new LockRegistry();
  #tracker = new CallTracker();
  #processes = [];
  #entries = [];

  /** `before` is the store's { state, slices } at the start of the phase. */
  constructor(machine, profile, before) {
    this.#machine = machine;
    this.#random = machine.random;
    this.#profile = profile;
    this.#before = before;
    this.#driver = new Process(machine);
  }

  /** Runs the phase, and returns the merged history of all its processes. */
  async run() {
    const random = this.#random;
    const isExclusive = random.chance(0.15);
    const roles = isExclusive
      ? ['exclusive', 'replica']
      : ['shared', random.pick(['shared', 'shared', 'shared', 'replica'])];
    roles.push(...random.times(0, 2, () => (isExclusive || random.chance(0.4) ? 'replica' : 'shared')));
    try {
      await this.#driver.run(() => Promise.all(roles.map((role) => this.#runRole(role))));
    } finally {
      for (const { inputs } of this.#processes) inputs.remove();
    }
    for (const process of this.#processes.filter(({ faults }) => !faults.dead)) {
      process.checkReleased();
      if (!process.faults.expectedCodes.has('DB_RUNRECOVERY')) process.checkClosed();
    }
    return this.#entries.sort((a, b) => a.time - b.time).map(({ entry }) => entry);
  }

  /** Runs one or two processes in turn that open the store in this role: 'shared', 'exclusive' or 'replica'. */
  async #runRole(role) {
    const random = this.#random;
    for (let left = random.pick([1, 1, 2]); left > 0; left--) {
      await pause(random.fraction() * random.pick([1, 10, 60]));
      if (this.isPowerCut) return;
      const name = `process-${this.#processes.length}`;
      const process = new PeerProcess(this.#driver, this.#locks, name, planSharingFaults(random));
      this.#processes.push(process);
      await process.start(
        () => this.#runProcess(process, role),
        () => this.#maybeCutPower(),
      );
    }
  }

  #maybeCutPower() {
    if (this.isPowerCut || !this.#random.chance(0.25)) return;
    this.isPowerCut = true;
    this.#machine.tally('exit: power cut, multi-process');
    for (const process of this.#processes) if (!process.hasEnded) process.faults.die();
  }

  /** Returns whether the faults injected so far can explain this error. */
  #isExpectedError({ faults }, error) {
    if (TRANSIENT_CODES.includes(error.code) || error.message === EXCEPTION)
      return this.#processes.some((other) => other.faults.explains(error));
    // A client that cannot take over, as on a full disk, cannot learn the outcome of its commit.
    if (
      error.code === 'DB_RUNRECOVERY' &&
      TRANSIENT_CODES.includes(error.cause?.code) &&
      /take over/.test(error.message)
    )
      return true;
    return faults.expectedCodes.has(error.code) || error instanceof InjectedError;
  }

  #record(process, isSynced, entry) {
    const { faults, lag, scheduler, tally, trace } = process;
    if (faults.dead) return;
    if (entry.steps) Object.assign(entry, { by: process.name, isSynced, isAhead: process.isAhead() });
    entry.near = process.messageSentAt ?? scheduler.count;
    // A lagging replica reads the files as they were in the past, so its call counts as starting when the lag did.
    this.#entries.push({ entry, time: entry.steps && lag ? lag.since : scheduler.count });
    trace('call', entry);
    if (!entry.outcome) return;
    tally(`shared call ${entry.outcome}: ${kindOf(this.#entries.find((other) => other.entry.id === entry.id).entry)}`);
    faults.tryStep('when a call is', entry.outcome);
  }

  async #open(process, role, sync) {
    const tuning = chooseFullTuning(this.#random);
    const { writeOrder } = this.#profile;
    const options = {
      defaultSlices: this.#before.slices,
      create: true,
      readOnly: role === 'replica',
      sync,
      tuning,
      writeOrder,
    };
    try {
      return await (role === 'exclusive' ? process.openExclusive(options) : process.join(options));
    } catch (error) {
      if (!this.#isExpectedError(process, error)) throw error;
      return undefined;
    }
  }

  async #runProcess(process, role) {
    const random = this.#random;
    const sync = random.chance(0.6);
    // After a kill, a replica sees every commit that recovery would keep, whether or not it was synced.
    this.mayExposeUnsynced ||= !sync || role === 'replica';
    let opened;
    // Retry, because a replica may find no store yet, and an exclusive writer may find the store locked.
    for (let tries = role === 'shared' ? 1 : 4; !opened && tries > 0; tries--) {
      opened = await this.#open(process, role, sync);
      if (!opened) await pause(10);
    }
    process.tally(`open: ${opened ? role : 'refused'}, multi-process`);
    if (opened) {
      if (role === 'shared') this.#freezeSometimes(process, opened.backend);
      const record = (entry) => this.#record(process, sync, entry);
      const isExpectedError = (error) => this.#isExpectedError(process, error);
      const session = new Session(opened.env, record, isExpectedError, process.paths, this.#tracker);
      session.writeOrder = this.#profile.writeOrder;
      const workload = new Workload(session, random, this.#profile, this.#before.state);
      const closeEarly = random.chance(0.2) && pause(random.below(80)).then(() => session.close());
      await Promise.all([role === 'replica' ? workload.runAsReplica() : workload.runWithQuickReads(), closeEarly]);
      if (random.chance(0.1)) process.faults.crash('when idle');
      await session.close();
    }
  }

  /**
   * Sometimes freezes the process: while it holds a lease or lock that blocks others, in a load, or at a random time.
   */
  #freezeSometimes(process, backend) {
    const random = this.#random;
    const freeze = (chance, when) => {
      if (!random.chance(chance)) return;
      process.tally(`fault: frozen ${when}`);
      process.freeze(random.pick(FREEZE_DURATIONS));
    };
    const freezeAfter = (target, method, when) => {
      const original = target[method];
      target[method] = async (...args) => {
        const result = await original.apply(target, args);
        freeze(0.1, when);
        if (method !== 'startLoad') return result;
        freezeAfter(result, 'lockTables', 'holding a table lock');
        freezeAfter(result, 'stage', 'after a stage');
        return result;
      };
    };
    freezeAfter(backend, 'acquireLease', 'holding a priority lease');
    freezeAfter(backend, 'startLoad', 'in a load');
    setTimeout(() => freeze(0.15, 'at a random time'), random.below(100));
  }
}
