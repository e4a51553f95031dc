import { ALL_KEYS, type ByteString } from '@slicedb/encoding';
import { Keep, Merge, Stack } from '@slicedb/kernels';
import type { NewFiles } from '../runs/new-files.ts';
import { READ_AHEAD, type Run, type RunFile, runOf, totalOf } from '../runs/run.ts';
import { RunWriter } from '../runs/run-writer.ts';
import type { TreeChanges, VersionSet } from '../runs/version-set.ts';

/** Returns the part of a run whose keys are at least `from`, or nothing if there is none. */
function trimmed(run: Run, from: ByteString): Run[] {
  const [first, ...rest] = run.files.filter(({ lt }) => lt > from);
  return first ? [{ ...run, files: [{ ...first, gte: first.gte > from ? first.gte : from }, ...rest] }] : [];
}

export interface MergeRequest {
  tree: number;
  /** The runs to merge, which are adjacent in the tree's order. */
  runs: readonly Run[];
  /** Tombstones may be dropped only if no older run exists and no reslice will insert one. */
  dropsDeletions: boolean;
  /** Entries in this bucket and above are treated as tombstones, since a reslice has moved them to other slices. */
  bucketLimit?: number;
}

/**
 * Merges some of a tree's runs into one. Each finished output file replaces its key range of the inputs at once, so the
 * merge needs little spare disk space and keeps its progress if it is stopped.
 */
export class MergeJob {
  readonly request: MergeRequest;
  readonly #versionSet: VersionSet;
  readonly #inputIds: Set<number>;
  readonly #group: number;
  readonly #files: NewFiles;
  readonly #written: RunFile[] = [];
  #pass: { stack: Stack; merge: Merge; writer: RunWriter } | undefined;
  #finished: { files: RunFile[]; reached: ByteString } = { files: [], reached: '' };
  #isClosed = false;

  constructor(versionSet: VersionSet, request: MergeRequest) {
    this.request = request;
    this.#versionSet = versionSet;
    this.#inputIds = new Set(request.runs.map(({ id }) => id));
    this.#group = request.runs[0].group;
    this.#files = versionSet.newFiles();
  }

  /** What is left of the input runs. It is empty once the merge has finished or the tree has been dropped. */
  get #inputs(): Run[] {
    return this.#versionSet.tree(this.request.tree).runs.filter(({ id }) => this.#inputIds.has(id));
  }

  get bytesLeft(): number {
    return totalOf(this.#inputs, 'size');
  }

  involves({ id }: Run): boolean {
    return this.#inputIds.has(id) || id === this.#written[0]?.number;
  }

  #beginPass(): { stack: Stack; merge: Merge; writer: RunWriter } {
    const { folder, tuning } = this.#versionSet;
    const { kernel } = folder.cache;
    const stack = new Stack(kernel, folder, this.#inputs, this.request.bucketLimit);
    const merge = new Merge(kernel);
    merge.addStack(stack, READ_AHEAD);
    merge.keep(this.request.dropsDeletions ? Keep.live : Keep.deletions);
    return { stack, merge, writer: new RunWriter(kernel, this.#files, tuning) };
  }

  /** Returns true if the step finished an output file. The file is then durable, and `change` can install it. */
  async step(): Promise<boolean> {
    this.#pass ??= this.#beginPass();
    const { merge, writer } = this.#pass;
    const outcome = writer.step(merge);
    if (outcome === 'paused') return false;
    const files = writer.takeFiles();
    // Each file gets new cursors, because the old ones may point into input files that are about to be deleted.
    this.#endPass();
    await this.#files.durable();
    this.#finished = { files, reached: outcome === 'ended' ? ALL_KEYS.lt : files[0].lt };
    return true;
  }

  /**
   * Returns the tree's new state, in which the finished file replaces its key range in the input runs. Returns no
   * change if the tree was dropped or the job was closed meanwhile.
   */
  change(): TreeChanges {
    if (this.#isClosed || this.bytesLeft === 0) return [];
    const { files, reached } = this.#finished;
    const { tree } = this.request;
    const stored = this.#versionSet.tree(tree);
    const rest = this.#inputs.flatMap((run) => trimmed(run, reached));
    const written = [...this.#written, ...files];
    const output = written.length > 0 ? [runOf(written, this.#group)] : [];
    const others = stored.runs.filter((run) => !this.involves(run));
    const place = stored.runs.findIndex((run) => this.involves(run));
    return [[tree, { ...stored, runs: others.toSpliced(place, 0, ...output, ...rest) }]];
  }

  /**
   * Called when the slice manifest lists the finished file. From then on, `close` does not delete that file.
   */
  handOver(): void {
    this.#files.handOver();
    this.#written.push(...this.#finished.files);
  }

  #endPass(): void {
    this.#pass?.writer.free();
    this.#pass?.merge.free();
    this.#pass?.stack.free();
    this.#pass = undefined;
  }

  close(): void {
    this.#isClosed = true;
    this.#endPass();
    this.#files.discard();
  }
}
