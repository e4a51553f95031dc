import { AsyncResource } from 'node:async_hooks';
import type { ByteString, KeyRange } from '@slicedb/encoding';
import { run, type Task, wait } from '../task.ts';
import type { TransactionBuffer } from './transaction-buffer.ts';

/** What is known of a write before it is planned. The write queue orders the writes by this. */
export interface WriteTarget {
  /** The database that the write changes, apart from cascades. Undefined means that it may change any database. */
  database: string | undefined;
  /** The keys that the call names. Without either, it is about the whole database. */
  key?: ByteString;
  range?: KeyRange;
  /** Set if `key` is a key of this index. */
  index?: string;
  /** True if the write is cheap to plan, so that it can be planned an extra time to prefetch its reads. */
  isSmall?: boolean;
  /** True if the write also changes the definitions of other databases. */
  changesOthers?: boolean;
  /** True if, under `writeOrder: 'key'`, the write waits for earlier ones but later ones do not wait for it. */
  isPassive?: boolean;
}

export const ANY_DATABASE: WriteTarget = { database: undefined };

/** Thrown by a write that turns out to be too large for an ordinary commit. The job then does its work instead. */
export class RunAsJob<T = unknown> {
  readonly job: () => Promise<T>;

  constructor(job: () => Promise<T>) {
    this.job = job;
  }
}

/** A write made without a transaction. It is planned again after a conflict, so its caller never sees one. */
export interface AutocommitWrite {
  readonly target: WriteTarget;
  /** True once `plan` has found that the write must run as a job. */
  readonly needsJob: boolean;
  /** Remembers the current async context. A write that may be queued calls this while its caller is running. */
  keepContext(): void;
  /** Runs a task, which may call the user's code, in the context that was kept. */
  inContext(task: Task<void>): Task<void>;
  /** Adds its writes to the buffer, and remembers its result or error. */
  plan(txnBuffer: TransactionBuffer): Task<void>;
  /** Reports the outcome of the latest `plan` to the caller. */
  settle(): void;
  /** Runs the job, and reports its outcome to the caller. */
  runJob(): Task<void>;
  readonly fail: (error: unknown) => void;
}

export class AutocommitCall<T> implements AutocommitWrite {
  readonly target: WriteTarget;
  readonly fail: (error: unknown) => void;
  readonly #work: (txnBuffer: TransactionBuffer) => Task<T>;
  readonly #succeed: (result: T) => void;
  #context: AsyncResource | undefined;
  #outcome: { result: T } | { error: unknown } | undefined;
  #job: (() => Promise<T>) | undefined;

  constructor(
    target: WriteTarget,
    work: (txnBuffer: TransactionBuffer) => Task<T>,
    succeed: (result: T) => void,
    fail: (error: unknown) => void,
  ) {
    this.target = target;
    this.#work = work;
    this.#succeed = succeed;
    this.fail = fail;
  }

  get needsJob(): boolean {
    return this.#job !== undefined;
  }

  keepContext(): void {
    this.#context ??= new AsyncResource('SliceDbWrite');
  }

  inContext(task: Task<void>): Task<void> {
    // A task that has to wait resumes in the context in which it was started.
    return this.#context ? wait(this.#context.runInAsyncScope(run<void>, undefined, task)) : task;
  }

  plan(txnBuffer: TransactionBuffer): Task<void> {
    return this.inContext(this.#plan(txnBuffer));
  }

  *#plan(txnBuffer: TransactionBuffer): Task<void> {
    if (this.#job) return;
    const savepoint = txnBuffer.beginCall();
    try {
      this.#outcome = { result: yield* this.#work(txnBuffer) };
    } catch (error) {
      txnBuffer.rollBack(savepoint);
      if (error instanceof RunAsJob) this.#job = error.job;
      else this.#outcome = { error };
    }
  }

  settle(): void {
    if (this.#outcome && 'result' in this.#outcome) this.#succeed(this.#outcome.result);
    else this.fail(this.#outcome?.error);
  }

  runJob(): Task<void> {
    return this.inContext(this.#runJob());
  }

  *#runJob(): Task<void> {
    yield* wait(this.#job?.().then(this.#succeed, this.fail));
  }
}
