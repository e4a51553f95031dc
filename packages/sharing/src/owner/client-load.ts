import {
  FIRST_USER_TREE,
  type Findings,
  type MaybePromise,
  PendingWork,
  type Stage,
  type TableLock,
} from '@slicedb/core';
import { sliceTable } from '@slicedb/encoding';
import type { RemoteChange, SliceLoader, SliceView } from '@slicedb/slice-router';
import { checkBatch, malformed } from '../rpc/checks.ts';

/**
 * The owner's side of a client's load. It checks that the client's requests come in a valid order, because an invalid
 * one would throw on a slice's thread and so fail the whole store.
 */
export class ClientLoad {
  readonly sliceCount: number;
  readonly #loader: SliceLoader;
  readonly #pending = new PendingWork();
  /** The streams and trees that `stage` has been called for. A stream is the entries for one database or index. */
  readonly #streams = new Set<number>();
  readonly #trees = new Set<number>();
  #state: 'feeding' | 'busy' | 'holding' | 'ended' = 'feeding';

  constructor(loader: SliceLoader) {
    this.sliceCount = loader.sliceCount;
    this.#loader = loader;
  }

  /** Runs a step that must not overlap another step. After a failure the state stays `busy`, so no step can follow. */
  #step(isInOrder: boolean, work: () => Promise<void>, next: 'holding' | 'ended'): Promise<void> {
    if (!isInOrder) malformed('the steps of a load in their order');
    this.#state = 'busy';
    const done = work().then(() => {
      if (this.#state === 'busy') this.#state = next;
    });
    return this.#pending.add(done);
  }

  add(parts: Buffer[], lineOffset: number): Promise<void> {
    const owners = sliceTable(this.sliceCount);
    if (parts.length !== this.sliceCount || this.#state === 'ended') malformed('a part for each slice');
    const copies = parts.map((part, slice) => {
      const isAllowed = (stream: number, bucket: number): boolean =>
        stream >= FIRST_USER_TREE && owners[bucket] === slice && !this.#streams.has(stream);
      // The part is copied, because its whole underlying buffer may be transferred to a thread.
      return new Uint8Array(checkBatch(part, isAllowed));
    });
    return this.#pending.add(this.#loader.add(copies, lineOffset));
  }

  lockTables(tableLock: TableLock): Promise<void> {
    const isInOrder = (this.#state === 'feeding' || this.#state === 'holding') && this.#streams.size === 0;
    return this.#step(isInOrder, () => this.#loader.lockTables(tableLock), 'holding');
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
    return this.#pending.add((async () => read(view))().finally(() => view.release()));
  }

  commit(change: RemoteChange): Promise<void> {
    return this.#step(this.#state === 'holding', async () => (await this.#loader.commit(change)).durable, 'ended');
  }

  async close(): Promise<void> {
    this.#state = 'ended';
    await this.#pending.ended();
    await this.#loader.close();
  }
}
