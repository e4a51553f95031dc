// A simulated link to a slice's thread: a real slice engine behind a request queue and an answer queue. Each queue is
// FIFO, and random delays decide how the messages of different slices interleave.
import { ThreadEncoder } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import { ThreadCache } from '@slicedb/storage';
import { dispatch, SliceEngine } from '@slicedb/worker';
import { InjectedError, TRANSIENT_CODES } from './faults.js';
import { BACKUPS } from './machine.js';

/** Copies a value as a message between threads would. For plain data, this is much faster than `structuredClone`. */
function copyOf(value) {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(copyOf);
  if (value instanceof Uint8Array) return new Uint8Array(value);
  if (value.constructor !== Object) return structuredClone(value);
  const copy = { ...value };
  for (const name in copy) if (typeof copy[name] === 'object') copy[name] = copyOf(copy[name]);
  return copy;
}

export class SimulatedLink {
  name;
  #process;
  #engine;
  #onDeath;
  #deathCause;
  #maxDelay;
  #busyUntil = { request: 0, answer: 0 };

  constructor(process, setup, onDeath) {
    this.name = setup.directory;
    this.#process = process;
    this.#onDeath = onDeath;
    this.#maxDelay = process.random.pick([0.2, 0.2, 0.5, 2]);
    this.#engine = new SliceEngine(process.poolDisk, setup, (plan) =>
      ThreadEncoder.create(plan, process.inputs.readPiece),
    );
  }

  #schedule(queue, method, deliver) {
    const { random, scheduler, faults } = this.#process;
    const delay = random.fraction() * this.#maxDelay * (random.chance(0.02) ? 40 : 1);
    this.#busyUntil[queue] = Math.max(this.#busyUntil[queue], scheduler.now + delay);
    scheduler.at(this.#busyUntil[queue], () => {
      if (faults.tryStep(queue === 'request' ? 'before' : 'after', method)) deliver();
    });
  }

  call(method, ...args) {
    const { bug, faults } = this.#process;
    if (method === 'prepare') faults.commitStep('a request', true);
    return bug.send?.(method, args, (...sent) => this.#send(...sent), this.name) ?? this.#send(method, args);
  }

  #send(method, args) {
    const copied = copyOf(args);
    return new Promise((resolve, reject) => {
      const reply = (deliver) => {
        // A real worker thread also closes its cached files before each reply.
        ThreadCache.of(this.#process.poolDisk).closeFiles();
        this.#schedule('answer', method, deliver);
      };
      const answer = (result) => {
        const copy = copyOf(result);
        if (result?.changes?.length > 0) this.#tallyChanges(method, result.changes);
        reply(() => resolve(copy));
      };
      const refuse = (error) => {
        const expected =
          error instanceof InjectedError ||
          (error instanceof DbError && TRANSIENT_CODES.includes(error.code)) ||
          this.#process.machine.damage?.explains(error);
        // A backup in a replica may find that the owner has deleted a file. It then reads its pinned descriptors
        // instead.
        const isDeletedByOwner =
          error.code === 'DB_VERIFY_BAD' && this.#process.readsRemovedFiles && this.name.startsWith(BACKUPS);
        if (!expected && !isDeletedByOwner) this.#process.reportBug(error);
        this.#process.trace(this.name, method, 'fails');
        reply(() => reject(error));
      };
      this.#schedule('request', method, () => {
        try {
          const result = this.#serve(method, copied);
          if (result instanceof Promise) result.then(answer, refuse);
          else answer(result);
        } catch (error) {
          refuse(error);
        }
      });
    });
  }

  #serve(method, args) {
    const { faults, tally, trace } = this.#process;
    if (!this.#deathCause && faults.fires('dead thread')) {
      this.#deathCause = new InjectedError(`The thread of ${this.name} stopped`);
      this.#schedule('answer', method, () => this.#onDeath(this.#deathCause));
    }
    if (this.#deathCause) throw this.#deathCause;
    tally(`request ${method}`);
    trace(this.name, method, args);
    return dispatch(this.#engine, method, args);
  }

  #tallyChanges(method, changes) {
    const { tally, trace } = this.#process;
    trace(this.name, method, 'changes', changes);
    const runs = changes.flatMap(([, { runs }]) => runs);
    if (runs.some(({ files }) => files.length > 1)) tally('path: a run has several files');
    if (method !== 'stepCompaction') return;
    tally('path: a compaction replaces files');
    if (runs.some(({ id, files }) => id !== files[0].number)) tally('path: a compaction pauses part way through a run');
  }

  close(flushed) {
    return this.call('close', flushed);
  }
}
