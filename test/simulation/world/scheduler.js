// Simulated time. While a process runs, every way of waiting leads here, so the seed alone decides what happens next.

import { timers } from '@slicedb/core';

const { nextTick } = process;
const realTimers = { ...timers };
const real = { setTimeout, clearTimeout, setImmediate };
const registry = FinalizationRegistry.prototype;
const realRegistry = { register: registry.register, unregister: registry.unregister };
const MOST_EVENTS = 100_000;

/** Node runs a tick only once no promise has work left, and without a turn of its event loop. */
const promisesAtRest = () => new Promise(nextTick);

export class Scheduler {
  /** In milliseconds. */
  now = 0;
  /** How many events have come due. */
  count = 0;
  /** Where several processes share it, the one whose event is running. All that follows from an event is that one's. */
  #current = null;
  /** The latest first. */
  #events = [];
  #ticks = [];
  #outside;
  #random;

  constructor(random) {
    this.#random = random;
  }

  /** Events that are due at the same time keep their order. */
  at(time, run, process = this.#current) {
    const event = { time, run, process, isCancelled: false };
    let place = this.#events.length;
    while (place > 0 && this.#events[place - 1].time <= time) place--;
    this.#events.splice(place, 0, event);
    return event;
  }

  /** Events that a process has held back come next. */
  putBack(events) {
    for (const event of events.toReversed()) this.#events.push(Object.assign(event, { time: this.now }));
  }

  /** Runs work that waits for the real system. Time stands still until the promise that `start` gives has resolved. */
  outside(start) {
    this.at(this.now, () => {
      this.#outside = start();
    });
  }

  #install() {
    // The collector's timing is not the seed's. Also, a registry keeps each open view for as long as its owner lives,
    // and in a dead process the view leads back to that owner through the calls that will never end: neither would go.
    const tokens = new Set();
    registry.register = (_target, _held, token) => void tokens.add(token);
    registry.unregister = (token) => tokens.delete(token);
    timers.soon = (run) => void this.#ticks.push(run);
    timers.yield = () => new Promise((resolve) => setImmediate(resolve));
    timers.after = (delay, run) => {
      const event = setTimeout(run, delay);
      return () => clearTimeout(event);
    };
    // Work takes no simulated time. This clock runs unevenly instead, so that the store's choices by it go both ways.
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

  /** Runs `main` until it has ended and nothing is left to happen, or until `isDead()`. */
  async run(main, isDead) {
    await new Promise(real.setImmediate);
    this.#install();
    try {
      let ending;
      main().then(
        () => (ending = {}),
        (error) => (ending = { error }),
      );
      for (let count = 0; count < MOST_EVENTS; count++) {
        if (this.#outside) await this.#outside;
        this.#outside = undefined;
        await promisesAtRest();
        if (isDead()) return;
        if (ending?.error) throw ending.error;
        if (this.#runNext()) continue;
        if (ending) return;
        throw new Error('A hang: calls are waiting, and nothing is left that could end them.');
      }
      throw new Error(`A hang: the store is still busy after ${MOST_EVENTS} events.`);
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
    if (!event.isCancelled && (event.process?.admits(event) ?? true)) event.run();
    return true;
  }
}
