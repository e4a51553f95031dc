import type { Run } from '../runs/run.ts';
import type { VersionSet } from '../runs/version-set.ts';
import { MergeJob, type MergeOrder } from './merge-job.ts';
import { chooseRuns, deadBytes, hasTooMuchDead, isUrgent } from './policy.ts';

/** Small merges of different trees share a step, since each step rewrites the list of all trees. */
const MOST_JOBS_PER_STEP = 8;
const SHARED_STEP_BYTES = 2 ** 18;

export interface CompactionState {
  /** Whether there is nothing to do. */
  isIdle: boolean;
  /** Whether a merge that was asked for is still to finish. */
  owes: boolean;
}

/** Keeps a shelf's trees in shape, in short steps. Small merges go first, so that a large one holds none of them up. */
export class Compactor {
  /** While set, runs up to this round are left alone, and those above keep their deletions: a copy will go between. */
  fence: number | undefined;
  readonly #versionSet: VersionSet;
  /** The trees that have changed since the policy last looked at them. */
  readonly #changed: Set<number>;
  /** The trees to merge whole, each with its bucket limit. */
  readonly #requests = new Map<number, number | undefined>();
  /** With whether each was asked for. */
  readonly #jobs = new Map<MergeJob, boolean>();

  constructor(versionSet: VersionSet) {
    this.#versionSet = versionSet;
    this.#changed = new Set(versionSet.trees.keys());
    versionSet.onChange = (tree) => this.#changed.add(tree);
  }

  /** Asks for trees to become one run without dead entries. With a limit, the buckets from it on count as dead. */
  request(trees: Iterable<number>, bucketLimit?: number): void {
    for (const tree of trees) this.#requests.set(tree, bucketLimit ?? this.#requests.get(tree));
  }

  /** The newest runs of a tree, down to the first that a job has or the fence protects. */
  #freeRuns(tree: number): Run[] {
    const { runs } = this.#versionSet.tree(tree);
    const jobs = [...this.#jobs.keys()].filter(({ order }) => order.tree === tree);
    const end = runs.findIndex((run) => run.group <= (this.fence ?? -1) || jobs.some((job) => job.involves(run)));
    return end < 0 ? runs : runs.slice(0, end);
  }

  #plan(tree: number): void {
    const stored = this.#versionSet.tree(tree);
    const free = this.#freeRuns(tree);
    const isAllFree = free.length === stored.runs.length && this.fence === undefined;
    const begin = (order: Omit<MergeOrder, 'tree'>, isRequested: boolean): void => {
      if (order.runs.length > 0) this.#jobs.set(new MergeJob(this.#versionSet, { tree, ...order }), isRequested);
    };
    const bucketLimit = this.#requests.get(tree);
    if (isAllFree && this.#requests.delete(tree)) {
      const isTidy = free.length === 1 && deadBytes(stored) === 0 && bucketLimit === undefined;
      if (!isTidy) begin({ runs: free, dropsDeletions: true, bucketLimit }, true);
    } else if (isAllFree && hasTooMuchDead(stored, this.#versionSet.tuning)) {
      begin({ runs: free, dropsDeletions: true }, false);
    } else {
      const runs = chooseRuns(free) ?? [];
      begin({ runs, dropsDeletions: isAllFree && runs.at(-1) === free.at(-1) }, false);
    }
  }

  #end(job: MergeJob): void {
    this.#jobs.delete(job);
    this.#changed.add(job.order.tree);
    job.close();
  }

  #planAll(): void {
    for (const job of this.#jobs.keys()) if (job.bytesLeft === 0) this.#end(job);
    for (const tree of new Set([...this.#changed, ...this.#requests.keys()])) this.#plan(tree);
    this.#changed.clear();
  }

  /** The smallest job, and other small ones with it. */
  #nextJobs(mostBytes: number): MergeJob[] {
    this.#planAll();
    const sized = Array.from(this.#jobs.keys(), (job) => ({ job, bytes: job.bytesLeft }));
    const [smallest, ...others] = sized.sort((a, b) => a.bytes - b.bytes);
    if (!smallest || (smallest.bytes > mostBytes && !this.#isUrgent())) return [];
    const byTree = new Map([[smallest.job.order.tree, smallest.job]]);
    let total = smallest.bytes;
    for (const { job, bytes } of others.slice(0, MOST_JOBS_PER_STEP - 1)) {
      total += bytes;
      if (total <= Math.min(SHARED_STEP_BYTES, mostBytes) && !byTree.has(job.order.tree))
        byTree.set(job.order.tree, job);
    }
    return [...byTree.values()];
  }

  async #stepAll(jobs: MergeJob[]): Promise<void> {
    const outcomes = await Promise.allSettled(jobs.map((job) => job.step()));
    const changed = outcomes.flatMap((outcome, i) => {
      if (outcome.status === 'rejected') throw outcome.reason;
      return outcome.value ? jobs[i].change().map((change) => ({ job: jobs[i], change })) : [];
    });
    const handOver = (): void => {
      for (const { job } of changed) job.handOver();
    };
    if (changed.length > 0)
      this.#versionSet.commit(
        changed.map(({ change }) => change),
        { handOver },
      );
  }

  /** Does a little, unless all that is left is larger than `mostBytes` and not urgent. A failure ends all merges. */
  async step(mostBytes = Number.POSITIVE_INFINITY): Promise<CompactionState> {
    try {
      await this.#stepAll(this.#nextJobs(mostBytes));
      const isIdle = this.#nextJobs(mostBytes).length === 0;
      return { isIdle, owes: [...this.#jobs.values()].includes(true) || this.#requests.size > 0 };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #isUrgent(): boolean {
    const { tuning } = this.#versionSet;
    return [...this.#jobs.keys()].some(({ order }) => isUrgent(this.#versionSet.tree(order.tree), tuning));
  }

  /** Drops the work in hand. What the policy wants is begun again at the next step. */
  close(): void {
    this.#requests.clear();
    for (const job of this.#jobs.keys()) this.#end(job);
  }
}
