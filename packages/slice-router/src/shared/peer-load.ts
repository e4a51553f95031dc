import { FIRST_USER_TREE, type Findings, type Hold, type MaybePromise, type Stage, UnderWay } from '@slicedb/core';
import { sliceTable } from '@slicedb/encoding';
import type { SliceLoader } from '../bulk/slice-loader.ts';
import type { ForeignChange } from '../commit/committer.ts';
import type { SliceView } from '../read/slice-view.ts';
import { checkBatch, malformed } from './checks.ts';

/** A load that another opening leads. The slices get only requests that are in order, since any other fails the store. */
export class PeerLoad {
  readonly sliceCount: number;
  readonly #loader: SliceLoader;
  readonly #underWay = new UnderWay();
  /** The streams and trees whose stages have begun. */
  readonly #streams = new Set<number>();
  readonly #trees = new Set<number>();
  #state: 'feeding' | 'busy' | 'holding' | 'ended' = 'feeding';

  constructor(loader: SliceLoader) {
    this.sliceCount = loader.sliceCount;
    this.#loader = loader;
  }

  /** For the steps that come one at a time. After a failure there are no more. */
  #step(isInOrder: boolean, work: () => Promise<void>, next: 'holding' | 'ended'): Promise<void> {
    if (!isInOrder) malformed('the steps of a load in their order');
    this.#state = 'busy';
    const done = work().then(() => {
      if (this.#state === 'busy') this.#state = next;
    });
    return this.#underWay.add(done);
  }

  add(parts: Buffer[], lineOffset: number): Promise<void> {
    const owners = sliceTable(this.sliceCount);
    if (parts.length !== this.sliceCount || this.#state === 'ended') malformed('a part for each slice');
    const copies = parts.map((part, slice) => {
      const isAllowed = (stream: number, bucket: number): boolean =>
        stream >= FIRST_USER_TREE && owners[bucket] === slice && !this.#streams.has(stream);
      // A part may be given away to a thread, with all the memory that it lies in.
      return new Uint8Array(checkBatch(part, isAllowed));
    });
    return this.#underWay.add(this.#loader.add(copies, lineOffset));
  }

  hold(hold: Hold): Promise<void> {
    const isInOrder = (this.#state === 'feeding' || this.#state === 'holding') && this.#streams.size === 0;
    return this.#step(isInOrder, () => this.#loader.hold(hold), 'holding');
  }

  stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { stream, tree } = stage;
    const isNew = !this.#streams.has(stream) && (tree === undefined || !this.#trees.has(tree));
    const work = (): Promise<void> => {
      this.#streams.add(stream);
      if (tree !== undefined) this.#trees.add(tree);
      return this.#loader.stage(stage, onStep);
    };
    return this.#step(this.#state === 'holding' && isNew, work, 'holding');
  }

  inPreview<T>(read: (view: SliceView) => MaybePromise<T>): Promise<T> {
    const view = this.#loader.preview();
    return this.#underWay.add((async () => read(view))().finally(() => view.release()));
  }

  commit(change: ForeignChange): Promise<void> {
    return this.#step(this.#state === 'holding', async () => (await this.#loader.commit(change)).durable, 'ended');
  }

  async close(): Promise<void> {
    this.#state = 'ended';
    await this.#underWay.ended();
    await this.#loader.close();
  }
}
