import type { Damage } from '../disk/failures.ts';
import type { Run } from '../runs/run.ts';
import type { VersionSet } from '../runs/version-set.ts';
import { MergeJob, type MergeRequest } from './merge-job.ts';
import { chooseRuns, deadBytes, hasTooMuchDead, isUrgent } from './policy.ts';

/**
 * Small merges of different trees share a step, because each step rewrites the whole slice manifest. The manifest grows
 * with the number of trees, so a step does too. Otherwise the bytes written would be quadratic in that number.
 */
const STEP_BYTES = { least: 2 ** 18, perTree: 2 ** 13 };
/** A merge counts as at least this many bytes, for the cost of creating and syncing its file. */
const LEAST_JOB_BYTES = 2 ** 15;
/** This many of a step's merges run at once, each with an open file. Commits are served between such groups. */
const JOBS_AT_ONCE = 8;

export interface CompactionState {
  /** True if no merge is running or due. */
  isIdle: boolean;
  /** True while a merge that was explicitly requested has not finished. */
  hasRequested: boolean;
  /** True if a tree that is being merged is so far behind that flushes should wait. */
  isUrgent: boolean;
  /** Set if damage has ended a requested merge during this step. */
  damage?: Pick<Damage, 'where' | 'finding'>;
}

const placeOf = (damage: Damage | undefined): CompactionState['damage'] =>
  damage && { where: damage.where, finding: damage.finding };

/** Compacts one slice's trees in short steps. Small merges go first, so that a large one does not delay them. */
export class Compactor {
  /**
   * Set during a reslice to a commit group. The reslice will insert copied runs between the runs up to that group and
   * the newer ones. The older runs are not merged meanwhile, and the newer runs keep their tombstones, which may have
   * to hide copied entries.
   */
  copyBoundary: number | undefined;
  readonly #versionSet: VersionSet;
  /** The trees that have changed since the compaction policy last examined them. */
  readonly #changed: Set<number>;
  /** The trees whose full compaction was requested, each with the `bucketLimit` that was passed to `request`. */
  readonly #requests = new Map<number, number | undefined>();
  /** The running merges, each with whether it was explicitly requested. */
  readonly #jobs = new Map<MergeJob, boolean>();
  #requestDamage: Damage | undefined;

  constructor(versionSet: VersionSet) {
    this.#versionSet = versionSet;
    this.#changed = new Set(versionSet.trees.keys());
    versionSet.onChange = (tree) => this.#changed.add(tree);
  }

  /**
   * Requests a full compaction, which leaves each tree as one run without dead entries. With `bucketLimit`, it also
   * removes the entries in that bucket and above.
   */
  request(trees: Iterable<number>, bucketLimit?: number): void {
    for (const tree of trees) this.#requests.set(tree, bucketLimit ?? this.#requests.get(tree));
  }

  /**
   * Returns a tree's newest runs, stopping at the first that one of `jobs` is merging, is damaged, or is not newer than
   * `copyBoundary`. A requested merge tries damaged runs too, since their files may have been restored.
   */
  #freeRuns(tree: number, jobs: MergeJob[]): Run[] {
    const { runs } = this.#versionSet.tree(tree);
    const end = runs.findIndex(
      (run) =>
        run.group <= (this.copyBoundary ?? -1) ||
        (this.#versionSet.isQuarantined(run) && !this.#requests.has(tree)) ||
        jobs.some((job) => job.involves(run)),
    );
    return end < 0 ? runs : runs.slice(0, end);
  }

  #plan(tree: number, jobs: MergeJob[]): void {
    const stored = this.#versionSet.tree(tree);
    const free = this.#freeRuns(tree, jobs);
    const isAllFree = free.length === stored.runs.length && this.copyBoundary === undefined;
    const begin = (request: Omit<MergeRequest, 'tree'>, isRequested: boolean): void => {
      if (request.runs.length > 0) this.#jobs.set(new MergeJob(this.#versionSet, { tree, ...request }), isRequested);
    };
    const bucketLimit = this.#requests.get(tree);
    if (isAllFree && this.#requests.delete(tree)) {
      const isTidy = free.length === 1 && deadBytes(stored) === 0 && !stored.uncounted && bucketLimit === undefined;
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
    this.#changed.add(job.request.tree);
    job.close();
  }

  #planAll(): void {
    const byTree = new Map<number, MergeJob[]>();
    for (const job of this.#jobs.keys()) {
      if (job.bytesLeft === 0) this.#end(job);
      else byTree.set(job.request.tree, [...(byTree.get(job.request.tree) ?? []), job]);
    }
    for (const tree of new Set([...this.#changed, ...this.#requests.keys()])) this.#plan(tree, byTree.get(tree) ?? []);
    this.#changed.clear();
  }

  /** Returns the merges for the next step: the smallest one, and other small ones that can share its manifest write. */
  #nextJobs(maxBytes: number): MergeJob[] {
    this.#planAll();
    const sized = Array.from(this.#jobs.keys(), (job) => ({ job, bytes: job.bytesLeft }));
    const [smallest, ...others] = sized.sort((a, b) => a.bytes - b.bytes);
    if (!smallest || (smallest.bytes > maxBytes && !this.#isUrgent())) return [];
    const byTree = new Map([[smallest.job.request.tree, smallest.job]]);
    const budget = Math.min(Math.max(STEP_BYTES.least, STEP_BYTES.perTree * this.#versionSet.trees.size), maxBytes);
    let total = Math.max(smallest.bytes, LEAST_JOB_BYTES);
    for (const { job, bytes } of others) {
      total += Math.max(bytes, LEAST_JOB_BYTES);
      if (total > budget) break;
      if (!byTree.has(job.request.tree)) byTree.set(job.request.tree, job);
    }
    return [...byTree.values()];
  }

  /** Steps the merges, and returns those that finished a file. A merge that meets damage ends, and the others go on. */
  async #stepAtOnce(jobs: MergeJob[]): Promise<MergeJob[]> {
    const running = jobs.filter((job) => this.#jobs.has(job) && job.bytesLeft > 0);
    const outcomes = await Promise.allSettled(running.map((job) => job.step()));
    return running.filter((job, i) => {
      const outcome = outcomes[i];
      if (outcome.status === 'fulfilled') return outcome.value;
      if (!this.#versionSet.quarantine(outcome.reason)) throw outcome.reason;
      if (this.#jobs.get(job)) this.#requestDamage ??= outcome.reason;
      this.#end(job);
      return false;
    });
  }

  async #stepAll(jobs: MergeJob[]): Promise<void> {
    const finished: MergeJob[] = [];
    for (let at = 0; at < jobs.length; at += JOBS_AT_ONCE)
      finished.push(...(await this.#stepAtOnce(jobs.slice(at, at + JOBS_AT_ONCE))));
    const changed = finished.flatMap((job) => job.change().map((change) => ({ job, change })));
    const handOver = (): void => {
      for (const { job } of changed) job.handOver();
    };
    if (changed.length > 0)
      this.#versionSet.commit(
        changed.map(({ change }) => change),
        { handOver },
      );
  }

  /**
   * Does one step of merging. Merges larger than `maxBytes` are skipped, unless a tree that is being merged needs
   * compaction urgently. Any failure but damage abandons all running merges.
   */
  async step(maxBytes = Number.POSITIVE_INFINITY): Promise<CompactionState> {
    this.#requestDamage = undefined;
    try {
      await this.#stepAll(this.#nextJobs(maxBytes));
      const isIdle = this.#nextJobs(maxBytes).length === 0;
      const hasRequested = [...this.#jobs.values()].includes(true) || this.#requests.size > 0;
      return { isIdle, hasRequested, isUrgent: this.#isUrgent(), damage: placeOf(this.#requestDamage) };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #isUrgent(): boolean {
    const { tuning } = this.#versionSet;
    return [...this.#jobs.keys()].some(({ request }) => isUrgent(this.#versionSet.tree(request.tree), tuning));
  }

  /** Abandons all running and requested merges. The next step restarts those that the policy still wants. */
  close(): void {
    this.#requests.clear();
    for (const job of this.#jobs.keys()) this.#end(job);
  }
}
