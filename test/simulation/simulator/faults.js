// Fault injection for one process. Each message and each change to the disk is a step, at which a fault can be
// injected.
import { DbError } from '@slicedb/encoding';

/** An error that the simulation injected. Any other error from a slice is a bug, unless a fault explains its code. */
export class InjectedError extends Error {}

/** Only the message of this exception reaches another process. */
export const EXCEPTION = 'An injected exception';

/** The errors after which a call has had no effect, and the store works again once the cause is gone. */
export const TRANSIENT_CODES = ['ENOSPC', 'EMFILE', 'EACCES'];

/**
 * The activities at which a fault can be aimed, so that rare activities get as many faults as common ones. Most are the
 * names of slice requests. An activity that is listed several times is chosen more often.
 */
const ACTIVITIES = [
  ...['prepare', 'prepare', 'prepare', 'abort', 'rotateLog', 'stepFlush', 'stepFlush', 'close'],
  ...['stepCompaction', 'stepCompaction', 'deleteFiles', 'open', 'openLog', 'syncLog', 'sweep', 'create'],
  ...['manifest', 'manifest', 'removal', 'expectCopies', 'stepCopy', 'stepCopy', 'correctSizes', 'applyWrites'],
  ...['addToLoad', 'encodeStored', 'encodePiece', 'stepStage', 'syncLoad', 'endLoad'],
  ...['acknowledged', 'acknowledged', 'acknowledged', 'refused'],
];
const MIGRATION_ACTIVITIES = ['create', 'fill', 'finishFilling', 'manifest', 'manifest', 'close', 'open', 'openLog'];
/** For frequent activities, the highest occurrence at which a fault is aimed. */
const MAX_OCCURRENCE = { message: 80, prepare: 80, acknowledged: 25, stepFlush: 120, stepCompaction: 60, fill: 80 };
/** The probability that a process's plan includes each fault. */
const CHANCES = {
  crash: 0.75,
  'full disk': 0.35,
  'failed write': 0.07,
  'failed sync': 0.1,
  'dead thread': 0.04,
  'no descriptors': 0.15,
  'files in use': 0.1,
};
const EXCEPTION_CHANCE = 0.2;
/** Each of these faults lasts for some steps, during which calls are refused with the code. */
const SHORTAGES = { 'no descriptors': 'EMFILE', 'files in use': 'EACCES' };

/**
 * Chooses a fault point. The fault comes `steps` steps after step number `occurrence` of `activity`, or after the start
 * of the process if there is no activity. `lengths` lists the upper bounds to choose from in that case.
 */
function chooseFaultPoint(random, activities, lengths) {
  if (random.chance(0.4)) return { steps: random.below(random.pick(lengths)) };
  const activity = random.pick(activities);
  const occurrence = random.between(1, MAX_OCCURRENCE[activity] ?? random.pick([3, 12]));
  return { activity, occurrence, steps: random.below(random.pick([1, 6, 25])) };
}

/** Chooses the faults of one process. Returns an object that maps each fault to its fault point. */
export function planFaults(random, activities = ACTIVITIES, lengths = [200, 600, 1500]) {
  const plans = {};
  for (const fault in CHANCES)
    if (random.chance(CHANCES[fault])) plans[fault] = chooseFaultPoint(random, activities, lengths);
  // Often move the crash to just after another fault, while the store is still handling that fault.
  const other = random.pick(Object.values(plans).slice(1));
  if (plans['full disk'] && plans.crash && activities.includes('abort') && random.chance(0.3))
    plans.crash = { activity: 'abort', occurrence: 1, steps: random.below(60) };
  else if (plans.crash && other && random.chance(0.5))
    plans.crash = { ...other, steps: other.steps + random.below(80) };
  if (random.chance(EXCEPTION_CHANCE)) plans.exception = { steps: random.below(random.pick([30, 150, 500])) };
  return plans;
}

/** Chooses the faults of a migration. A migration is short, so faults are aimed only at activities that it reaches. */
export function planMigrationFaults(random) {
  const plans = planFaults(random, MIGRATION_ACTIVITIES, [150, 400]);
  if (random.chance(0.3)) plans['failed sync'] = chooseFaultPoint(random, MIGRATION_ACTIVITIES, [150, 400]);
  return plans;
}

/**
 * Chooses the faults of a process that shares a store. Many processes get none, so that some survive to see the
 * effects.
 */
export function planSharingFaults(random) {
  const activities = random.chance(0.5) ? ACTIVITIES : ['message', 'message', 'prepare', 'acknowledged'];
  const plans = random.chance(0.6) ? planFaults(random, activities, [60, 200, 600]) : {};
  if (random.chance(0.25)) plans['broken channel'] = chooseFaultPoint(random, ['message'], [60, 200]);
  return plans;
}

export const planCrashInRecovery = (random) => ({
  crash: { activity: random.pick(['open', 'stepFlush', 'stepFlush']), occurrence: 1, steps: random.below(40) },
});

/** Counts the steps of one process, and injects its planned faults. */
export class Faults {
  dead = false;
  hasThrown = false;
  onDeath;
  /** Damages a block, when that fault is due. */
  onDamage;
  /** What the process is doing, which is usually the name of the slice request being served. */
  activity = 'start';
  /** The error codes that the faults injected so far can explain. */
  expectedCodes = new Set();
  #random;
  #tally;
  #planned = [];
  #due = new Set();
  /** The number of steps for which the disk stays full. */
  #fullDiskSteps = 0;
  /** For each shortage that has begun, the number of steps for which it lasts. */
  #shortages = new Map();
  /** The number of commit steps before the one that throws. */
  #stepsToException = -1;
  /** The probability that a full disk refuses a write. On a copy-on-write file system, even an overwrite can fail. */
  #failureChance;

  constructor(random, tally) {
    this.#random = random;
    this.#tally = tally;
    this.#failureChance = { growth: random.pick([0.2, 0.8]), overwrite: random.pick([0, 0.15, 0.4]) };
  }

  plan(fault, { activity, occurrence = 0, steps = 0 }) {
    if (fault === 'exception') this.#stepsToException = steps;
    else this.#planned.push({ fault, activity, occurrence, steps });
  }

  /** Counts a step and triggers the faults that are due. Throws if the process crashes here or is already dead. */
  step(where) {
    if (this.dead) throw new InjectedError('The process is dead');
    if (this.#fullDiskSteps > 0) this.#fullDiskSteps--;
    for (const [fault, steps] of this.#shortages) {
      if (steps > 1) this.#shortages.set(fault, steps - 1);
      else this.#shortages.delete(fault);
    }
    for (const plan of this.#planned) {
      if (plan.occurrence > 0 && plan.activity === this.activity) plan.occurrence--;
      if (plan.occurrence > 0 || plan.steps-- !== 0) continue;
      const { fault } = plan;
      if (fault === 'crash') this.crash(`${where} ${this.activity}`);
      else if (fault === 'full disk') this.#fullDiskSteps = this.#random.pick([4, 15, 60, 200]);
      else if (fault in SHORTAGES) this.#shortages.set(fault, this.#random.pick([2, 4, 15, 60]));
      else if (fault === 'damaged block') this.onDamage();
      else this.#due.add(fault);
    }
  }

  /** Starts an activity and counts a step. Returns false instead of throwing if the process is dead. */
  tryStep(where, activity) {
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
    throw new InjectedError('The process is dead');
  }

  /**
   * Returns whether this fault is due, and consumes it. Every such fault except a broken channel may fail the store.
   */
  fires(fault) {
    if (!this.#due.delete(fault)) return false;
    this.#tally(`fault: ${fault}`);
    if (fault !== 'broken channel') this.expectedCodes.add('DB_RUNRECOVERY');
    return true;
  }

  /** Returns an ENOSPC error if the disk is full and refuses this write, or else undefined. */
  diskFullError(fileKind, grows) {
    if (this.#fullDiskSteps === 0 || !this.#random.chance(this.#failureChance[grows ? 'growth' : 'overwrite']))
      return undefined;
    // A failed overwrite of the watermark fails the store. Keep that rare, or few seeds would outlast a full disk.
    const rewritesWatermark = fileKind === 'watermark' && !grows;
    if (rewritesWatermark && this.#random.chance(0.9)) return undefined;
    this.#tally(`fault: full disk, ${fileKind}`);
    this.expectedCodes.add('ENOSPC');
    // The store cannot roll these writes back, so it may fail with DB_RUNRECOVERY.
    if (rewritesWatermark || this.activity === 'abort' || this.activity === 'rotateLog')
      this.expectedCodes.add('DB_RUNRECOVERY');
    // This message can cross a channel, where its length affects the random choices. Rewording it changes some seeds.
    const noun = fileKind === 'watermark' || fileKind === 'slice manifest' ? 'file' : fileKind;
    return new DbError('ENOSPC', `There is no room to write the ${noun}.`);
  }

  /** Throws if a call fails because descriptors are short or files are in use, as `fault` says. */
  checkShortage(fault, call) {
    if (!this.#shortages.has(fault) || !this.#random.chance(0.6)) return;
    this.#tally(`fault: ${fault}, ${call}`);
    this.expectedCodes.add(SHORTAGES[fault]);
    throw new DbError(SHORTAGES[fault], `The system refuses to ${call}.`);
  }

  /** Counts a step of a commit, and throws if the planned exception is due. */
  commitStep(step, mayFailStore) {
    if (this.#stepsToException-- !== 0) return;
    this.#tally(`fault: exception, ${step}`);
    this.hasThrown = true;
    if (mayFailStore) this.expectedCodes.add('DB_RUNRECOVERY');
    throw new InjectedError(EXCEPTION);
  }

  /** Returns whether the faults injected so far can explain an error. */
  explains({ code, message }) {
    return message === EXCEPTION ? this.hasThrown : this.expectedCodes.has(code);
  }

  /** Ends all shortages, and cancels all planned faults except the crash. */
  heal() {
    this.#planned = this.#planned.filter(({ fault }) => fault === 'crash');
    this.#due.clear();
    this.#fullDiskSteps = 0;
    this.#shortages.clear();
    this.#stepsToException = -1;
  }
}
