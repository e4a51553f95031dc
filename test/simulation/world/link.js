// A real slice engine behind two queues of messages. Each keeps its order, and the delays decide the order across slices.
import { ThreadEncoder } from '@slicedb/core';
import { DbError } from '@slicedb/encoding';
import { ThreadCache } from '@slicedb/storage';
import { dispatch, SliceEngine } from '@slicedb/worker';
import { Injected } from './faults.js';
import { BACKUPS } from './machine.js';

/** What passing between threads does to plain data, at a fraction of structuredClone's cost. */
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
  #death;
  #slowness;
  #busyUntil = { request: 0, answer: 0 };

  constructor(process, setup, onDeath) {
    this.name = setup.directory;
    this.#process = process;
    this.#onDeath = onDeath;
    this.#slowness = process.random.pick([0.2, 0.2, 0.5, 2]);
    this.#engine = new SliceEngine(process.poolDisk, setup, (plan) =>
      ThreadEncoder.create(plan, process.inputs.readPiece),
    );
  }

  #post(queue, method, deliver) {
    const { random, scheduler, faults } = this.#process;
    const delay = random.fraction() * this.#slowness * (random.chance(0.02) ? 40 : 1);
    this.#busyUntil[queue] = Math.max(this.#busyUntil[queue], scheduler.now + delay);
    scheduler.at(this.#busyUntil[queue], () => {
      if (faults.survives(queue === 'request' ? 'before' : 'after', method)) deliver();
    });
  }

  call(method, ...args) {
    const { bug } = this.#process;
    return bug.send?.(method, args, (...sent) => this.#send(...sent), this.name) ?? this.#send(method, args);
  }

  #send(method, args) {
    const copied = copyOf(args);
    return new Promise((resolve, reject) => {
      const reply = (deliver) => {
        // As a thread of the pool does.
        ThreadCache.of(this.#process.poolDisk).closeFiles();
        this.#post('answer', method, deliver);
      };
      const answer = (result) => {
        const copy = copyOf(result);
        if (result?.changes?.length > 0) this.#noteChanges(method, result.changes);
        reply(() => resolve(copy));
      };
      const refuse = (error) => {
        const expected = error instanceof Injected || (error instanceof DbError && error.code === 'ENOSPC');
        // A backup from a follower's view falls back on its pins if the owner has deleted a file.
        const isOutrun =
          error.code === 'DB_VERIFY_BAD' && this.#process.readsRemovedFiles && this.name.startsWith(BACKUPS);
        if (!expected && !isOutrun) this.#process.reportBug(error);
        this.#process.trace(this.name, method, 'fails');
        reply(() => reject(error));
      };
      this.#post('request', method, () => {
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
    if (!this.#death && faults.strikes('dead thread')) {
      this.#death = new Injected(`The thread of ${this.name} stopped`);
      this.#post('answer', method, () => this.#onDeath(this.#death));
    }
    if (this.#death) throw this.#death;
    tally(`request ${method}`);
    trace(this.name, method, args);
    return dispatch(this.#engine, method, args);
  }

  #noteChanges(method, changes) {
    const { tally, trace } = this.#process;
    trace(this.name, method, 'changes', changes);
    const runs = changes.flatMap(([, { runs }]) => runs);
    if (runs.some(({ files }) => files.length > 1)) tally('path: a run has several files');
    if (method !== 'stepCompaction') return;
    tally('path: a merge replaces files');
    if (runs.some(({ id, files }) => id !== files[0].number)) tally('path: a merge stands part way through a run');
  }

  close(checkpointed) {
    return this.call('close', checkpointed);
  }
}
