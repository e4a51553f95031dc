// Lets a job work from a snapshot while writes go on, and then catch up with those writes. It does so in rounds, each
// of which goes from one snapshot to a newer one. Only the last round blocks the writes, and it is short.
import { type BatchEntry, readBatch } from '@slicedb/encoding';
import type { View } from '../backend/backend.ts';
import { Access } from '../read/access.ts';
import { wait, yieldToEventLoop } from '../task.ts';
import type { Job } from './job.ts';

/** After a round with at most this many changed keys, the next one will be short enough to be the last. */
const FEW_CHANGES = 1024;
/** Writers that outpace the job for this many rounds have to wait for it. */
const MAX_ROUNDS = 12;

export type ChangedKeys = Pick<BatchEntry, 'tree' | 'key' | 'bucket'>[];

export interface Round {
  before: Access;
  after: Access;
  /**
   * Yields the keys that were written between the two snapshots, and may yield others too. `kind` is a list of the
   * job's table lock. A round must read both to their ends.
   */
  changed(kind: 'writes' | 'deletes'): AsyncGenerator<ChangedKeys>;
}

export class CatchUp {
  /** The state that the job has dealt with so far. */
  snapshot: Access;
  readonly #job: Job;

  /** Runs `work` with a first snapshot. The job must have reserved its tables. */
  static async run<T>(job: Job, work: (catchUp: CatchUp) => Promise<T>): Promise<T> {
    const { store } = job;
    const catchUp = new CatchUp(job, (await job.online.watch()) ?? (await store.view('brief')));
    try {
      // A view from the store makes sure that the record shapes in the loader's view are known.
      await store.read(undefined, () => wait(undefined));
      return await work(catchUp);
    } finally {
      catchUp.snapshot.view.release();
    }
  }

  private constructor(job: Job, view: View) {
    this.#job = job;
    this.snapshot = new Access(view, job.store.catalog);
  }

  /** Calls `apply` for each round. When this resolves, the job is up to date and its table lock blocks the writes. */
  async finish(apply: (round: Round) => Promise<void>): Promise<void> {
    for (let round = 1; (await this.#runRound(apply)) > FEW_CHANGES && round < MAX_ROUNDS; round++);
    await this.#job.online.blockWrites();
    await this.#runRound(apply);
  }

  /** Returns the number of changed keys. */
  async #runRound(apply: (round: Round) => Promise<void>): Promise<number> {
    const job = this.#job;
    const before = this.snapshot;
    const after = new Access(await job.store.view('brief'), job.store.catalog);
    this.snapshot = after;
    let count = 0;
    async function* changed(kind: 'writes' | 'deletes'): AsyncGenerator<ChangedKeys> {
      for (;;) {
        job.options.signal?.throwIfAborted();
        const keys = [...readBatch(await job.online.takeLogged(after.view, kind))];
        if (keys.length === 0) return;
        count += keys.length;
        yield keys;
        await yieldToEventLoop();
      }
    }
    try {
      await apply({ before, after, changed });
      return count;
    } finally {
      before.view.release();
    }
  }
}
