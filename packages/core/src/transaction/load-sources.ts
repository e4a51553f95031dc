// Detects a deadlock between a load and its source. Schema changes, later loads and reslices wait for a load, and the
// load waits for its source. So a source that awaits such a call would hang. Telling the source's calls from all others
// needs AsyncLocalStorage, which slows every promise, so it is enabled only while an async source is being read.
import { AsyncLocalStorage } from 'node:async_hooks';
import { invalid, show } from '@slicedb/encoding';
import { timers } from '../timers.ts';

/**
 * A source may start a call without awaiting it, which is no deadlock. So a call is refused only after the load has
 * waited this long for one record.
 */
const STALL_MS = 2000;

/** A load that is reading an async source. */
export interface Reading {
  readonly database: string;
  readonly blocksReslice: boolean;
  /** The number of the record that the load is waiting for, or undefined while the load is busy with other work. */
  awaited: number | undefined;
  /** Settles once the source has ended. */
  done?: Promise<void>;
}

/** A call that a source has made, and that waits for the loads into `database`. */
interface Call {
  source: Reading;
  database: string;
}

const current = new AsyncLocalStorage<Reading>();
let readingsOfAllStores = 0;

/** Tracks the async sources that the loads of one instance are reading, and the calls that those sources make. */
export class LoadSources {
  /** The loads that are reading, by their database. A database has one load at a time. */
  readonly #readings = new Map<string, Reading>();
  readonly #calls = new Set<Call>();

  /** Runs `read`, which iterates over the source and keeps `reading.awaited` up to date. */
  async read(reading: Reading, read: () => Promise<void>): Promise<void> {
    this.#readings.set(reading.database, reading);
    readingsOfAllStores++;
    try {
      reading.done = current.run(reading, read);
      await reading.done;
    } finally {
      this.#readings.delete(reading.database);
      if (--readingsOfAllStores === 0) current.disable();
    }
  }

  /** The load whose source is making the current call, if any. */
  get ofCaller(): Reading | undefined {
    const reading = this.#readings.size > 0 ? current.getStore() : undefined;
    return reading && this.#isReading(reading) ? reading : undefined;
  }

  #isReading(reading: Reading): boolean {
    return this.#readings.get(reading.database) === reading;
  }

  /** Returns true if the load into `database` is `source`'s own, or waits for it through the calls of other sources. */
  #leadsTo(database: string, source: Reading): boolean {
    const reached = new Set([database]);
    for (const name of reached) {
      for (const call of this.#calls) if (call.source === this.#readings.get(name)) reached.add(call.database);
    }
    return reached.has(source.database);
  }

  /**
   * Runs a source's call that waits for the loads into `database`. `enqueue` must run its argument when the call's turn
   * has come. If a deadlock prevents that, the call is refused and `work` never runs.
   */
  async runQueued<T>(call: Call, enqueue: (turn: () => Promise<void>) => unknown, work: () => Promise<T>): Promise<T> {
    this.#calls.add(call);
    try {
      return await this.#unlessDeadlocked(call.source, () => this.#leadsTo(call.database, call.source), enqueue, work);
    } finally {
      this.#calls.delete(call);
    }
  }

  /** Runs a reslice. One that a source has started waits here for that source, where it can still be refused. */
  runReslice(work: () => Promise<void>): Promise<void> {
    const source = this.ofCaller;
    if (!source?.blocksReslice) return work();
    const enqueue = (turn: () => Promise<void>): unknown => Promise.allSettled([source.done]).then(turn);
    return this.#unlessDeadlocked(source, () => true, enqueue, work);
  }

  #unlessDeadlocked<T>(
    source: Reading,
    waitsForSource: () => boolean,
    enqueue: (turn: () => Promise<void>) => unknown,
    work: () => Promise<T>,
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      let isRefused = false;
      const check = (before: number | undefined): void => {
        if (!this.#isReading(source)) return;
        const { awaited, database } = source;
        isRefused = awaited !== undefined && awaited === before && waitsForSource();
        if (isRefused) reject(deadlock(database));
        else cancel = timers.after(STALL_MS, () => check(awaited));
      };
      const { awaited } = source;
      let cancel = timers.after(STALL_MS, () => check(awaited));
      enqueue(async () => {
        cancel();
        if (!isRefused) await work().then(resolve, reject);
      });
    });
  }
}

const deadlock = (database: string): Error =>
  invalid(
    `This call has to wait for the load into database ${show(database)}, so that load's source cannot await it. Make ` +
      'the call before or after the load.',
    { database },
  );
