import { joinStore, observeStore } from '@slicedb/sharing';
import { openStore } from '@slicedb/slice-router';
import { Lag } from './lag.js';
import { Process } from './process.js';
import { SimulatedDirectory, SimulatedTransport } from './transport.js';

/** One of several processes that run concurrently. All of them use the scheduler of one `driver` process. */
export class PeerProcess extends Process {
  channels = new Set();
  /** Whether this process has ever held the write lock. From then on, its reads never lag. */
  hasWritten = false;
  hasEnded = false;
  /** The process that had last created the watermark file when this process last found an instance dead. */
  deadWriter;
  /** The scheduler's event count when the message that this process is handling was sent. */
  messageSentAt;
  #isReplica = false;
  #driver;
  #locks;
  #lagChance;
  /** The events that came due while this process is frozen. It is undefined when the process is not frozen. */
  #heldEvents;
  /** The event that was delayed to create the current lag. */
  #laggedEvent;

  constructor(driver, locks, name, plans) {
    super(driver.machine, plans, name);
    this.scheduler = driver.scheduler;
    this.trace = (...event) => driver.trace(name, ...event);
    this.#driver = driver;
    this.#locks = locks;
    this.#lagChance = this.random.pick([0, 0.05, 0.3]);
  }

  /**
   * Runs `main` in this process, and resolves when it ends or the process dies. `onDeath` is called during the crash.
   */
  start(main, onDeath) {
    const { scheduler, faults } = this;
    return new Promise((resolve) => {
      const end = () => scheduler.at(scheduler.now, resolve, null);
      faults.onDeath = () => {
        this.trace('dies');
        this.#locks.releaseAll(this);
        for (const channel of this.channels) channel.end();
        end();
        onDeath?.();
      };
      const runMain = async () => {
        await main().catch((error) => this.reportBug(error));
        this.hasEnded = true;
        end();
      };
      scheduler.at(scheduler.now, runMain, this);
    });
  }

  reportBug(error) {
    if (!this.faults.dead) this.#driver.reportBug(error);
  }

  /** Suspends the process for a time, as SIGSTOP and SIGCONT would. */
  freeze(milliseconds, onResume) {
    if (this.#heldEvents) return;
    const { scheduler } = this;
    this.#heldEvents = [];
    const resume = () => {
      onResume?.();
      scheduler.requeue(this.#heldEvents);
      this.#heldEvents = undefined;
    };
    scheduler.at(scheduler.now + milliseconds, resume, null);
  }

  /**
   * Returns whether one of this process's events may run now. The scheduler calls this before each event. A frozen
   * process keeps the event for later, and a process that has never held the lock may start a `Lag`.
   */
  shouldRun(event) {
    const { random, scheduler } = this;
    if (this.faults.dead) return false;
    this.messageSentAt = undefined;
    if (event !== this.#laggedEvent) this.lag = undefined;
    if (!this.#heldEvents && !this.lag && !this.hasWritten && random.chance(this.#lagChance)) {
      const lag = new Lag(this.machine, scheduler.count);
      this.#laggedEvent = event;
      this.freeze(random.fraction() * random.pick([1, 4, 20]), () => {
        lag.finishRecording();
        this.lag = lag;
      });
    }
    this.#heldEvents?.push(event);
    return !this.#heldEvents;
  }

  /**
   * Opens the store as shared, or as a replica if `options.readOnly` is set. Returns { env, backend }, or undefined if
   * a replica finds that the store is still being created.
   */
  async join(options) {
    this.trace('join', options);
    this.readsRemovedFiles = true;
    if (!options.readOnly)
      return this.wrapBackend(await joinStore(new SimulatedTransport(this, this.#locks), options), options);
    this.forbidChanges();
    this.#isReplica = true;
    const directory = new SimulatedDirectory(this, this.#locks);
    const readManifest = directory.readManifest.bind(directory);
    let manifest;
    directory.readManifest = () => {
      manifest = readManifest();
      return manifest;
    };
    const backend = await observeStore(directory, options).catch((error) => {
      if (error.code !== 'ENOENT' || manifest?.state !== 'creating') throw error;
    });
    return backend && this.wrapBackend(backend, options);
  }

  /** Opens the store without sharing. Returns { env, backend }, or undefined if another process holds the lock. */
  async openExclusive(options) {
    const host = await new SimulatedDirectory(this, this.#locks).lock(false);
    return host && this.wrapBackend(await openStore(host, options), options);
  }

  /**
   * Returns whether this is a replica that found the watermark of a dead writer. Such a replica sees everything that
   * recovery will keep. Until the next writer starts, that may be one unacknowledged commit group more than older
   * replicas see.
   */
  isAhead() {
    if (!this.lag && this.deadWriter !== this.machine.watermarkWriter) this.deadWriter = undefined;
    return this.#isReplica && this.deadWriter !== undefined;
  }

  /** Checks that the process holds no lock or connection after closing, which must be true even if the store failed. */
  checkReleased() {
    if (this.channels.size > 0 || this.#locks.idsOf(this).length > 0 || this.#locks.listener?.process === this)
      throw new Error(`${this.name} has closed the store, and still has a lock or a connection.`);
  }
}
