import { hasCode } from '@slicedb/encoding';
import type { PriorityLease } from '../backend/backend.ts';
import { ignore, yieldToEventLoop } from '../task.ts';
import { type Cancel, timers } from '../timers.ts';
import { GroupTurn } from './group-turn.ts';
import { RetryState } from './retry.ts';
import type { Store } from './store.ts';
import { TransactionGroup } from './transaction-group.ts';

const MAX_MEMBERS = 128;
/** A group takes no further members after this many milliseconds, and gives up on one that takes as long by itself. */
const TURN_MS = 10;
/**
 * A group waits this many milliseconds for a lock or a priority lease. Then its members go on by themselves, because
 * the wait may concern only one of them.
 */
const PATIENCE_MS = 50;
/** After a conflict with another writer, this many groups take a priority lease without waiting for the next conflict. */
const GROUPS_WITH_LEASE = 16;
/**
 * While other writes keep coming, the queue pauses after each group for this many times as long as its members ran.
 * Otherwise a hot key would take most of the thread.
 */
const PAUSE_FACTOR = 40;
const LONGEST_PAUSE_MS = 30;

/** Gets its turn, or undefined if the transaction should go on by itself. */
type Member = (turn: GroupTurn | undefined) => void;

/** The transactions of one instance that contend for the same keys. It runs them in one group after another. */
export class GroupQueue {
  readonly #store: Store;
  readonly #waiting: Member[] = [];
  /** Every member has lost a conflict already, so the queue takes a lease after its first. */
  #retry = new RetryState(1);
  #sinceConflict = 0;
  #gap: Signal | undefined;

  /** Calls `onEnd` when no member is left. None may enter after that. */
  constructor(store: Store, onEnd: () => void) {
    this.#store = store;
    void this.#run(onEnd);
  }

  enter(): Promise<GroupTurn | undefined> {
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  /** Resolves when the current group has ended. If the group is held up, it resolves after a while anyway. */
  nextGap(): Promise<void> {
    if (!this.#gap || this.#gap.isRaised) this.#gap = signalWithin(PATIENCE_MS);
    return this.#gap.raised;
  }

  async #run(onEnd: () => void): Promise<void> {
    // Yielding lets all the callers that one commit has woken join the same group.
    await yieldToEventLoop();
    while (this.#waiting.length > 0) {
      const isContended = this.#waiting.length > 1;
      await new Promise<void>((goOn) => void this.#runGroup(goOn).then(goOn));
      // The members will probably be back. A lone one has no use for the queue, so it must not find the queue here.
      if (isContended || this.#waiting.length > 0) await yieldToEventLoop();
    }
    this.#gap?.raise();
    onEnd();
  }

  /** Never rejects. It calls `goOn` early if the next group need not wait for this one to be durable. */
  async #runGroup(goOn: () => void): Promise<void> {
    const leasing = this.#retry.acquireLease(this.#store.backend);
    const lease = leasing && (await withPatience(leasing));
    if (leasing && !lease) {
      this.#retry = new RetryState(1);
      for (const member of this.#waiting.splice(0)) member(undefined);
      return;
    }
    const started = performance.now();
    const group = new TransactionGroup(this.#store);
    const wanted = this.#waiting.length;
    await this.#runMembers(group, () => {
      lease?.release();
      goOn();
    });
    const ran = performance.now();
    const accepting = group.commit(lease, PATIENCE_MS);
    const { latestCommit } = this.#store;
    try {
      await accepting;
      if (++this.#sinceConflict < GROUPS_WITH_LEASE) this.#retry.succeeded();
      else this.#retry = new RetryState(1);
      if (group.size < wanted) goOn();
    } catch (error) {
      this.#sinceConflict = 0;
      if (hasCode(error, 'DB_LOCK_DEADLOCK')) this.#retry.add(group.footprint(), performance.now() - started);
    } finally {
      lease?.release();
      group.release();
    }
    await group.durable.catch(ignore);
    this.#gap?.raise();
    if (wanted === 1) return;
    const pause = Math.min(PAUSE_FACTOR * (ran - started), LONGEST_PAUSE_MS);
    // A commit that would end after the pause is not waited for. So there is no pause where a sync is slow.
    const commitMs = performance.now() - ran;
    await this.#letOthersCommit(latestCommit, performance.now() + pause - commitMs);
  }

  /** Waits for as long as new commits follow `latest`, but not beyond the time `end`. */
  async #letOthersCommit(latest: Store['latestCommit'], end: number): Promise<void> {
    let timeout: Signal | undefined;
    for (let seen = latest; performance.now() < end; ) {
      await yieldToEventLoop();
      if (this.#store.latestCommit === seen) break;
      seen = this.#store.latestCommit;
      // That commit may be waiting for a lock.
      timeout ??= signalWithin(end - performance.now());
      await Promise.race([timeout.raised, Promise.resolve(seen).then((accepted) => accepted?.durable)]).catch(ignore);
    }
    timeout?.raise();
  }

  /** A slow member is left behind. If it is the first, it keeps the group, and the others go on in the next one. */
  async #runMembers(group: TransactionGroup, goOn: () => void): Promise<void> {
    const count = Math.min(this.#waiting.length, MAX_MEMBERS);
    let turn: GroupTurn | undefined;
    let isLate = false;
    let cancel: Cancel | undefined;
    const watch = (): void => {
      const before = turn;
      if (!before) return;
      cancel = timers.after(TURN_MS, () => {
        isLate = true;
        if (turn !== before) watch();
        else if (group.size > 0) before.leave();
        else {
          before.hasLeft = true;
          goOn();
        }
      });
    };
    // Most groups end without waiting for anything, and so need no timer.
    timers.soon(watch);
    for (let i = 0; i < count && !isLate && !group.isFull; i++) {
      await new Promise<void>((onEnd) => {
        turn = new GroupTurn(this.#store, group, count === 1, onEnd);
        this.#waiting.shift()?.(turn);
      });
    }
    turn = undefined;
    cancel?.();
  }
}

interface Signal {
  isRaised: boolean;
  raised: Promise<void>;
  raise(): void;
}

/** Returns a signal that raises itself after a time, unless it is raised earlier. */
function signalWithin(milliseconds: number): Signal {
  let resolve: () => void = ignore;
  const signal: Signal = {
    isRaised: false,
    raised: new Promise((given) => {
      resolve = given;
    }),
    raise() {
      cancel();
      signal.isRaised = true;
      resolve();
    },
  };
  const cancel = timers.after(Math.max(milliseconds, 0), signal.raise);
  return signal;
}

/** Returns undefined if the lease is not granted in time, or cannot be had. */
function withPatience(leasing: Promise<PriorityLease>): Promise<PriorityLease | undefined> {
  return new Promise((resolve) => {
    let isLate = false;
    const cancel = timers.after(PATIENCE_MS, () => {
      isLate = true;
      resolve(undefined);
    });
    const end = (lease?: PriorityLease): void => {
      cancel();
      if (isLate) lease?.release();
      else resolve(lease);
    };
    leasing.then(end, () => end());
  });
}
