// A discrete-event scheduler with simulated time. While it runs, it replaces all timers and the clock, so that the seed
// alone decides the order of events.

import { timers } from '@slicedb/core';

const { nextTick } = process;
const realTimers = { ...timers };
const real = { setTimeout, clearTimeout, setImmediate };
const registry = FinalizationRegistry.prototype;
const realRegistry = { register: registry.register, unregister: registry.unregister };
const MAX_EVENTS = 100_000;

/** Resolves when all pending promise callbacks have run. Node runs a tick then, without a turn of the event loop. */
const drainMicrotasks = () => new Promise(nextTick);

export class Scheduler {
  /** The simulated time, in milliseconds. */
  now = 0;
  /** The number of events that have come due so far. */
  count = 0;
  /** The peer process whose event is running, or null. New events belong to this process by default. */
  #current = null;
  /** The pending events, sorted so that the next one is last. */
  #events = [];
  #ticks = [];
  #realTimeWork;
  #random;

  constructor(random) {
    this.#random = random;
  }

  get current() {
    return this.#current;
  }

  /** Schedules `run` at a simulated time. Events with the same time run in the order in which they were scheduled. */
  at(time, run, process = this.#current) {
    const event = { time, run, process, isCancelled: false };
    let place = this.#events.length;
    while (place > 0 && this.#events[place - 1].time <= time) place--;
    this.#events.splice(place, 0, event);
    return event;
  }

  /** Schedules the events that a frozen process kept, so that they run next. */
  requeue(events) {
    for (const event of events.toReversed()) this.#events.push(Object.assign(event, { time: this.now }));
  }

  /** Runs work that waits for real I/O. Simulated time stops until the promise that `start` returns has resolved. */
  runInRealTime(start) {
    this.at(this.now, () => {
      this.#realTimeWork = start();
    });
  }

  #install() {
    // Finalizers are disabled, because the timing of garbage collection is not deterministic. They would also leak: a
    // registry keeps an open view until its holder is collected, and in a crashed process the view refers back to that
    // holder through calls that never settle.
    const tokens = new Set();
    registry.register = (_target, _held, token) => void tokens.add(token);
    registry.unregister = (token) => tokens.delete(token);
    timers.soon = (run) => void this.#ticks.push(run);
    timers.yield = () => new Promise((resolve) => setImmediate(resolve));
    timers.after = (delay, run) => {
      const event = setTimeout(run, delay);
      return () => clearTimeout(event);
    };
    // Work takes no simulated time. So this clock advances by a random amount on each read, which makes the store's
    // time-based decisions go both ways.
    let clock = 0;
    performance.now = () => {
      clock += this.#random.fraction() ** 4;
      return clock;
    };
    globalThis.setTimeout = (run, delay) => this.at(this.now + delay, run);
    globalThis.setImmediate = (run) => this.at(this.now + this.#random.fraction() / 10, run);
    globalThis.clearTimeout = (event) => {
      if (event) event.isCancelled = true;
      this.#events = this.#events.filter((other) => other !== event);
    };
  }

  /** Runs `main` until it has ended and no event is left, or until `isDead()` returns true. Throws on a hang. */
  async run(main, isDead) {
    await new Promise(real.setImmediate);
    this.#install();
    try {
      let result;
      main().then(
        () => (result = {}),
        (error) => (result = { error }),
      );
      for (let count = 0; count < MAX_EVENTS; count++) {
        if (this.#realTimeWork) await this.#realTimeWork;
        this.#realTimeWork = undefined;
        await drainMicrotasks();
        if (isDead()) return;
        if (result?.error) throw result.error;
        if (this.#runNext()) continue;
        if (result) return;
        throw new Error('A hang: calls are waiting, and no event is scheduled that could end them.');
      }
      throw new Error(`A hang: the store is still busy after ${MAX_EVENTS} events.`);
    } finally {
      Object.assign(timers, realTimers);
      delete performance.now;
      Object.assign(globalThis, real);
      Object.assign(registry, realRegistry);
    }
  }

  #runNext() {
    if (this.#ticks.length > 0) {
      for (const tick of this.#ticks.splice(0)) if (!this.#current?.faults.dead) tick();
      return true;
    }
    const event = this.#events.pop();
    if (!event) return false;
    this.now = event.time;
    this.count++;
    this.#current = event.process;
    if (!event.isCancelled && (event.process?.shouldRun(event) ?? true)) event.run();
    return true;
  }
}
