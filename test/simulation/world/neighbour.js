import { joinStore, observeStore } from '@slicedb/sharing';
import { openStore } from '@slicedb/slice-router';
import { Lag } from './lag.js';
import { Process } from './process.js';
import { SimulatedDirectory, SimulatedTransport } from './transport.js';

/** One of several processes that live at once, on the scheduler of a `stage`. */
export class Neighbour extends Process {
  channels = new Set();
  /** Whether it has had the lock. Its files are then its own, and it never lags. */
  hasWritten = false;
  hasEnded = false;
  /** Whose note there was when it last found an opening dead. */
  deadWriter;
  /** While it handles a message, the scheduler's count when that was sent. */
  answeredAt;
  #isObserver = false;
  #stage;
  #presences;
  #lagging;
  /** While it is frozen, the events that have come due. */
  #held;
  /** The event that a lag has held back. */
  #late;

  constructor(stage, presences, name, plans) {
    super(stage.machine, plans, name);
    this.scheduler = stage.scheduler;
    this.trace = (...event) => stage.trace(name, ...event);
    this.#stage = stage;
    this.#presences = presences;
    this.#lagging = this.random.pick([0, 0.05, 0.3]);
  }

  /** Resolves when `main` has ended or the process has died. `onDeath` comes at the very step. */
  start(main, onDeath) {
    const { scheduler, faults } = this;
    return new Promise((resolve) => {
      const end = () => scheduler.at(scheduler.now, resolve, null);
      faults.onDeath = () => {
        this.trace('dies');
        this.#presences.bury(this);
        for (const channel of this.channels) channel.end();
        end();
        onDeath?.();
      };
      const live = async () => {
        await main().catch((error) => this.reportBug(error));
        this.hasEnded = true;
        end();
      };
      scheduler.at(scheduler.now, live, this);
    });
  }

  reportBug(error) {
    if (!this.faults.dead) this.#stage.reportBug(error);
  }

  /** As by SIGSTOP. */
  freeze(milliseconds, onThaw) {
    if (this.#held) return;
    const { scheduler } = this;
    this.#held = [];
    const thaw = () => {
      onThaw?.();
      scheduler.putBack(this.#held);
      this.#held = undefined;
    };
    scheduler.at(scheduler.now + milliseconds, thaw, null);
  }

  /** The scheduler asks before each of its events. */
  admits(event) {
    const { random, scheduler } = this;
    if (this.faults.dead) return false;
    this.answeredAt = undefined;
    if (event !== this.#late) this.lag = undefined;
    if (!this.#held && !this.lag && !this.hasWritten && random.chance(this.#lagging)) {
      const lag = new Lag(this.machine, scheduler.count);
      this.#late = event;
      this.freeze(random.fraction() * random.pick([1, 4, 20]), () => {
        lag.endWait();
        this.lag = lag;
      });
    }
    this.#held?.push(event);
    return !this.#held;
  }

  /** Gives { env, backend }, or nothing if there is no store to follow. */
  async join(options) {
    this.trace('join', options);
    this.readsRemovedFiles = true;
    if (!options.readOnly)
      return this.equip(await joinStore(new SimulatedTransport(this, this.#presences), options), options);
    this.forbidChanges();
    this.#isObserver = true;
    const site = new SimulatedDirectory(this, this.#presences);
    const readManifest = site.readManifest.bind(site);
    let manifest;
    site.readManifest = () => {
      manifest = readManifest();
      return manifest;
    };
    const backend = await observeStore(site, options).catch((error) => {
      if (error.code !== 'ENOENT' || manifest?.state !== 'creating') throw error;
    });
    return backend && this.equip(backend, options);
  }

  /** A plain opening. It gives nothing while another has the store. */
  async openAlone(options) {
    const host = await new SimulatedDirectory(this, this.#presences).lock(false);
    return host && this.equip(await openStore(host, options), options);
  }

  /**
   * Whether it is a follower that has opened over a dead writer's note. It shows what recovery will keep, and until the
   * next writer comes, that may be one unacknowledged round more than older followers show.
   */
  isAhead() {
    if (!this.lag && this.deadWriter !== this.machine.noteWriter) this.deadWriter = undefined;
    return this.#isObserver && this.deadWriter !== undefined;
  }

  /** Even an opening that has failed must let others have the store. */
  checkLeft() {
    if (this.channels.size > 0 || this.#presences.idsOf(this).length > 0 || this.#presences.door?.process === this)
      throw new Error(`${this.name} has closed the store, and still has a lock or a connection.`);
  }
}
