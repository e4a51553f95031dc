// Decides what goes wrong in one process, and when. Each message and each disk operation is a step.
import { DbError } from '@slicedb/encoding';

/** An error that the simulation made. Any other from a slice is a bug. */
export class Injected extends Error {}

/** Rare moments get as many faults as common ones, since a fault may wait for one of these. */
const ACTIVITIES = [
  ...['prepare', 'prepare', 'prepare', 'abort', 'rotateLog', 'stepFlush', 'stepFlush', 'close'],
  ...['stepCompaction', 'stepCompaction', 'deleteFiles', 'open', 'openLog', 'syncLog', 'sweep', 'create'],
  ...['manifest', 'manifest', 'removal', 'expectCopies', 'stepCopy', 'stepCopy', 'correctSizes', 'applyWrites'],
  ...['addToLoad', 'encodeStored', 'encodePiece', 'stepStage', 'syncLoad', 'endLoad'],
  ...['acknowledged', 'acknowledged', 'acknowledged', 'refused'],
];
const MIGRATION_ACTIVITIES = ['create', 'fill', 'finishFilling', 'manifest', 'manifest', 'close', 'open', 'openLog'];
const FREQUENT = { message: 80, prepare: 80, acknowledged: 25, stepFlush: 120, stepCompaction: 60, fill: 80 };
const CHANCES = { crash: 0.75, 'full disk': 0.35, 'failed write': 0.07, 'failed sync': 0.1, 'dead thread': 0.04 };

/** A fault comes some `steps` after the `sightings`th step of an `activity`, or without one, after the start. */
function chooseMoment(random, activities, lengths) {
  if (random.chance(0.4)) return { steps: random.below(random.pick(lengths)) };
  const activity = random.pick(activities);
  const sightings = random.between(1, FREQUENT[activity] ?? random.pick([3, 12]));
  return { activity, sightings, steps: random.below(random.pick([1, 6, 25])) };
}

/** Gives the moment of each fault that a process is to meet. */
export function planFaults(random, activities = ACTIVITIES, lengths = [200, 600, 1500]) {
  const plans = {};
  for (const fault in CHANCES)
    if (random.chance(CHANCES[fault])) plans[fault] = chooseMoment(random, activities, lengths);
  // The crash often comes while another fault is still being dealt with.
  const other = random.pick(Object.values(plans).slice(1));
  if (plans['full disk'] && plans.crash && activities.includes('abort') && random.chance(0.3))
    plans.crash = { activity: 'abort', sightings: 1, steps: random.below(60) };
  else if (plans.crash && other && random.chance(0.5))
    plans.crash = { ...other, steps: other.steps + random.below(80) };
  return plans;
}

/** A migration is short, and has no faults to spare for moments that it never comes to. */
export function planMigrationFaults(random) {
  const plans = planFaults(random, MIGRATION_ACTIVITIES, [150, 400]);
  if (random.chance(0.3)) plans['failed sync'] = chooseMoment(random, MIGRATION_ACTIVITIES, [150, 400]);
  return plans;
}

/** Most processes are spared, so that there are survivors to judge. */
export function planSharingFaults(random) {
  const activities = random.chance(0.5) ? ACTIVITIES : ['message', 'message', 'prepare', 'acknowledged'];
  const plans = random.chance(0.6) ? planFaults(random, activities, [60, 200, 600]) : {};
  if (random.chance(0.25)) plans['broken channel'] = chooseMoment(random, ['message'], [60, 200]);
  return plans;
}

export const planCrashInRecovery = (random) => ({
  crash: { activity: random.pick(['open', 'stepFlush', 'stepFlush']), sightings: 1, steps: random.below(40) },
});

export class Faults {
  dead = false;
  onDeath;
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
  /** How often a full disk refuses a write. A copy-on-write file system may refuse even to overwrite. */
  #refusing;

  constructor(random, tally) {
    this.#random = random;
    this.#tally = tally;
    this.#refusing = { growth: random.pick([0.2, 0.8]), overwrite: random.pick([0, 0.15, 0.4]) };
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

  /** A step that begins an activity, and does not throw. */
  survives(where, activity) {
    this.activity = activity;
    try {
      this.step(where);
      return true;
    } catch {
      return false;
    }
  }

  die() {
    if (this.dead) return;
    this.dead = true;
    this.onDeath?.();
  }

  crash(when) {
    this.#tally(`crash ${when}`);
    this.die();
    throw new Injected('The process is dead');
  }

  /** Says whether a fault happens now. All but a broken channel fail the store. */
  strikes(fault) {
    if (!this.#due.delete(fault)) return false;
    this.#tally(`fault: ${fault}`);
    if (fault !== 'broken channel') this.excused.add('DB_RUNRECOVERY');
    return true;
  }

  /** Gives the error for a write that the disk has no room for. */
  lackOfRoom(what, grows) {
    if (this.#fullFor === 0 || !this.#random.chance(this.#refusing[grows ? 'growth' : 'overwrite'])) return undefined;
    // That fails the store, and would leave few runs in which a full disk passes.
    const rewritesNote = what === 'note' && !grows;
    if (rewritesNote && this.#random.chance(0.9)) return undefined;
    this.#tally(`fault: full disk, ${what}`);
    this.excused.add('ENOSPC');
    // These cannot be refused cleanly.
    if (rewritesNote || this.activity === 'abort' || this.activity === 'rotateLog') this.excused.add('DB_RUNRECOVERY');
    return new DbError('ENOSPC', `There is no room to write the ${what}.`);
  }

  /** No more faults, other than the crash. */
  heal() {
    this.#planned = this.#planned.filter(({ fault }) => fault === 'crash');
    this.#due.clear();
    this.#fullFor = 0;
  }
}
