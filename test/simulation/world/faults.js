// Decides what goes wrong in one process, and when. Each message and each disk operation is a step.
import { DbError } from '@slicedb/core';

/** An error that the simulation made. Any other from a slice is a bug. */
export class Injected extends Error {}

/** Rare moments get as many faults as common ones, since a fault may wait for one of these. */
const ACTIVITIES = [
  ...['prepare', 'prepare', 'prepare', 'abort', 'rotateLog', 'stepCheckpoint', 'stepDrop', 'close'],
  ...['open', 'syncLog', 'create', 'manifest', 'manifest', 'leaving', 'importBatch', 'purge'],
  ...['addToLoad', 'encodeStored', 'stepStage', 'endLoad'],
];

/** A fault comes some `steps` after the `sightings`th step of an `activity`, or without one, after the start. */
export function chooseMoment(random) {
  if (random.chance(0.4)) return { steps: random.below(random.pick([150, 400, 800])) };
  const activity = random.pick(ACTIVITIES);
  const sightings = random.between(1, activity === 'prepare' ? 80 : random.pick([3, 12]));
  return { activity, sightings, steps: random.below(random.pick([1, 6, 25])) };
}

export class Faults {
  dead = false;
  /** The request that is being served. */
  activity = 'start';
  /** The codes that calls may fail with by now. */
  excused = new Set();
  #random;
  #tally;
  #planned = [];
  #due = new Set();
  /** For how many more steps the disk is full. */
  #fullFor = 0;
  /** On a copy-on-write file system, a full disk may refuse even to overwrite. */
  #copyOnWrite;

  constructor(random, tally) {
    this.#random = random;
    this.#tally = tally;
    this.#copyOnWrite = random.chance(0.6);
  }

  plan(fault, { activity, sightings = 0, steps = 0 }) {
    this.#planned.push({ fault, activity, sightings, steps });
  }

  /** The process may die here. */
  step(where) {
    if (this.dead) throw new Injected('The process is dead');
    if (this.#fullFor > 0) this.#fullFor--;
    for (const plan of this.#planned) {
      if (plan.sightings > 0 && plan.activity === this.activity) plan.sightings--;
      if (plan.sightings > 0 || plan.steps-- !== 0) continue;
      const { fault } = plan;
      if (fault === 'crash') this.crash(`${where} ${this.activity}`);
      else if (fault === 'full disk') this.#fullFor = this.#random.pick([4, 15, 60, 200]);
      else this.#due.add(fault);
    }
  }

  crash(when) {
    this.dead = true;
    this.#tally(`crash ${when}`);
    throw new Injected('The process is dead');
  }

  /** Says whether a fault that fails the store happens now. */
  strikes(fault) {
    if (!this.#due.delete(fault)) return false;
    this.#tally(`fault: ${fault}`);
    this.excused.add('DB_RUNRECOVERY');
    return true;
  }

  /** Gives the error for a write that the disk has no room for. */
  lackOfRoom(what, grows) {
    if (this.#fullFor === 0 || !this.#random.chance(grows ? 0.7 : this.#copyOnWrite ? 0.4 : 0)) return undefined;
    this.#tally(`fault: full disk, ${what}`);
    this.excused.add('ENOSPC');
    // These cannot be refused cleanly.
    if (this.activity === 'abort' || this.activity === 'rotateLog') this.excused.add('DB_RUNRECOVERY');
    return new DbError('ENOSPC', `There is no room to write the ${what}.`);
  }

  /** No more faults, other than the crash. */
  heal() {
    this.#planned = this.#planned.filter(({ fault }) => fault === 'crash');
    this.#due.clear();
    this.#fullFor = 0;
  }
}
