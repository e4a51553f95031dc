import {
  FIRST_USER_TREE,
  type Findings,
  type MaybePromise,
  PendingWork,
  type ReadSet,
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
  /**
   * The streams and trees that may not be staged again. A stream is the entries for one database or index. A load that
   * is catching up with other writes may reuse both once their stage has ended.
   */
  readonly #streams = new Set<number>();
  readonly #trees = new Set<number>();
  #state: 'feeding' | 'busy' | 'holding' | 'ended' = 'feeding';
  #hasStaged = false;
  #isWatching = false;

  constructor(loader: SliceLoader) {
    this.sliceCount = loader.sliceCount;
    this.#loader = loader;
  }

  /** Runs a step that must not overlap another step. After a failure the state stays `busy`, so no step can follow. */
  #step<T>(isInOrder: boolean, work: () => Promise<T>, next: 'holding' | 'ended' = 'holding'): Promise<T> {
    if (!isInOrder) malformed('the steps of a load in their order');
    this.#state = 'busy';
    const done = work().then((result) => {
      if (this.#state === 'busy') this.#state = next;
      return result;
    });
    return this.#pending.add(done);
  }

  get #isHolding(): boolean {
    return this.#state === 'holding';
  }

  get #mayLock(): boolean {
    return (this.#state === 'feeding' || this.#isHolding) && !this.#hasStaged && !this.#isWatching;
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
    return this.#step(this.#mayLock, () => this.#loader.lockTables(tableLock));
  }

  reserve(tableLock: TableLock): Promise<void> {
    return this.#step(this.#mayLock, () => this.#loader.reservation.reserve(tableLock));
  }

  isReserved(tableLock: TableLock): Promise<boolean> {
    return this.#loader.reservation.isReserved(tableLock);
  }

  /** The client reads from its own replica, so it has no use for the owner's view. */
  watch(): Promise<void> {
    return this.#step(this.#isHolding && this.#mayLock, async () => {
      this.#isWatching = true;
      (await this.#loader.reservation.watch())?.release();
    });
  }

  takeLogged(group: number, kind: 'writes' | 'deletes'): Promise<Buffer> {
    return this.#step(this.#isHolding && this.#isWatching, () => this.#loader.reservation.takeLogged({ group }, kind));
  }

  syncStages(): Promise<void> {
    return this.#step(this.#isHolding, this.#loader.reservation.syncStages);
  }

  blockWrites(): Promise<void> {
    return this.#step(this.#isHolding, this.#loader.reservation.blockWrites);
  }

  lockKeys(group: number, locks: ReadSet): Promise<boolean> {
    return this.#step(this.#isHolding && this.#mayLock, () => this.#loader.reservation.lockKeys({ group }, locks));
  }

  stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    const { stream, tree } = stage;
    const isNew = !this.#streams.has(stream) && (tree === undefined || !this.#trees.has(tree));
    return this.#step(this.#isHolding && isNew, async () => {
      this.#hasStaged = true;
      this.#streams.add(stream);
      if (tree !== undefined && !this.#isWatching) this.#trees.add(tree);
      await this.#loader.stage(stage, onStep);
      if (this.#isWatching) this.#streams.delete(stream);
    });
  }

  inPreview<T>(read: (view: SliceView) => MaybePromise<T>): Promise<T> {
    const view = this.#loader.preview();
    return this.#pending.add((async () => read(view))().finally(() => view.release()));
  }

  commit(change: RemoteChange): Promise<void> {
    return this.#step(this.#isHolding, async () => (await this.#loader.commit(change)).durable, 'ended');
  }

  async close(): Promise<void> {
    this.#state = 'ended';
    await this.#pending.ended();
    await this.#loader.close();
  }
}
