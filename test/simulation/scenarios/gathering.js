// Several processes come and go on one store, until all have ended or the power is cut.
import { Company } from '../workload/company.js';
import { kindOf, pause, Session } from '../workload/session.js';
import { chooseFullTuning, Workload } from '../workload/workload.js';
import { Injected, planSharingFaults } from '../world/faults.js';
import { Neighbour } from '../world/neighbour.js';
import { Process } from '../world/process.js';
import { Presences } from '../world/transport.js';

/** In milliseconds. The longest outlast an owner's patience. */
const FREEZES = [5, 50, 400, 4000, 9000];

export class Gathering {
  isCut = false;
  /** Whether anyone may have seen a commit that was not synced. */
  showsUnsynced = false;
  #machine;
  #random;
  #profile;
  #before;
  #stage;
  #presences = new Presences();
  #company = new Company();
  #processes = [];
  #entries = [];

  /** `before` is the { state, slices } that the store has. */
  constructor(machine, profile, before) {
    this.#machine = machine;
    this.#random = machine.random;
    this.#profile = profile;
    this.#before = before;
    this.#stage = new Process(machine);
  }

  /** Gives the journal of all processes. */
  async run() {
    const random = this.#random;
    const isPlain = random.chance(0.15);
    const seats = isPlain ? ['plain', 'follower'] : ['shared', random.pick(['shared', 'shared', 'shared', 'follower'])];
    seats.push(...random.times(0, 2, () => (isPlain || random.chance(0.4) ? 'follower' : 'shared')));
    try {
      await this.#stage.run(() => Promise.all(seats.map((role) => this.#fill(role))));
    } finally {
      for (const { inputs } of this.#processes) inputs.remove();
    }
    for (const process of this.#processes.filter(({ faults }) => !faults.dead)) {
      process.checkLeft();
      if (!process.faults.excused.has('DB_RUNRECOVERY')) process.checkClosed();
    }
    return this.#entries.sort((a, b) => a.time - b.time).map(({ entry }) => entry);
  }

  /** One process after another. */
  async #fill(role) {
    const random = this.#random;
    for (let left = random.pick([1, 1, 2]); left > 0; left--) {
      await pause(random.fraction() * random.pick([1, 10, 60]));
      if (this.isCut) return;
      const name = `process-${this.#processes.length}`;
      const process = new Neighbour(this.#stage, this.#presences, name, planSharingFaults(random));
      this.#processes.push(process);
      await process.start(
        () => this.#live(process, role),
        () => this.#maybeCutPower(),
      );
    }
  }

  #maybeCutPower() {
    if (this.isCut || !this.#random.chance(0.25)) return;
    this.isCut = true;
    this.#machine.tally('ending: a power cut for several processes');
    for (const process of this.#processes) if (!process.hasEnded) process.faults.die();
  }

  #explains({ faults }, error) {
    if (error.code === 'ENOSPC') return this.#processes.some((other) => other.faults.excused.has('ENOSPC'));
    // Without room to take over, it cannot learn how its commit has ended.
    if (error.code === 'DB_RUNRECOVERY' && error.cause?.code === 'ENOSPC' && /take over/.test(error.message))
      return true;
    return faults.excused.has(error.code) || error instanceof Injected;
  }

  #record(process, isSynced, entry) {
    const { faults, lag, scheduler, tally, trace } = process;
    if (faults.dead) return;
    if (entry.steps) Object.assign(entry, { by: process.name, isSynced, isAhead: process.isAhead() });
    entry.near = process.answeredAt ?? scheduler.count;
    // A call that reads the past has begun back then.
    this.#entries.push({ entry, time: entry.steps && lag ? lag.since : scheduler.count });
    trace('call', entry);
    if (!entry.outcome) return;
    tally(`shared call ${entry.outcome}: ${kindOf(this.#entries.find((other) => other.entry.id === entry.id).entry)}`);
    faults.survives('when a call is', entry.outcome);
  }

  async #open(process, role, sync) {
    const tuning = chooseFullTuning(this.#random);
    const options = { defaultSlices: this.#before.slices, create: true, readOnly: role === 'follower', sync, tuning };
    try {
      return await (role === 'plain' ? process.openAlone(options) : process.join(options));
    } catch (error) {
      if (!this.#explains(process, error)) throw error;
      return undefined;
    }
  }

  async #live(process, role) {
    const random = this.#random;
    const sync = random.chance(0.6);
    // After a kill, a follower shows what recovery would keep, synced or not.
    this.showsUnsynced ||= !sync || role === 'follower';
    let opened;
    // There may be no store to follow yet, or another plain writer.
    for (let tries = role === 'shared' ? 1 : 4; !opened && tries > 0; tries--) {
      opened = await this.#open(process, role, sync);
      if (!opened) await pause(10);
    }
    process.tally(`opening: ${opened ? role : 'refused'}, among several`);
    if (opened) {
      if (role === 'shared') this.#freezeSometimes(process, opened.backend);
      const record = (entry) => this.#record(process, sync, entry);
      const isExcused = (_code, error) => this.#explains(process, error);
      const session = new Session(opened.env, record, isExcused, process.places, this.#company);
      const workload = new Workload(session, random, this.#profile, this.#before.state);
      const closeEarly = random.chance(0.2) && pause(random.below(80)).then(() => session.close());
      await Promise.all([role === 'follower' ? workload.follow() : workload.runAmongOthers(), closeEarly]);
      if (random.chance(0.1)) process.faults.crash('when idle');
      await session.close();
    }
  }

  /** At the moments at which that holds others up, and at any other. */
  #freezeSometimes(process, backend) {
    const random = this.#random;
    const freeze = (chance, when) => {
      if (!random.chance(chance)) return;
      process.tally(`fault: frozen ${when}`);
      process.freeze(random.pick(FREEZES));
    };
    const freezeAfter = (target, method, when) => {
      const original = target[method];
      target[method] = async (...args) => {
        const result = await original.apply(target, args);
        freeze(0.1, when);
        if (method === 'startLoad') freezeAfter(result, 'lockTables', "with a load's hold");
        return result;
      };
    };
    freezeAfter(backend, 'acquireLease', 'with a turn');
    freezeAfter(backend, 'startLoad', 'in a load');
    setTimeout(() => freeze(0.15, 'at any moment'), random.below(100));
  }
}
