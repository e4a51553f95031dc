import { afterPrefix, type ByteString, type KeyRange, leadingTuple } from '@slicedb/encoding';
import type { SliceStat } from '../api/reports.ts';
import type { Page, ReadSet, ScanOptions, View } from '../backend/backend.ts';
import { EntryRouter } from '../backend/entry-router.ts';
import { SYSTEM_BUCKET } from '../catalog/catalog.ts';
import type { TreeId } from '../format/trees.ts';
import { type MaybePromise, run, type Task, yieldToEventLoop } from '../task.ts';
import { addWrites, stageTrees, writtenTrees } from '../transaction/large-commit.ts';
import { TransactionBuffer } from '../transaction/transaction-buffer.ts';
import type { Job } from './job.ts';

/** Reads from whichever view is the current one. */
class MovingView implements View {
  current: View;

  constructor(first: View) {
    this.current = first;
  }

  get catalogVersion(): number {
    return this.current.catalogVersion;
  }

  get(tree: TreeId, key: ByteString, bucket: number): MaybePromise<Buffer | undefined> {
    return this.current.get(tree, key, bucket);
  }

  scan(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    return this.current.scan(tree, range, options);
  }

  measure(tree: TreeId): MaybePromise<SliceStat[]> {
    return this.current.measure(tree);
  }

  release(): void {
    this.current.release();
  }
}

const isWithin = (inner: KeyRange, outer: KeyRange): boolean => outer.gte <= inner.gte && inner.lt <= outer.lt;

/**
 * A transaction buffer with two-phase locking, for a job that is too long to be optimistic. The job works in steps. Each
 * step reads the newest state and then locks what it has read, so all steps together have read one consistent state.
 */
export class LockingBuffer extends TransactionBuffer {
  readonly #job: Job;
  readonly #moving: MovingView;
  readonly #lockedRanges: ReadSet['ranges'];
  #wanted: ReadSet = { points: [], ranges: [] };
  /** Set if the job never reads its own writes. They then go straight to the loader, and need no memory here. */
  readonly #router: EntryRouter | undefined;
  readonly #routedTrees = new Set<TreeId>();

  /** Locks `ranges` at once. Every other scan must stay within the entries of one key. `close` must follow. */
  static async open(job: Job, ranges: ReadSet['ranges'], readsOwnWrites: boolean): Promise<LockingBuffer> {
    const buffer = new LockingBuffer(job, new MovingView(await job.store.view('transaction')), ranges, readsOwnWrites);
    try {
      await job.online.lockKeys(buffer.#moving.current, { points: [], ranges });
      return buffer;
    } catch (error) {
      buffer.close();
      throw error;
    }
  }

  private constructor(job: Job, moving: MovingView, ranges: ReadSet['ranges'], readsOwnWrites: boolean) {
    super(moving, job.store.catalog);
    this.#job = job;
    this.#moving = moving;
    this.#lockedRanges = ranges;
    this.#router = readsOwnWrites ? undefined : new EntryRouter(job.loader.sliceCount);
  }

  #isLocked(tree: TreeId, key: ByteString): boolean {
    return this.#lockedRanges.some(
      (locked) => locked.tree === tree && locked.range.gte <= key && key < locked.range.lt,
    );
  }

  override dependOn(tree: TreeId, key: ByteString, bucket: number): void {
    if (!this.#isLocked(tree, key)) this.#wanted.points.push({ tree, key, bucket });
  }

  protected override dependOnRange(tree: TreeId, range: KeyRange, bucket: number | undefined): void {
    if (this.#lockedRanges.some((locked) => locked.tree === tree && isWithin(range, locked.range))) return;
    const key = leadingTuple(range.gte);
    if (range.lt > afterPrefix(key)) throw new Error('The scan goes beyond the entries of one key');
    this.#wanted.points.push({ tree, key, bucket: bucket ?? SYSTEM_BUCKET });
  }

  /** Without own writes to look at, the backend can fetch the records of index entries. The caller must lock them. */
  protected override readPage(tree: TreeId, range: KeyRange, options: ScanOptions): MaybePromise<Page> {
    if (!this.#router) return super.readPage(tree, range, options);
    this.dependOnRange(tree, range, options.bucket);
    return this.view.scan(tree, range, options);
  }

  override set(tree: TreeId, key: ByteString, bucket: number, value: Buffer | undefined): void {
    if (!this.#router) {
      super.set(tree, key, bucket, value);
      return;
    }
    this.#routedTrees.add(tree);
    this.#router.add(tree, key, bucket, value, 0);
  }

  /**
   * Runs `work` on a new view, and locks what it has read. If any of that was written meanwhile, its writes are undone
   * and it runs again. The locks stay, so that cannot go on for ever. `work` must have no other effects.
   */
  async step<T>(work: () => Task<T>): Promise<T> {
    for (;;) {
      await yieldToEventLoop();
      const view = await this.#job.store.view('transaction');
      this.#moving.release();
      this.#moving.current = view;
      const savepoint = this.beginCall();
      // Even an error counts only if the reads that led to it are still valid.
      const [outcome] = await Promise.allSettled([(async () => run(work()))()]);
      const wanted = this.#wanted;
      this.#wanted = { points: [], ranges: [] };
      const isValid = wanted.points.length === 0 || (await this.#job.online.lockKeys(view, wanted));
      const routed = this.#router?.take();
      if (isValid && outcome.status === 'rejected') throw outcome.reason;
      if (isValid && outcome.status === 'fulfilled') {
        if (routed) await this.#job.add({ ...routed, rows: 0, highestNumber: 0, shapes: [] });
        return outcome.value;
      }
      this.rollBack(savepoint);
      this.writes.forgetDeadRanges();
    }
  }

  /** Commits the writes of all steps. */
  async commit(): Promise<void> {
    const job = this.#job;
    const buffered = writtenTrees(this);
    for (const tree of buffered) await addWrites(job.loader, this, tree);
    await job.drain();
    await stageTrees(job.loader, [...this.#routedTrees, ...buffered]);
    for (const shape of this.newShapes ?? []) job.shapes.add(shape);
    await job.commit(() => {});
  }

  close(): void {
    this.view.release();
    this.free();
  }
}
