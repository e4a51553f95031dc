import {
  type Accepted,
  type Change,
  type EncodingThreads,
  type Findings,
  Interrupted,
  ignore,
  type Loader,
  type MaybePromise,
  type OnlineLoader,
  type Stage,
  type TableLock,
  type View,
} from '@slicedb/core';
import { releaseBatch } from '@slicedb/encoding';
import type { OwnersLoader } from '../owner/owner.ts';
import type { IdempotencyToken } from '../rpc/protocol.ts';
import { regroup, type Spool } from './spool.ts';

export interface LoadRoute {
  startLoad(): Promise<OwnersLoader>;
  /** Sends a commit with an idempotency token. If the owner is lost, it asks the next owner for the outcome. */
  commit(change: Change, send: (token: IdempotencyToken) => Promise<void>): Promise<Accepted>;
}

/**
 * A load in a shared store. With a spool, the input is kept in a temporary file, and `lockTables` sends it to the
 * owner. If that owner is lost, the next `lockTables` sends the input again, to the new owner.
 */
export class SharedLoader implements Loader {
  readonly sliceCount: number;
  readonly threads: EncodingThreads | undefined;
  readonly blocksReslice: boolean;
  readonly #route: LoadRoute;
  readonly #spool: Spool | undefined;
  #loader: OwnersLoader | undefined;
  #isFeeding: boolean;

  constructor(route: LoadRoute, start: { loader: OwnersLoader } | { spool: Spool; sliceCount: number }) {
    this.#route = route;
    this.#loader = 'loader' in start ? start.loader : undefined;
    this.#spool = 'spool' in start ? start.spool : undefined;
    this.#isFeeding = 'spool' in start;
    this.sliceCount = 'spool' in start ? start.sliceCount : start.loader.sliceCount;
    this.blocksReslice = 'loader' in start;
    this.threads = this.#loader?.threads;
  }

  get #current(): OwnersLoader {
    if (!this.#loader) throw new Interrupted();
    return this.#loader;
  }

  get online(): OnlineLoader {
    return this.#current.online;
  }

  async add(parts: Uint8Array[], lineOffset: number): Promise<void> {
    if (!this.#isFeeding) return this.#send(parts, lineOffset);
    this.#spool?.add(parts, lineOffset);
    for (const part of parts) releaseBatch(part);
  }

  #send(parts: Uint8Array[], lineOffset: number): Promise<void> {
    const loader = this.#current;
    return loader.add(regroup(parts, loader.sliceCount), lineOffset);
  }

  async lockTables(tableLock: TableLock): Promise<void> {
    this.#isFeeding = false;
    if (this.#spool && (!this.#loader || this.#loader.isLost())) await this.#forward(this.#spool);
    await this.#current.lockTables(tableLock);
  }

  async #forward(spool: Spool): Promise<void> {
    this.#loader = await this.#route.startLoad();
    let before: Promise<void> | undefined;
    for (const { parts, lineOffset } of spool.read()) {
      const sent = this.#send(parts, lineOffset);
      // The next iteration awaits this. Until then a failure must not count as an unhandled rejection.
      sent.catch(ignore);
      await before;
      before = sent;
    }
    await before;
  }

  stage(stage: Stage, onStep: (findings: Findings) => Promise<void>): Promise<void> {
    return this.#current.stage(stage, onStep);
  }

  preview(): MaybePromise<View> {
    return this.#current.preview();
  }

  commit(change: Change): Promise<Accepted> {
    return this.#route.commit(change, (token) => this.#current.commit(change, token));
  }

  async close(): Promise<void> {
    await this.#loader?.close();
    this.#spool?.close();
  }
}
